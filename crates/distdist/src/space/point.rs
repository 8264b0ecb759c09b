//! A single point.

use glam::DVec3;
use rand_core::Rng;

use crate::distance::distance_from;
use crate::parts::{ClosedForm, Step};
use crate::position::checked;
use crate::{Distribution, Error, Norm, Position, Shape};

/// A single point, in any norm. Its CDF is a step.
#[derive(Debug, Clone)]
pub struct Point(DVec3);

impl Point {
    /// The point at `position`.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn new(position: impl Position) -> Result<Self, Error> {
        checked(position, "the point").map(Self)
    }
}

distance_from!(Point);

impl Shape for Point {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        Ok(Step(norm.length(self.0 - checked(site, "the site")?)).boxed())
    }

    fn dimension(&self) -> usize {
        0
    }

    fn measure(&self) -> f64 {
        1.0
    }

    fn sample(&self, _: &mut dyn Rng) -> [f64; 3] {
        self.0.into()
    }

    fn level(&self) -> Option<f64> {
        Some(self.0.z)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![vec![self.0.into()]]
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.0.distance(DVec3::from(site))
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        self.0 == DVec3::from(point)
    }
}
