//! A plane in space, and how distance within it becomes distance from a site off it.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::Distribution;
use crate::arithmetic::{Real, Triple, Wide, normalized};
use crate::parts::{DistanceMap, Mapped};

const CIRCLE_SIDES: u32 = 128;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Plane {
    origin: DVec3,
    normal: Triple<Wide>,
    axes: [DVec3; 2],
}

impl Plane {
    /// Takes a normal of any length but zero. The axes turn anticlockwise about it, and are exact if it is along an axis.
    pub(crate) fn new(origin: DVec3, normal: Triple<Wide>) -> Self {
        let largest = normal.round().abs().max_element();
        let normal = Triple(normal.0.map(|x| x / largest)).unit();
        let unit = normal.round();
        let least = unit.abs().min_position();
        let first = normalized(DVec3::AXES[least] - unit * unit[least]);
        Self { origin, normal, axes: [first, unit.cross(first)] }
    }

    /// The plane at height `z`, whose coordinates are x and y unchanged.
    pub(crate) fn horizontal(z: f64) -> Self {
        Self { origin: DVec3::new(0.0, 0.0, z), normal: DVec3::Z.into(), axes: [DVec3::X, DVec3::Y] }
    }

    pub(crate) fn level(&self) -> Option<f64> {
        (self.normal.round().truncate() == DVec2::ZERO).then_some(self.origin.z)
    }

    /// The signed distance from the plane.
    pub(crate) fn height(&self, point: DVec3) -> Wide {
        Triple::between(self.origin, point).dot(self.normal)
    }

    /// The distance from the origin to the foot of `point`.
    pub(crate) fn offset(&self, point: DVec3) -> Wide {
        Triple::between(self.origin, point).cross(self.normal).norm()
    }

    pub(crate) fn project(&self, point: DVec3) -> [f64; 2] {
        self.axes.map(|axis| axis.dot(point - self.origin))
    }

    pub(crate) fn place(&self, [x, y]: [f64; 2]) -> [f64; 3] {
        (self.origin + (self.axes[0] * x + self.axes[1] * y)).into()
    }

    pub(crate) fn place_polar(&self, radius: f64, turns: f64) -> [f64; 3] {
        let (sin, cos) = (TAU * turns).sin_cos();
        self.place([radius * cos, radius * sin])
    }

    /// A closed line round the origin.
    pub(crate) fn circle(&self, radius: f64) -> Vec<[f64; 3]> {
        let turns = |side| f64::from(side % CIRCLE_SIDES) / f64::from(CIRCLE_SIDES);
        (0..=CIRCLE_SIDES).map(|side| self.place_polar(radius, turns(side))).collect()
    }

    /// The distribution of distance from `site`, given that of distance from its foot.
    pub(crate) fn lift(&self, from_foot: impl Distribution + 'static, site: DVec3) -> Box<dyn Distribution> {
        let height = self.height(site).magnitude();
        if height == Wide::ZERO { Box::new(from_foot) } else { Box::new(Mapped::new(from_foot, Height(height))) }
    }
}

/// d² = r² + h².
#[derive(Debug)]
struct Height(Wide);

impl DistanceMap for Height {
    fn distance(&self, radius: f64) -> f64 {
        radius.hypot(self.0.round())
    }

    fn radius_and_slope(&self, distance: f64) -> (f64, f64) {
        let radius = ((-self.0 + distance).round() * (distance + self.0.round())).root();
        (radius, if radius > 0.0 { distance / radius } else { f64::INFINITY })
    }
}
