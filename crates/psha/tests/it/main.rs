//! Tests of the public interface.

mod builder;
mod checks;
mod design;
mod disaggregation;
mod faults;
mod gmm;
mod points;
mod rupture_nodes;
mod two_zones;
