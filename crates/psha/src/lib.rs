//! Probabilistic seismic hazard analysis without a spatial grid.

mod calculation;
mod check;
mod disaggregation;
mod engine;
mod error;
pub mod gmm;
pub mod limits;
mod logic;
mod model;
mod scaling;

pub use calculation::{Calculation, Contribution, Curves, DesignLevel, MapMethod, Maps, Statistic};
pub use disaggregation::{Axis, Bin, Disaggregation, DisaggregationRequest, Edges, Epsilon, Scenario, Target};
pub use error::Error;
pub(crate) use model::Place;
pub use model::{
    Branch, BranchSet, Change, Depths, Levels, Magnitudes, MaximumDistance, Model, NodalPlane, Ruptures, Settings,
    Site, Source, SourceModel,
};
pub use scaling::Scaling;
