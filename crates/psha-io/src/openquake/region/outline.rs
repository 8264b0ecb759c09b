//! A plane ring widened by a margin, with corners rounded in the steps that OpenQuake's geometry library takes.

use std::f64::consts::{FRAC_PI_2, TAU};

/// Chords in a quarter turn.
const CHORDS: f64 = 16.0;
/// Horizontal strips that the edges are filed under.
const STRIPS: usize = 128;

/// A closed curve that may cross itself, and winds anticlockwise around the widened ring.
pub(super) struct Outline {
    /// The first is repeated at the end.
    points: Vec<[f64; 2]>,
    bottom: f64,
    strip_height: f64,
    strips: Vec<Vec<u32>>,
}

impl Outline {
    /// `None` for a ring of one point.
    pub(super) fn widened(mut ring: Vec<[f64; 2]>, margin: f64) -> Option<Self> {
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        if area(&ring) < 0.0 {
            ring.reverse();
        }
        let outward = |i: usize| {
            let (from, to) = (ring[i % ring.len()], ring[(i + 1) % ring.len()]);
            (from[0] - to[0]).atan2(to[1] - from[1])
        };
        let mut points = Vec::new();
        for i in 0..ring.len() {
            let (corner, start, end) = (ring[(i + 1) % ring.len()], outward(i), outward(i + 1));
            let towards = |angle: f64| [corner[0] + margin * angle.cos(), corner[1] + margin * angle.sin()];
            let turn = (end - start).rem_euclid(TAU);
            if turn < TAU / 2.0 + 1e-9 {
                let chords = (turn / FRAC_PI_2 * CHORDS).round().max(1.0);
                points.extend((0..=chords as usize).map(|k| towards(start + turn * k as f64 / chords)));
            } else {
                // Going by way of a hollow corner keeps the winding positive all over the margin.
                points.extend([towards(start), corner, towards(end)]);
            }
        }
        points.push(*points.first()?);
        let heights = || points.iter().map(|point| point[1]);
        let (bottom, top) = (heights().fold(f64::INFINITY, f64::min), heights().fold(f64::NEG_INFINITY, f64::max));
        let strip_height = (top - bottom) / STRIPS as f64;
        let mut outline = Self { points, bottom, strip_height, strips: vec![Vec::new(); STRIPS] };
        for edge in 0..outline.points.len() - 1 {
            let [a, b] = [edge, edge + 1].map(|end| outline.strip(outline.points[end][1]));
            outline.strips[a.min(b)..=a.max(b)].iter_mut().for_each(|strip| strip.push(edge as u32));
        }
        Some(outline)
    }

    pub(super) fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// A little more than the area within, since overlaps count twice.
    pub(super) fn area(&self) -> f64 {
        area(&self.points)
    }

    pub(super) fn contains(&self, point: [f64; 2]) -> bool {
        let crossing = |&edge: &u32| {
            let (a, b) = (self.points[edge as usize], self.points[edge as usize + 1]);
            match (a[1] <= point[1], b[1] <= point[1]) {
                (true, false) if turn(a, b, point) > 0.0 => 1,
                (false, true) if turn(a, b, point) < 0.0 => -1,
                _ => 0,
            }
        };
        self.strips[self.strip(point[1])].iter().map(crossing).sum::<i32>() > 0
    }

    fn strip(&self, y: f64) -> usize {
        (((y - self.bottom) / self.strip_height) as usize).min(STRIPS - 1)
    }
}

/// Positive if `c` is left of the way from `a` to `b`.
fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn area(ring: &[[f64; 2]]) -> f64 {
    ring.windows(2).map(|edge| turn(ring[0], edge[0], edge[1])).sum::<f64>() / 2.0
}

/// Andrew's monotone chain.
pub(super) fn convex_hull(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while hull.len() > start + 1 && turn(hull[hull.len() - 2], hull[hull.len() - 1], point) <= 0.0 {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
