//! A rupture's surface and its distances, and the distinct ruptures of a region.

pub(crate) mod cutoff;
pub(crate) mod kinds;
pub(crate) mod nodes;
pub(crate) mod occurrences;
pub(crate) mod rectangle;
