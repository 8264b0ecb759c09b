//! The integration tests.

mod errors;
mod known;
mod laws;
mod meshes;
mod reference;
mod unions;
