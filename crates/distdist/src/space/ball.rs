//! A solid ball.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use rand_core::Rng;

use super::bounds::Bounds;
use super::lens::{BallForm, Round};
use super::plane::Plane;
use crate::arithmetic::Triple;
use crate::distance::distance_from;
use crate::parts::ClosedForm;
use crate::position::{checked, checked_size};
use crate::shape::uniform;
use crate::{Distribution, Error, Norm, Position, Shape};

/// A solid ball.
#[derive(Debug, Clone)]
pub struct Ball {
    center: DVec3,
    radius: f64,
}

impl Ball {
    /// The ball of `radius` about `center`.
    ///
    /// # Errors
    /// If the centre is not finite or the radius is not positive.
    pub fn new(center: impl Position, radius: f64) -> Result<Self, Error> {
        Ok(Self { center: checked(center, "the ball's centre")?, radius: checked_size(radius, "the ball's radius")? })
    }
}

distance_from!(Ball);

impl Shape for Ball {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a ball")?;
        let offset = Triple::between(checked(site, "the site")?, self.center).norm();
        Ok(BallForm(Round::new(offset, self.radius)).boxed())
    }

    fn dimension(&self) -> usize {
        3
    }

    fn measure(&self) -> f64 {
        4.0 / 3.0 * PI * self.radius.powi(3)
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        let z = 2.0 * uniform(rng) - 1.0;
        let (sin, cos) = (TAU * uniform(rng)).sin_cos();
        let ring = (1.0 - z * z).sqrt();
        (self.center + DVec3::new(ring * cos, ring * sin, z) * (self.radius * uniform(rng).cbrt())).into()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        [2, 1, 0].map(|axis| Plane::new(self.center, DVec3::AXES[axis].into()).circle(self.radius)).into()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        (self.center.distance(DVec3::from(site)) - self.radius).max(0.0)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        self.center.distance(DVec3::from(point)) < self.radius - Bounds::around(self.center, self.radius).margin()
    }
}
