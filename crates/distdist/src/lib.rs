//! Exact distributions of the distance from a site to a point spread uniformly over a shape.

mod distance;
mod distribution;
pub mod earth;
mod error;
mod expectation;
mod position;
mod quantile;
mod shape;

pub use distance::Distance;
pub use distribution::Distribution;
pub use error::Error;
pub use position::Position;
pub use rand_core::Rng;
pub use shape::{Coordinates, Norm, Shape, seeded_rng};
