//! Where a segment meets a circle.

use crate::vector::{cross, dot, length, minus};

/// The points of the segment that lie on the circle, in order from its start: none, one or two.
///
/// ```
/// let points = geom2d::segment_circle_intersections([-9.0, 3.0], [9.0, 3.0], [0.0, 0.0], 5.0);
/// assert_eq!(points, [[-4.0, 3.0], [4.0, 3.0]]);
/// ```
pub fn segment_circle_intersections(
    start: impl Into<[f64; 2]>,
    end: impl Into<[f64; 2]>,
    center: impl Into<[f64; 2]>,
    radius: f64,
) -> Vec<[f64; 2]> {
    let (start, end, center) = (start.into(), end.into(), center.into());
    let (a, b, step) = (minus(start, center), minus(end, center), minus(end, start));
    // The ends decide how many points there are, so that two segments agree about the vertex they share.
    let [first, last] = [length(a), length(b)];
    let mut points = Vec::from_iter((first == radius).then_some(start));
    if start == end {
        return points;
    }
    let span = length(step);
    let (foot, across) = (-dot(a, step) / span, (cross(if first <= last { a } else { b }, step) / span).abs());
    let dips = 0.0 < foot && foot < span && across <= radius;
    let half_chord = ((radius - across) * (radius + across)).max(0.0).sqrt();
    let point = |along: f64| [0, 1].map(|i| start[i] + step[i] / span * along.max(0.0).min(span));
    if first > radius && (last < radius || dips) {
        points.push(point(foot - half_chord));
    }
    if last > radius && (first < radius || dips) {
        points.push(point(foot + half_chord));
    }
    points.extend((last == radius).then_some(end));
    points.dedup();
    points
}
