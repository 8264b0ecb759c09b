//! The validated polygon.

use crate::Error;
use crate::validate::validated;
use crate::vector::{Point, dot, edges, length, minus, orient, signed_area};

/// A polygon, with or without holes, that is known to be valid.
#[derive(Debug, Clone, PartialEq)]
pub struct Polygon {
    rings: Vec<Vec<Point>>,
    area: f64,
}

/// Where a point lies in relation to a polygon.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// In the interior.
    Inside,
    /// On an edge or a vertex.
    Boundary,
    /// Beyond the outer ring, or in a hole.
    Outside,
}

impl Polygon {
    /// The polygon inside `ring`, which may run either way, be open or closed, and have repeated or collinear vertices.
    ///
    /// # Errors
    /// If a coordinate is not finite, or the ring has zero area or crosses or touches itself.
    pub fn new(ring: impl IntoIterator<Item: Into<[f64; 2]>>) -> Result<Self, Error> {
        Self::with_holes(ring, [[[0.0; 2]; 0]; 0])
    }

    /// The polygon inside `outer` and outside all `holes`. Different rings may touch at points.
    ///
    /// # Errors
    /// As [`new`](Self::new) for each ring, or if rings cross or share a stretch of edge, or a hole is astray.
    pub fn with_holes(
        outer: impl IntoIterator<Item: Into<[f64; 2]>>,
        holes: impl IntoIterator<Item: IntoIterator<Item: Into<[f64; 2]>>>,
    ) -> Result<Self, Error> {
        let mut given = vec![outer.into_iter().map(Into::into).collect()];
        given.extend(holes.into_iter().map(|hole| hole.into_iter().map(Into::into).collect()));
        let rings = validated(given)?;
        Ok(Self { area: signed_area(rings.iter().flat_map(|ring| edges(ring))), rings })
    }

    /// The outer ring and then the holes: open, without repeated vertices, and with the interior on their left.
    pub fn rings(&self) -> &[Vec<[f64; 2]>] {
        &self.rings
    }

    /// The start and end of each edge of the [`rings`](Self::rings).
    pub fn edges(&self) -> impl Iterator<Item = [[f64; 2]; 2]> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    /// The area, less that of the holes.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Where `point` lies, decided exactly. A point that is not finite is outside.
    pub fn locate(&self, point: impl Into<[f64; 2]>) -> Location {
        let point = point.into();
        let mut inside = false;
        for [from, to] in self.edges() {
            if from == point {
                return Location::Boundary;
            }
            if (from < point) != (to < point) {
                let side = if from < to { orient(from, to, point) } else { orient(to, from, point) };
                if side == 0.0 {
                    return Location::Boundary;
                }
                inside ^= side > 0.0;
            }
        }
        if inside { Location::Inside } else { Location::Outside }
    }

    /// The distance from `point` to the nearest edge, from either side.
    pub fn boundary_distance(&self, point: impl Into<[f64; 2]>) -> f64 {
        let point = point.into();
        let distance = |[from, to]: [Point; 2]| {
            let along = minus(to, from);
            let beside = dot(minus(point, from), along) > 0.0 && dot(minus(point, to), along) < 0.0;
            if beside {
                orient(from, to, point).abs() / length(along)
            } else {
                length(minus(from, point)).min(length(minus(to, point)))
            }
        };
        self.edges().map(distance).fold(f64::NAN, f64::min)
    }

    /// The distance from `point` to the polygon: zero inside it.
    pub fn nearest_distance(&self, point: impl Into<[f64; 2]>) -> f64 {
        let point = point.into();
        if self.locate(point) == Location::Outside { self.boundary_distance(point) } else { 0.0 }
    }

    /// The distance from `point` to the farthest vertex.
    pub fn farthest_distance(&self, point: impl Into<[f64; 2]>) -> f64 {
        let point = point.into();
        self.rings[0].iter().map(|&vertex| length(minus(vertex, point))).fold(f64::NAN, f64::max)
    }
}
