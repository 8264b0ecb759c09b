//! Polyhedra: their surfaces and their interiors.

mod closure;
mod facet;
mod profile;
mod slicing;
mod solid;
mod surface;
mod triangles;

pub use solid::Solid;
pub use surface::Surface;
