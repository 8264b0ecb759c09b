//! A disk in any plane.

use std::f64::consts::PI;

use glam::DVec3;
use rand_core::Rng;

use super::bounds::Bounds;
use super::lens::{DiskForm, Round};
use super::plane::Plane;
use super::square_norms::{self, DiskInSquare};
use crate::arithmetic::Real;
use crate::distance::distance_from;
use crate::parts::ClosedForm;
use crate::position::{checked, checked_size};
use crate::shape::uniform;
use crate::{Distribution, Error, Norm, Position, Shape};

/// A disk in any plane.
///
/// ```
/// use distdist::{Disk, Distribution};
///
/// let distance = Disk::new([0.0, 0.0], 2.0)?.distance_from([0.0, 0.0])?;
/// assert_eq!(distance.cdf(1.0), 0.25);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Disk {
    center: DVec3,
    radius: f64,
    plane: Plane,
}

impl Disk {
    /// A horizontal disk.
    ///
    /// # Errors
    /// If the centre is not finite or the radius is not positive.
    pub fn new(center: impl Position, radius: f64) -> Result<Self, Error> {
        Self::with_normal(center, radius, [0.0, 0.0, 1.0])
    }

    /// A disk at right angles to `normal`, which may have any length.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the normal is zero or not finite.
    pub fn with_normal(center: impl Position, radius: f64, normal: impl Position) -> Result<Self, Error> {
        let (center, radius) = (checked(center, "the disk's centre")?, checked_size(radius, "the disk's radius")?);
        let normal = checked(normal, "the disk's normal")?;
        if normal == DVec3::ZERO {
            return Err(Error::invalid("the disk's normal is zero, so it gives no direction"));
        }
        Ok(Self { center, radius, plane: Plane::new(center, normal.into()) })
    }
}

distance_from!(Disk);

impl Shape for Disk {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        let site = checked(site, "the site")?;
        if norm != Norm::L2 {
            square_norms::require_level(norm, self.level(), site)?;
            return Ok(DiskInSquare::new(self.center, self.radius, site, norm).boxed());
        }
        let round = Round::new(self.plane.offset(site), self.radius);
        Ok(DiskForm { round, height: self.plane.height(site).magnitude() }.boxed())
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        PI * self.radius * self.radius
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.plane.place_polar(self.radius * uniform(rng).sqrt(), uniform(rng))
    }

    fn level(&self) -> Option<f64> {
        self.plane.level()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![self.plane.circle(self.radius)]
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        (self.center.distance(DVec3::from(site)) - self.radius).max(0.0)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let margin = Bounds::around(self.center, self.radius).margin();
        self.center.distance(DVec3::from(point)) < self.radius - margin
            && self.plane.height(point.into()).round().abs() <= margin
    }
}
