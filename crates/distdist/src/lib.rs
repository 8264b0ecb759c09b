//! Exact distributions of the distance from a site to a point spread uniformly over a shape.
