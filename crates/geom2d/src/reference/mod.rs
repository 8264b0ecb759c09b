//! The six algorithms of V. Guigues, "Exact computation of the cumulative distribution function of the Euclidean
//! distance between a point and a random variable uniformly distributed in disks, balls, or polygones".
//!
//! They are here to be read and tested against. [`DiskOverlap`](crate::DiskOverlap) is faster, keeps more digits and
//! gives the density exactly. Each function says where it departs from the paper.
//!
//! | Algorithm | Function |
//! | --- | --- |
//! | 1 | [`segment_sphere_intersections`] |
//! | 2 | [`survey`] |
//! | 3 | [`is_arc_end`] |
//! | 4 | [`disk_intersection_area`] |
//! | 5 | [`differenced_density`] |
//! | 6 | [`differenced_density_in_space`] |
//! | The method it is compared with | [`triangulated_area`] |

mod density;
mod green;
mod primitives;

pub use density::{differenced_density, differenced_density_in_space};
pub use green::{disk_intersection_area, triangulated_area};
pub use primitives::{Survey, is_arc_end, segment_sphere_intersections, survey};
