//! The integration tests.

mod overlap;
mod paper;
mod random;
mod validation;
