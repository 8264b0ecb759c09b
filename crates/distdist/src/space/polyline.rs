//! Segments and chains of them.

use std::sync::Arc;

use glam::DVec3;
use rand_core::Rng;

use super::bounds::Bounds;
use crate::arithmetic::{Real, Triple, Wide, normalized};
use crate::distance::distance_from;
use crate::parts::{Bounded, ClosedForm, Mixture, Weights};
use crate::position::{MIN_SIZE, all_checked, checked};
use crate::shape::uniform;
use crate::{Distribution, Error, Norm, Position, Shape};

/// A straight segment.
#[derive(Debug, Clone)]
pub struct Segment(Polyline);

impl Segment {
    /// The segment from `a` to `b`.
    ///
    /// # Errors
    /// If the ends are not finite or coincide.
    pub fn new(a: impl Position, b: impl Position) -> Result<Self, Error> {
        Polyline::new([a.to_xyz(), b.to_xyz()]).map(Self)
    }
}

distance_from!(Segment);

impl Shape for Segment {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        self.0.distribution(site, norm)
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn measure(&self) -> f64 {
        self.0.measure()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.0.sample(rng)
    }

    fn level(&self) -> Option<f64> {
        self.0.level()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.0.outline()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.0.distance_at_least(site)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        self.0.surely_contains(point)
    }
}

/// A chain of segments, uniform by length. A stretch that is run over twice counts twice.
#[derive(Debug, Clone)]
pub struct Polyline {
    points: Arc<[DVec3]>,
    lengths: Weights,
    bounds: Bounds,
}

impl Polyline {
    /// The chain through `points`. A point may be repeated.
    ///
    /// # Errors
    /// If a point is not finite, or there are not two different ones.
    pub fn new(points: impl IntoIterator<Item: Position>) -> Result<Self, Error> {
        let mut points = all_checked(points, "point")?;
        points.dedup_by(|a, b| a.distance(*b) < MIN_SIZE);
        if points.len() < 2 {
            return Err(Error::invalid("the line has no length: it needs two different points"));
        }
        let lengths = points.windows(2).map(|ends| ends[0].distance(ends[1])).collect();
        Ok(Self { lengths, bounds: Bounds::of(points.iter().copied()), points: points.into() })
    }
}

distance_from!(Polyline);

impl Shape for Polyline {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a line")?;
        let site = checked(site, "the site")?;
        let stretches = self.points.windows(2).flat_map(|ends| Stretch::split(ends[0], ends[1], site)).flatten();
        Ok(Box::new(Mixture::new(stretches.map(|stretch| (stretch.length, Bounded::new(stretch))).collect())))
    }

    fn dimension(&self) -> usize {
        1
    }

    fn measure(&self) -> f64 {
        self.lengths.total()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        let index = self.lengths.pick(rng);
        (self.points[index] + (self.points[index + 1] - self.points[index]) * uniform(rng)).into()
    }

    fn level(&self) -> Option<f64> {
        self.bounds.level()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![self.points.iter().map(|&point| point.into()).collect()]
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.bounds.distance(site)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let (point, margin) = (DVec3::from(point), self.bounds.margin());
        self.points.windows(2).any(|ends| {
            let (along, length) = (normalized(ends[1] - ends[0]), ends[0].distance(ends[1]));
            let offset = point - ends[0];
            (margin..length - margin).contains(&offset.dot(along)) && offset.cross(along).length() <= margin
        })
    }
}

/// Part of a segment along which distance only grows.
///
/// At t from the foot of the perpendicular, d² − t² is constant. So the length between two points is the difference
/// of their d² over the sum of their t, and nothing cancels once the former is exact.
#[derive(Debug)]
struct Stretch {
    /// d² at the near and far ends.
    squares: [Wide; 2],
    /// t at the near and far ends.
    along: [f64; 2],
    length: f64,
}

impl Stretch {
    fn split(from: DVec3, to: DVec3, site: DVec3) -> [Option<Self>; 2] {
        let (ends, edge) =
            ([from, to].map(|end| Triple::<Wide>::between(site, end)), Triple::<Wide>::between(from, to));
        let length = edge.norm().round();
        let [t0, t1] = ends.map(|end| end.dot(edge).round() / length);
        let [square0, square1] = ends.map(Triple::norm_squared);
        if t0 >= 0.0 {
            [Some(Self { squares: [square0, square1], along: [t0, t1], length }), None]
        } else if t1 <= 0.0 {
            [Some(Self { squares: [square1, square0], along: [-t1, -t0], length }), None]
        } else {
            let foot = ends[0].cross(edge).norm_squared() / edge.norm_squared();
            [(square0, -t0), (square1, t1)]
                .map(|(end, t)| Some(Self { squares: [foot, end], along: [0.0, t], length: t }))
        }
    }

    /// How far d² is past that of the near end, and t.
    fn at(&self, distance: f64) -> (f64, f64) {
        let past = (Wide::times(distance, distance) - self.squares[0]).round().max(0.0);
        (past, (past + self.along[0] * self.along[0]).sqrt())
    }
}

impl ClosedForm for Stretch {
    fn support(&self) -> [f64; 2] {
        self.squares.map(|square| square.root().round())
    }

    fn cdf(&self, distance: f64) -> f64 {
        let (past, along) = self.at(distance);
        if past == 0.0 { 0.0 } else { past / (along + self.along[0]) / self.length }
    }

    fn sf(&self, distance: f64) -> f64 {
        let short = (self.squares[1] - Wide::times(distance, distance)).round();
        short / (self.at(distance).1 + self.along[1]) / self.length
    }

    fn pdf(&self, distance: f64) -> f64 {
        if self.squares[0] == Wide::ZERO {
            return self.length.recip();
        }
        let at_foot = self.along[0] == 0.0 && distance <= self.squares[0].root().round();
        if at_foot { f64::INFINITY } else { distance / self.at(distance).1 / self.length }
    }
}
