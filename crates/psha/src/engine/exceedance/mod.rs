//! From distances to ground motion, and from that to the probability of exceeding each level.

pub(crate) mod support;
pub(crate) mod targets;
pub(crate) mod truncated_normal;
