//! The distdist command: distance distributions and seismic hazard.

fn main() {}
