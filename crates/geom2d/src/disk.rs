//! A polygon's overlap with the disks about one centre.

use std::f64::consts::PI;

use crate::fan::{Fan, FanBuilder, Query, within};
use crate::flat::Flat;
use crate::validate::checked_center;
use crate::vector::{Point, cross, dot, length, minus, orient};
use crate::{Error, Polygon};

/// tan 30°. No piece spans a wider angle, so that its arcsine is a polynomial.
const WIDEST: f64 = 0.577_350_269_189_625_7;
/// A line nearer than this to the centre passes through it. Its square would underflow.
const NEGLIGIBLE: f64 = 1e-150;

/// A polygon prepared for disks of any radius about one centre.
///
/// A negative radius is an empty disk, and a radius that is NaN gets NaN. The methods for many radii take them in any
/// order, and write NaN to values that have no radius.
#[derive(Debug, Clone)]
pub struct DiskOverlap {
    fan: Fan<Flat>,
    area: f64,
    contacts: Vec<f64>,
    nearest: f64,
    farthest: f64,
}

impl Polygon {
    /// Prepares the polygon for disks about `center`, in O(n).
    ///
    /// # Errors
    /// If the centre is not finite or is beyond ±1e60.
    pub fn disk_overlap(&self, center: impl Into<[f64; 2]>) -> Result<DiskOverlap, Error> {
        let center = checked_center(center.into())?;
        let count: usize = self.rings().iter().map(Vec::len).sum();
        let mut pieces = FanBuilder::with_capacity(count + count / 4 + 16);
        let mut contacts = Vec::with_capacity(count + count / 4 + 4);
        self.edges().for_each(|edge| add_edge(edge, center, &mut pieces, &mut contacts));
        let mut fan = pieces.finish();
        let extend = |(least, most): (f64, f64), &contact: &f64| (within(contact, least), most.max(contact));
        let (boundary, farthest) = contacts.iter().fold((f64::INFINITY, 0.0), extend);
        let nearest = if fan.at(Query::Angle, 0.0) > PI { 0.0 } else { boundary };
        fan.set_clearance(nearest);
        Ok(DiskOverlap { fan, area: self.area(), contacts, nearest, farthest })
    }
}

impl DiskOverlap {
    /// The radius at which the disk first meets the polygon: zero if the centre is in it.
    pub fn nearest(&self) -> f64 {
        self.nearest
    }

    /// The radius at which the disk first covers the polygon.
    pub fn farthest(&self) -> f64 {
        self.farthest
    }

    /// The radii at which the circle passes a vertex or touches an edge, in no order. Between them all is smooth.
    pub fn contacts(&self) -> &[f64] {
        &self.contacts
    }

    /// The polygon's area within the disk.
    pub fn area_inside(&self, radius: f64) -> f64 {
        self.one(Query::Inside, radius)
    }

    /// The polygon's area beyond the disk. It keeps its digits where little is left.
    pub fn area_outside(&self, radius: f64) -> f64 {
        self.one(Query::Outside, radius)
    }

    /// The length of the circle within the polygon: the derivative of [`area_inside`](Self::area_inside).
    pub fn arc_length(&self, radius: f64) -> f64 {
        self.one(Query::Angle, radius)
    }

    /// [`area_inside`](Self::area_inside) for many radii.
    pub fn area_inside_into(&self, radii: &[f64], areas: &mut [f64]) {
        self.many(Query::Inside, radii, areas);
    }

    /// [`area_outside`](Self::area_outside) for many radii.
    pub fn area_outside_into(&self, radii: &[f64], areas: &mut [f64]) {
        self.many(Query::Outside, radii, areas);
    }

    /// [`arc_length`](Self::arc_length) for many radii.
    pub fn arc_length_into(&self, radii: &[f64], lengths: &mut [f64]) {
        self.many(Query::Angle, radii, lengths);
    }

    /// The answer for a circle that does not cut the polygon.
    fn uncut(&self, query: Query, radius: f64) -> Option<f64> {
        if radius >= self.farthest {
            Some(if query == Query::Inside { self.area } else { 0.0 })
        } else if radius <= self.nearest {
            Some(if query == Query::Outside { self.area } else { 0.0 })
        } else {
            radius.is_nan().then_some(radius)
        }
    }

    fn finished(&self, query: Query, radius: f64, sum: f64) -> f64 {
        if query == Query::Angle { radius * within(sum, 2.0 * PI) } else { within(sum, self.area) }
    }

    fn one(&self, query: Query, radius: f64) -> f64 {
        self.uncut(query, radius).unwrap_or_else(|| self.finished(query, radius, self.fan.at(query, radius)))
    }

    fn many(&self, query: Query, radii: &[f64], values: &mut [f64]) {
        let mut cutting = Vec::with_capacity(radii.len());
        for (i, value) in values.iter_mut().enumerate() {
            let radius = radii.get(i).copied().unwrap_or(f64::NAN);
            match self.uncut(query, radius) {
                Some(uncut) => *value = uncut,
                None => cutting.push((i, radius)),
            }
        }
        self.fan.at_each(query, cutting, |i, radius, sum| values[i] = self.finished(query, radius, sum));
    }
}

fn add_edge([from, to]: [Point; 2], center: Point, pieces: &mut FanBuilder, contacts: &mut Vec<f64>) {
    let (a, b, step) = (minus(from, center), minus(to, center), minus(to, from));
    // The nearer end has the smaller rounding error, and the edge's own step does not depend on the centre at all.
    let (end, away) = if dot(a, a) <= dot(b, b) { (a, 1.0) } else { (b, -1.0) };
    let (span, moment) = (length(step), cross(end, step));
    let doubtful = moment.abs() <= 1e-15 * (end[0] * step[1]).abs();
    let across = if doubtful { exact_side(orient(from, to, center), end, step) } else { moment } / span;
    let start = away * dot(end, step) / span;
    contacts.push(length(a));
    if start < 0.0 {
        let behind = within(-start, span);
        contacts.push(across.abs());
        add_piece(across, 0.0, behind, pieces);
        add_piece(across, 0.0, span - behind, pieces);
    } else {
        add_piece(across, start, span, pieces);
    }
}

/// A moment that is lost in rounding, given the exact sign that tells inside from outside.
fn exact_side(orientation: f64, end: Point, step: Point) -> f64 {
    orientation.abs().min(1e-15 * (end[0] * step[1]).abs()).copysign(orientation)
}

fn add_piece(across: f64, mut start: f64, mut length: f64, pieces: &mut FanBuilder) {
    if across.abs() < NEGLIGIBLE {
        return;
    }
    loop {
        // A length l spans the angle whose tangent is p l / (p² + t (t + l)).
        let (above, below) = (WIDEST * (across * across + start * start), across.abs() - WIDEST * start);
        if length * below <= above {
            return pieces.push(across, start, length);
        }
        let part = within(above / below, length);
        pieces.push(across, start, part);
        (start, length) = (start + part, length - part);
    }
}
