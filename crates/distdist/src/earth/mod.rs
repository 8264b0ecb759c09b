//! Shapes on and in a spherical Earth. Positions are longitude and latitude in degrees, and depth in km.

mod convert;

pub use convert::{RADIUS_KM, to_cartesian, to_geographic};
