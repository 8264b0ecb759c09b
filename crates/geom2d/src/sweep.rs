//! What validation and triangulation share: edges ordered along a line that sweeps from left to right.
//!
//! Points are ordered by x and then y, as if the line leaned a little, so vertical edges are no special case.

use std::cmp::Ordering;

use crate::vector::{Point, orient};

/// An edge with its ends in the order of the sweep.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub(crate) left: Point,
    pub(crate) right: Point,
    pub(crate) ring: usize,
    /// The place in the ring of the edge's first vertex.
    pub(crate) index: usize,
    /// Whether the ring runs from `left` to `right`.
    pub(crate) forward: bool,
}

impl Span {
    /// A key that equals an edge through `point`, and otherwise falls between the edges below and above it.
    pub(crate) fn probe(point: Point) -> Self {
        Self { left: point, right: point, ring: 0, index: 0, forward: true }
    }

    /// Whether the edges cross at a point that is an end of neither.
    pub(crate) fn crosses(&self, other: &Self) -> bool {
        let parts = |a: &Self, b: &Self| {
            let [start, end] = [b.left, b.right].map(|point| orient(a.left, a.right, point));
            start.min(end) < 0.0 && start.max(end) > 0.0
        };
        parts(self, other) && parts(other, self)
    }

    /// Where an edge that starts no earlier lies. Edges that overlap are equal.
    fn side_of(&self, later: &Self) -> Ordering {
        let side =
            |point| if point == self.left || point == self.right { 0.0 } else { orient(self.left, self.right, point) };
        let start = side(later.left);
        (if start == 0.0 { side(later.right) } else { start }).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }
}

/// From bottom to top, for edges that meet the sweep line and have not crossed.
impl Ord for Span {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.left < other.left { self.side_of(other).reverse() } else { other.side_of(self) }
    }
}

impl PartialOrd for Span {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Span {}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) point: Point,
    pub(crate) ring: usize,
    pub(crate) index: usize,
}

impl Vertex {
    /// The edges that arrive and leave here.
    pub(crate) fn spans(&self, rings: &[Vec<Point>]) -> [Span; 2] {
        let points = &rings[self.ring];
        [self.index.checked_sub(1).unwrap_or(points.len() - 1), self.index].map(|index| {
            let (from, to) = (points[index], *points.get(index + 1).unwrap_or(&points[0]));
            let forward = from < to;
            let (left, right) = if forward { (from, to) } else { (to, from) };
            Span { left, right, ring: self.ring, index, forward }
        })
    }
}

/// All vertices in the order of the sweep, and by ring where they coincide. No coordinate may be NaN or −0.
pub(crate) fn vertices(rings: &[Vec<Point>]) -> Vec<Vertex> {
    let mut vertices = Vec::with_capacity(rings.iter().map(Vec::len).sum());
    for (ring, points) in rings.iter().enumerate() {
        vertices.extend(points.iter().enumerate().map(|(index, &point)| Vertex { point, ring, index }));
    }
    vertices.sort_by(|a, b| a.point[0].total_cmp(&b.point[0]).then_with(|| a.point[1].total_cmp(&b.point[1])));
    vertices
}
