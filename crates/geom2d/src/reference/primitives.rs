//! Algorithms 1 to 3.

use std::array::from_fn;

use crate::Polygon;
use crate::vector::{Point, cross, length};

pub(super) fn between<const N: usize>(from: [f64; N], to: [f64; N]) -> [f64; N] {
    from_fn(|i| to[i] - from[i])
}

pub(super) fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn point_at<const N: usize>(a: [f64; N], b: [f64; N], t: f64) -> [f64; N] {
    from_fn(|i| a[i] + t * (b[i] - a[i]))
}

/// The discriminant Δ of |PA + t AB|² = d², and its roots in order. They coincide where Δ ≤ 0.
pub(super) fn roots<const N: usize>(a: [f64; N], b: [f64; N], center: [f64; N], radius: f64) -> (f64, [f64; 2]) {
    let (pa, ab) = (between(center, a), between(a, b));
    let discriminant = dot(pa, ab).powi(2) - dot(ab, ab) * (dot(pa, pa) - radius * radius);
    (discriminant, [-1.0, 1.0].map(|sign| (sign * discriminant.max(0.0).sqrt() - dot(pa, ab)) / dot(ab, ab)))
}

/// Algorithm 1: the points where the segment from `a` to a different point `b` meets a sphere, in order from `a`.
pub fn segment_sphere_intersections<const N: usize>(
    a: [f64; N],
    b: [f64; N],
    center: [f64; N],
    radius: f64,
) -> Vec<[f64; N]> {
    let (discriminant, roots) = roots(a, b, center, radius);
    let count = usize::from(discriminant >= 0.0) + usize::from(discriminant > 0.0);
    roots.into_iter().take(count).filter(|t| (0.0..=1.0).contains(t)).map(|t| point_at(a, b, t)).collect()
}

/// What Algorithm 2 finds.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// The polygon's area.
    pub area: f64,
    /// How many edges the ray from the point towards +x crosses. Off the boundary, it is odd exactly inside.
    pub crossing_number: usize,
    /// The least distance to the boundary.
    pub min_distance: f64,
    /// The greatest distance to the boundary.
    pub max_distance: f64,
}

/// Algorithm 2: one pass round the polygon as seen from `point`.
pub fn survey(polygon: &Polygon, point: [f64; 2]) -> Survey {
    let mut survey = Survey { area: 0.0, crossing_number: 0, min_distance: f64::INFINITY, max_distance: 0.0 };
    for edge in polygon.edges() {
        let [a, b] = edge.map(|vertex| between(point, vertex));
        let ab = between(a, b);
        let nearest = point_at(a, b, (-dot(a, ab) / dot(ab, ab)).clamp(0.0, 1.0));
        survey.area += 0.5 * cross(a, b);
        survey.crossing_number += usize::from(crosses_ray(edge, point));
        survey.min_distance = survey.min_distance.min(length(nearest));
        survey.max_distance = survey.max_distance.max(length(a));
    }
    survey
}

/// An edge counts with its upper end and without its lower one, so a vertex on the ray is counted once or evenly.
pub(super) fn crosses_ray([a, b]: [Point; 2], [x, y]: Point) -> bool {
    (a[1] < y) != (b[1] < y) && a[0] + (b[0] - a[0]) / (b[1] - a[1]) * (y - a[1]) > x
}

/// Algorithm 3: whether an arc of the overlap's boundary starts or ends at `vertex`, which lies on the circle.
///
/// It does if the boundary changes sides there. `arrives_inside` is the paper's `In`.
pub fn is_arc_end(center: [f64; 2], vertex: [f64; 2], next: [f64; 2], arrives_inside: bool) -> bool {
    arrives_inside != heads_inside(center, vertex, next)
}

/// Whether `other` is on the centre's side of the tangent at `vertex`.
pub(super) fn heads_inside(center: Point, vertex: Point, other: Point) -> bool {
    dot(between(vertex, other), between(vertex, center)) > 0.0
}
