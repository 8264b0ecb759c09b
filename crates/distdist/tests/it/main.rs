//! The integration tests.

mod errors;
mod floating;
mod known;
mod laws;
mod meshes;
mod polygon;
mod reference;
mod unions;
