//! Shapes on and in a spherical Earth. Positions are longitude and latitude in degrees, and depth in km.
//!
//! To a shape on the surface, distance runs along the sphere. To one that is [`AtDepth`] or [`Embedded`], it is the
//! straight line. A multi-polygon is a [`Union`](crate::Union) of polygons.

mod at_depth;
mod circle;
mod convert;
mod embedded;
mod fault_plane;
mod floating;
mod point;
mod polygon;
mod trace;

pub use at_depth::AtDepth;
pub use circle::Circle;
pub use convert::{RADIUS_KM, direction, to_cartesian, to_geographic, try_to_cartesian};
pub use embedded::Embedded;
pub use fault_plane::fault_plane;
pub use floating::FloatingRupture;
pub use point::Point;
pub use polygon::Polygon;
pub use trace::Trace;
