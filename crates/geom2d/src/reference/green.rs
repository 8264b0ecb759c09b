//! Algorithm 4: Green's theorem round the overlap of a polygon and a disk.

use std::f64::consts::TAU;

use super::primitives::{between, crosses_ray, dot, heads_inside, is_arc_end, point_at, roots};
use crate::Polygon;
use crate::vector::{Point, cross, edges};

/// Coordinates are about the disk's centre, where an arc's line integral is just d²θ.
const CENTER: Point = [0.0; 2];
/// Where to test an arc: at a share of it that symmetry does not single out.
const GOLDEN_SHARE: f64 = 0.381_966_011_250_105;

/// Algorithm 4: the polygon's area within a disk, in O(n log n). Its share of the whole area is the CDF.
///
/// The paper takes an arc to be inside if it follows a point where the boundary leaves the disk. That fails when
/// rounding swaps two points beside a vertex on the circle, and its cases without any point do not allow for holes.
/// Here the crossing number decides for the longest arc, and the others follow by counting the points passed.
pub fn disk_intersection_area(polygon: &Polygon, center: [f64; 2], radius: f64) -> f64 {
    area_within(polygon.rings(), center, radius)
}

/// The same area as the sum of Algorithm 4 over anticlockwise `triangles`, such as [`Polygon::triangles`] gives.
pub fn triangulated_area(triangles: &[[[f64; 2]; 3]], center: [f64; 2], radius: f64) -> f64 {
    triangles.iter().map(|triangle| area_within(&[triangle], center, radius)).sum()
}

/// A point where the boundary passes through the circle.
struct Intersection {
    angle: f64,
    /// Whether the boundary leaves the disk, so that an arc starts here.
    starts_arc: bool,
}

fn area_within(rings: &[impl AsRef<[Point]>], center: Point, radius: f64) -> f64 {
    if radius <= 0.0 {
        return 0.0;
    }
    let (mut area, mut intersections) = (0.0, Vec::new());
    for ring in rings.iter().map(AsRef::as_ref) {
        for i in 0..ring.len() {
            let vertices = [0, 1, 2].map(|ahead| between(center, ring[(i + ahead) % ring.len()]));
            area += follow_edge(vertices, radius, &mut intersections);
        }
    }
    let is_covered = |angle: f64| {
        let point = [radius * angle.cos(), radius * angle.sin()];
        let edges = rings.iter().flat_map(|ring| edges(ring.as_ref()));
        edges.filter(|edge| crosses_ray(edge.map(|vertex| between(center, vertex)), point)).count() % 2 == 1
    };
    let angle = covered_angle(intersections, is_covered);
    if angle == 0.0 { area } else { area + 0.5 * radius * radius * angle }
}

/// The first loop: ½∫ x dy − y dx along the part of the edge from `a` to `b` that is in the disk.
fn follow_edge([a, b, next]: [Point; 3], radius: f64, intersections: &mut Vec<Intersection>) -> f64 {
    let excess = |vertex: Point| dot(vertex, vertex) - radius * radius;
    let inside_beside = |end, other| excess(end) < 0.0 || (excess(end) == 0.0 && heads_inside(CENTER, end, other));
    let mut record = |[x, y]: Point, starts_arc| intersections.push(Intersection { angle: y.atan2(x), starts_arc });
    let (starts_inside, ends_inside) = (inside_beside(a, b), inside_beside(b, a));
    if excess(b) == 0.0 && is_arc_end(CENTER, b, next, ends_inside) {
        record(b, ends_inside);
    }
    let (discriminant, roots) = roots(a, b, CENTER, radius);
    let passes_through = discriminant > 0.0 && (0.0..1.0).contains(&roots[0].midpoint(roots[1]));
    if !(starts_inside || ends_inside || passes_through) {
        return 0.0;
    }
    let [mut entry, mut exit] = roots.map(|t| point_at(a, b, t.clamp(0.0, 1.0)));
    if starts_inside {
        entry = a;
    } else {
        record(entry, false);
    }
    if ends_inside {
        exit = b;
    } else {
        record(exit, true);
    }
    0.5 * cross(entry, exit)
}

/// The second loop: the angle of the arcs between sorted intersections that lie in the polygon.
fn covered_angle(mut intersections: Vec<Intersection>, is_covered: impl Fn(f64) -> bool) -> f64 {
    intersections.sort_by(|a, b| a.angle.total_cmp(&b.angle));
    let count = intersections.len();
    let end = |i: usize| intersections.get(i + 1).map_or(intersections[0].angle + TAU, |next| next.angle);
    let arc = |i: usize| end(i) - intersections[i].angle;
    let Some(longest) = (0..count).max_by(|&i, &j| arc(i).total_cmp(&arc(j))) else {
        return if is_covered(GOLDEN_SHARE * TAU) { TAU } else { 0.0 };
    };
    let mut cover = f64::from(is_covered(intersections[longest].angle + GOLDEN_SHARE * arc(longest)));
    let mut angle = cover * arc(longest);
    for i in (longest + 1..count).chain(0..longest) {
        cover += if intersections[i].starts_arc { 1.0 } else { -1.0 };
        angle += cover * arc(i);
    }
    angle
}
