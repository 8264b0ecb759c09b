//! Bounding boxes.

use glam::DVec3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) lower: DVec3,
    pub(crate) upper: DVec3,
}

impl Bounds {
    pub(crate) fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let empty = Self { lower: DVec3::splat(f64::INFINITY), upper: DVec3::splat(f64::NEG_INFINITY) };
        let grow = |bounds: Self, point| Self { lower: bounds.lower.min(point), upper: bounds.upper.max(point) };
        points.into_iter().fold(empty, grow)
    }

    pub(crate) fn around(center: DVec3, radius: f64) -> Self {
        Self { lower: center - radius, upper: center + radius }
    }

    pub(crate) fn center(&self) -> DVec3 {
        self.lower.midpoint(self.upper)
    }

    pub(crate) fn diagonal(&self) -> f64 {
        (self.upper - self.lower).length()
    }

    /// The height of a box that has no thickness.
    pub(crate) fn level(&self) -> Option<f64> {
        (self.lower.z == self.upper.z).then_some(self.lower.z)
    }

    pub(crate) fn distance(&self, point: [f64; 3]) -> f64 {
        let point = DVec3::from(point);
        (self.lower - point).max(point - self.upper).max(DVec3::ZERO).length()
    }

    /// How far rounding may have moved a computed point of the box.
    pub(crate) fn rounding(&self) -> f64 {
        16.0 * f64::EPSILON * self.lower.abs().max_element().max(self.upper.abs().max_element())
    }

    /// The distance within which a point counts as touching a shape in this box.
    pub(crate) fn margin(&self) -> f64 {
        1e-9 * self.diagonal() + self.rounding()
    }
}
