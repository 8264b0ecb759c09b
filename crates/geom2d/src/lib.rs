//! Validated planar polygons and their exact overlap with disks and squares.
//!
//! ```
//! use geom2d::{Location, Polygon};
//! use std::f64::consts::PI;
//!
//! let yard = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];
//! let shed = [[1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0]];
//! let lawn = Polygon::with_holes(yard, [shed])?;
//! assert_eq!(lawn.area(), 99.0);
//! assert_eq!(lawn.locate([1.5, 1.5]), Location::Outside);
//!
//! // Prepare once for a centre, then ask for any radii.
//! let sprinkler = lawn.disk_overlap([0.0, 0.0])?;
//! assert!((sprinkler.area_inside(4.0) - (4.0 * PI - 1.0)).abs() < 1e-14);
//! assert!((sprinkler.arc_length(4.0) - 2.0 * PI).abs() < 1e-14);
//!
//! let bow_tie = Polygon::new([[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]);
//! assert_eq!(
//!     bow_tie.unwrap_err().to_string(),
//!     "ring 0 crosses itself: the edge from vertex 0 to vertex 1 meets the edge from vertex 2 to vertex 3",
//! );
//! # Ok::<(), geom2d::Error>(())
//! ```
//!
//! A point is anything that converts into `[f64; 2]`, such as a tuple or a `nalgebra` point.

mod disk;
mod error;
// For the spherical polygons of `distdist`, and no part of this crate's interface.
#[doc(hidden)]
pub mod fan;
mod flat;
mod polygon;
pub mod reference;
mod segment;
mod square;
mod sweep;
mod triangulate;
mod validate;
mod vector;

pub use disk::DiskOverlap;
pub use error::{Edge, Error};
pub use polygon::{Location, Polygon};
pub use segment::segment_circle_intersections;
