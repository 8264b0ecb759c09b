//! The job rearranged for integration, what is within reach of a site, and the path that each source takes there.

pub(crate) mod path;
pub(crate) mod reach;
pub(crate) mod rows;
