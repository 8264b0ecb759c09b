//! Polygons in a plane and on the Earth.

mod batches;
mod earth;
mod reference;
mod space;
