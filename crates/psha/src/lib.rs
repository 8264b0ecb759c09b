//! Probabilistic seismic hazard analysis without a spatial grid.

mod error;
pub mod gmm;
mod scaling;

pub use error::Error;
pub use scaling::Scaling;
