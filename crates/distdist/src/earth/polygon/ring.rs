//! A ring of great-circle edges.

use glam::DVec3;

use crate::arithmetic::normalized;
use crate::earth::convert::{checked_on_surface, unit_vector};
use crate::{Error, Position};

/// How far, in radians, rounding may move a place: about 10 nm.
pub(super) const ROUNDING: f64 = 2e-15;
/// Ends that are nearer than this to opposite, in radians, do not fix a great circle.
const OPPOSITE: f64 = 1e-7;

#[derive(Debug, Clone, Copy)]
pub(super) struct Corner {
    pub(super) place: [f64; 2],
    pub(super) unit: DVec3,
    /// Its number in the ring as given.
    pub(super) number: usize,
}

impl Corner {
    fn is_at(&self, other: &Self) -> bool {
        (self.unit - other.unit).length() <= ROUNDING
    }
}

/// An open ring of at least three corners, of which no two neighbours are the same or opposite.
#[derive(Debug)]
pub(super) struct Ring(Vec<Corner>);

impl Ring {
    pub(super) fn new(ring: usize, places: impl IntoIterator<Item: Position>) -> Result<Self, Error> {
        let mut corners = Vec::new();
        for (number, place) in places.into_iter().enumerate() {
            let place = checked_on_surface(place, format_args!("vertex {number} of ring {ring}"))?;
            corners.push(Corner { place, unit: unit_vector(place[0], place[1]), number });
        }
        corners.dedup_by(|next, kept| next.is_at(kept));
        while corners.len() > 1 && corners[0].is_at(&corners[corners.len() - 1]) {
            corners.pop();
        }
        remove_polar_seam(&mut corners, 90.0);
        remove_polar_seam(&mut corners, -90.0);
        let result = Self(corners);
        if let Some([from, to]) = result.pairs().find(|[from, to]| (from.unit + to.unit).length() < OPPOSITE) {
            return Err(Error::invalid(format!(
                "the edge from vertex {} to vertex {} of ring {ring} joins opposite points of the Earth, so its path \
                 is ambiguous: add a vertex between them",
                from.number, to.number
            )));
        }
        if result.is_in_line() {
            return Err(Error::invalid(format!(
                "ring {ring} has zero area or halves the Earth: it needs at least three vertices that are not on one \
                 great circle"
            )));
        }
        Ok(result)
    }

    fn is_in_line(&self) -> bool {
        let Some(first) = self.units().next() else { return true };
        let normals = self.units().map(|unit| first.cross(unit - first));
        let normal = normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or(first);
        self.units().all(|unit| normal.dot(unit - first).abs() <= ROUNDING * normal.length())
    }

    pub(super) fn corners(&self) -> &[Corner] {
        &self.0
    }

    pub(super) fn units(&self) -> impl Iterator<Item = DVec3> {
        self.0.iter().map(|corner| corner.unit)
    }

    fn pairs(&self) -> impl Iterator<Item = [&Corner; 2]> {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(from, to)| [from, to])
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        self.pairs().map(|[from, to]| Edge::new(from.unit, to.unit))
    }

    pub(super) fn reverse(&mut self) {
        self.0[1..].reverse();
    }

    /// The area of the side that does not hold the antipode of `apex`, negative if it is on the right.
    pub(super) fn area_about(&self, apex: DVec3) -> f64 {
        // Van Oosterom and Strackee's solid angle, with differences in the triple product to keep a small zone's digits.
        let triangle = |[a, b]: [DVec3; 2]| 2.0 * apex.dot((a - apex).cross(b - a)).atan2((apex + a).dot(apex + b));
        self.pairs().map(|pair| triangle(pair.map(|corner| corner.unit))).sum()
    }
}

/// Maps draw a zone round a pole with a seam that runs to the pole and straight back. On the sphere it bounds nothing.
fn remove_polar_seam(corners: &mut Vec<Corner>, pole_deg: f64) {
    let Some(tip) = corners.iter().position(|corner| corner.place[1] == pole_deg) else { return };
    let count = corners.len();
    let retraced = |&step: &usize| corners[(tip + step) % count].is_at(&corners[(tip + count - step) % count]);
    let depth = (1..count.div_ceil(2)).take_while(retraced).count();
    if depth > 0 {
        corners.rotate_left((tip + count + 1 - depth) % count);
        corners.drain(..2 * depth);
    }
}

/// The shorter arc between two unit vectors.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) ends: [DVec3; 2],
    /// The pole on the left.
    pub(super) normal: DVec3,
    /// The tangent of half its angle.
    pub(super) half_tangent: f64,
}

impl Edge {
    fn new(from: DVec3, to: DVec3) -> Self {
        let (step, middle) = (to - from, to + from);
        let normal = middle.cross(step);
        Self { ends: [from, to], normal: normalized(normal), half_tangent: normal.length() / middle.length_squared() }
    }

    pub(super) fn angle(&self) -> f64 {
        2.0 * self.half_tangent.atan()
    }

    /// Evenly spaced points at most `step` radians apart, with the start and without the end.
    pub(super) fn points(&self, step: f64) -> impl Iterator<Item = DVec3> + use<> {
        let (from, ahead, angle) = (self.ends[0], self.normal.cross(self.ends[0]), self.angle());
        let count = (angle / step).ceil().max(1.0);
        (0..count as usize).map(move |i| {
            let (sin, cos) = (angle * i as f64 / count).sin_cos();
            from * cos + ahead * sin
        })
    }
}
