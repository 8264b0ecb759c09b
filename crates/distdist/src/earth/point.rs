//! A single place on the surface.

use rand_core::Rng;

use super::RADIUS_KM;
use super::convert::{angle_between, checked_on_surface};
use crate::distance::distance_from;
use crate::parts::{ClosedForm, Step};
use crate::{Coordinates, Distribution, Error, Norm, Position, Shape};

/// A single place on the surface. Its CDF is a step.
#[derive(Debug, Clone)]
pub struct Point([f64; 2]);

impl Point {
    /// The place at a longitude and latitude.
    ///
    /// # Errors
    /// If either is out of range.
    pub fn new(position: impl Position) -> Result<Self, Error> {
        checked_on_surface(position, "the point").map(Self)
    }
}

distance_from!(Point);

impl Shape for Point {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a shape on the Earth")?;
        Ok(Step(RADIUS_KM * angle_between(checked_on_surface(site, "the site")?, self.0)).boxed())
    }

    fn dimension(&self) -> usize {
        0
    }

    fn measure(&self) -> f64 {
        1.0
    }

    fn sample(&self, _: &mut dyn Rng) -> [f64; 3] {
        self.0.to_xyz()
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn level(&self) -> Option<f64> {
        Some(0.0)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![vec![self.0.to_xyz()]]
    }

    fn distance_at_least(&self, [lon, lat, _]: [f64; 3]) -> f64 {
        RADIUS_KM * angle_between([lon, lat], self.0)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        self.distance_at_least(point) == 0.0
    }
}
