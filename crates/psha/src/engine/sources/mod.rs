//! Where the ruptures of each kind of source lie.

pub(crate) mod outline;
pub(crate) mod shape;
pub(crate) mod zone;
