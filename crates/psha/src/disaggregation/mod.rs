//! Sharing a site's hazard out among sources, magnitudes, distances and epsilons.

mod request;
mod result;
mod scale;
mod tally;

pub use request::{DisaggregationRequest, Edges, Epsilon, Target};
pub use result::{Axis, Bin, Disaggregation, Scenario};
pub(crate) use tally::Tally;
