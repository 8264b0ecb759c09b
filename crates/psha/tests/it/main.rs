//! Tests of the public interface.

mod builder;
mod checks;
mod dependence;
mod design;
mod disaggregation;
mod faults;
mod gmm;
mod points;
mod realizations;
mod rupture_nodes;
mod two_zones;
