//! Polygons in a plane and on the Earth.

mod earth;
mod reference;
mod space;
