//! Probabilistic seismic hazard analysis without a spatial grid.
