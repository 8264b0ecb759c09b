//! The one owner of accuracy: what the tolerance allows, how errors are estimated, and what is integrated again.
//!
//! docs/method.md gives the reasoning. The factors were set on the first seeds of the campaign in benches/tolerance.

pub(crate) mod estimate;
pub(crate) mod pieces;
pub(crate) mod tolerance;
