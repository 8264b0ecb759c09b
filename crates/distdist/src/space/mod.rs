//! Shapes in Cartesian coordinates.

mod ball;
mod bounds;
mod disk;
pub(crate) mod flat;
mod floating;
mod lens;
mod monte_carlo;
mod plane;
mod point;
mod polygon;
mod polyline;
mod region;
mod square_norms;

pub use ball::Ball;
pub(crate) use bounds::Bounds;
pub use disk::Disk;
pub use floating::FloatingRupture;
pub use monte_carlo::MonteCarlo;
pub(crate) use plane::Plane;
pub use point::Point;
pub use polygon::Polygon;
pub use polyline::{Polyline, Segment};
pub(crate) use region::Region;
