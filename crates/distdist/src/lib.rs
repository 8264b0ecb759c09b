//! Exact distributions of the distance from a site to a point spread uniformly over a shape.

mod arithmetic;
mod distance;
mod distribution;
pub mod earth;
mod error;
mod expectation;
mod mesh;
mod overlap;
mod parts;
mod position;
mod quantile;
mod shape;
mod space;
mod union;

pub use distance::Distance;
pub use distribution::Distribution;
pub use error::Error;
pub use mesh::{Solid, Surface};
pub use position::Position;
pub use rand_core::Rng;
pub use shape::{Coordinates, Norm, Shape, seeded_rng};
pub use space::{Ball, Disk, MonteCarlo, Point, Polygon, Polyline, Segment};
pub use union::Union;
