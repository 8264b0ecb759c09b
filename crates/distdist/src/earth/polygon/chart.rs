//! A zone drawn flat, where it can be validated and sampled. Distances never come from here.

use std::f64::consts::{PI, TAU};

use geom2d::Location;
use glam::DVec3;
use rand_core::Rng;

use super::ring::Ring;
use crate::Error;
use crate::arithmetic::normalized;
use crate::shape::uniform;
use crate::space::{Bounds, Region};

/// cos 80°: how far from its centre a gnomonic chart reaches.
const GNOMONIC_REACH: f64 = 0.173_648;
/// The length in radians of the chords that stand for an edge on an equal-area chart: 3 km, which strays by decimetres.
const CHORD: f64 = 5e-4;
/// About the most chords on a chart. A longer boundary gets longer ones.
const MAX_CHORDS: f64 = 1e6;
/// How many centres are tried for an equal-area chart.
const CANDIDATES: u32 = 200;

#[derive(Debug)]
pub(super) struct Chart {
    projection: Projection,
    region: Region,
    /// How far on the chart the drawn boundary may be from the true one.
    margin: f64,
}

impl Chart {
    pub(super) fn new(rings: &[Ring]) -> Result<Self, Error> {
        let projection = Projection::new(rings)?;
        let perimeter: f64 = rings.iter().flat_map(Ring::edges).map(|edge| edge.angle()).sum();
        let step = if projection.gnomonic { PI } else { CHORD.max(perimeter / MAX_CHORDS) };
        let drawn = |ring: &Ring| ring.edges().flat_map(|edge| edge.points(step)).map(|p| projection.flat(p)).collect();
        let mut drawn = rings.iter().map(drawn);
        let outer: Vec<_> = drawn.next().unwrap_or_default();
        let polygon = geom2d::Polygon::with_holes(outer, drawn).map_err(|error| renumbered(error, rings, step))?;
        Ok(Self { margin: if projection.gnomonic { 1e-12 } else { step }, projection, region: Region::new(polygon) })
    }

    /// A point whose antipode is outside the zone.
    pub(super) fn center(&self) -> DVec3 {
        self.projection.center
    }

    pub(super) fn surely_contains(&self, point: DVec3) -> bool {
        let (polygon, flat) = (self.region.polygon(), self.projection.flat(point));
        (!self.projection.gnomonic || point.dot(self.center()) > 0.0)
            && polygon.locate(flat) == Location::Inside
            && polygon.boundary_distance(flat) > self.margin
    }

    /// A direction, not of unit length.
    pub(super) fn sample(&self, rng: &mut dyn Rng) -> DVec3 {
        let Projection { center, axes, gnomonic } = self.projection;
        loop {
            let [x, y] = self.region.sample(rng);
            let (offset, square) = (axes[0] * x + axes[1] * y, x * x + y * y);
            if !gnomonic {
                return center * (1.0 - 0.5 * square) + offset * (1.0 - 0.25 * square).max(0.0).sqrt();
            }
            // The gnomonic projection enlarges area by (1 + ρ²)^(3/2).
            if uniform(rng) * (1.0 + square) * (1.0 + square).sqrt() <= 1.0 {
                return center + offset;
            }
        }
    }
}

/// Names the edges that were given in place of the chords that were drawn.
fn renumbered(mut error: geom2d::Error, rings: &[Ring], step: f64) -> Error {
    use geom2d::Error::{Crossing, Overlap, SelfContact, StrayHole};
    let edges = match &mut error {
        Crossing { edges, .. } | Overlap { edges, .. } | SelfContact { edges, .. } => &mut edges[..],
        StrayHole { edge, .. } => std::slice::from_mut(edge),
        _ => &mut [],
    };
    for edge in edges {
        let (ring, corners) = (&rings[edge.ring], rings[edge.ring].corners());
        let mut owners = ring.edges().enumerate().flat_map(|(i, edge)| edge.points(step).map(move |_| i));
        let owner = owners.nth(edge.vertices[0]).unwrap_or(0);
        edge.vertices = [owner, (owner + 1) % corners.len()].map(|i| corners[i].number);
    }
    error.into()
}

/// The gnomonic projection, which draws great circles straight, or Lambert's equal-area one for a zone too wide for it.
#[derive(Debug, Clone, Copy)]
struct Projection {
    center: DVec3,
    axes: [DVec3; 2],
    gnomonic: bool,
}

impl Projection {
    fn new(rings: &[Ring]) -> Result<Self, Error> {
        let units = || rings.iter().flat_map(Ring::units);
        let middle = Bounds::of(rings[0].units()).center();
        let middle = (middle.length() > 1e-3).then(|| normalized(middle));
        let compact = middle.filter(|&middle| units().all(|unit| unit.dot(middle) >= GNOMONIC_REACH));
        let center = compact.map_or_else(|| wide_center(rings), Ok)?;
        let first = normalized(DVec3::AXES[center.abs().min_position()].cross(center));
        Ok(Self { center, axes: [first, center.cross(first)], gnomonic: compact.is_some() })
    }

    fn flat(&self, point: DVec3) -> [f64; 2] {
        let scale = if self.gnomonic { point.dot(self.center) } else { 0.5 * (point + self.center).length() };
        self.axes.map(|axis| axis.dot(point - self.center) / scale)
    }
}

/// A centre whose antipode is on the outer ring's larger side and well clear of every ring.
fn wide_center(rings: &[Ring]) -> Result<DVec3, Error> {
    let boundary: Vec<_> = rings.iter().flat_map(Ring::edges).collect();
    let step = boundary.iter().map(|edge| edge.angle() / MAX_CHORDS).sum::<f64>().max(0.02);
    let boundary: Vec<_> = boundary.iter().flat_map(|edge| edge.points(step)).collect();
    let candidate = |i| {
        let height = (2.0 * f64::from(i) + 1.0) / f64::from(CANDIDATES) - 1.0;
        let ((sin, cos), radius) =
            ((f64::from(i) * PI * (3.0 - 5_f64.sqrt())).sin_cos(), (1.0 - height * height).sqrt());
        let center = DVec3::new(radius * cos, radius * sin, height);
        (boundary.iter().map(|point| point.dot(center)).fold(1.0, f64::min), center)
    };
    let mut candidates: Vec<_> = (0..CANDIDATES).map(candidate).collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut centers = candidates.into_iter().map(|(_, center)| center);
    centers.find(|&center| rings[0].area_about(center).abs() < TAU - 1e-9).ok_or_else(|| {
        Error::invalid("ring 0 has no smaller side: it halves the Earth or winds round it more than once")
    })
}
