//! What ruptures that float over a flat fault share, in space and on the Earth.

mod fault;
mod gaps;
mod metric;

pub(crate) use fault::Fault;
pub use metric::Metric;
