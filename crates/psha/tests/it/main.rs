//! Tests of the public interface.

mod builder;
mod checks;
mod design;
mod disaggregation;
mod gmm;
mod two_zones;
