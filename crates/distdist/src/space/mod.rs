//! Shapes in Cartesian coordinates.

mod ball;
mod bounds;
mod disk;
mod lens;
mod monte_carlo;
mod plane;
mod point;
mod polyline;
mod square_norms;

pub use ball::Ball;
pub(crate) use bounds::Bounds;
pub use disk::Disk;
pub use monte_carlo::MonteCarlo;
pub use point::Point;
pub use polyline::{Polyline, Segment};
