//! Validated planar polygons and their exact overlap with disks and squares.

mod disk;
mod error;
// For the spherical polygons of `distdist`, and no part of this crate's interface.
#[doc(hidden)]
pub mod fan;
mod polygon;
mod sweep;
mod triangulate;
mod validate;
mod vector;

pub use disk::DiskOverlap;
pub use error::{Edge, Error};
pub use polygon::{Location, Polygon};
