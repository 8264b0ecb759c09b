//! Bounding boxes.

use nalgebra::Vector3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) lower: Vector3<f64>,
    pub(crate) upper: Vector3<f64>,
}

impl Bounds {
    pub(crate) fn of(points: impl IntoIterator<Item = Vector3<f64>>) -> Self {
        let empty = Self { lower: Vector3::repeat(f64::INFINITY), upper: Vector3::repeat(f64::NEG_INFINITY) };
        let grow = |bounds: Self, point| Self { lower: bounds.lower.inf(&point), upper: bounds.upper.sup(&point) };
        points.into_iter().fold(empty, grow)
    }

    pub(crate) fn around(center: Vector3<f64>, radius: f64) -> Self {
        Self { lower: center.add_scalar(-radius), upper: center.add_scalar(radius) }
    }

    pub(crate) fn center(&self) -> Vector3<f64> {
        self.lower.lerp(&self.upper, 0.5)
    }

    pub(crate) fn diagonal(&self) -> f64 {
        (self.upper - self.lower).norm()
    }

    /// The height of a box that has no thickness.
    pub(crate) fn level(&self) -> Option<f64> {
        (self.lower.z == self.upper.z).then_some(self.lower.z)
    }

    pub(crate) fn distance(&self, point: [f64; 3]) -> f64 {
        let point = Vector3::from(point);
        (self.lower - point).sup(&(point - self.upper)).sup(&Vector3::zeros()).norm()
    }

    /// How far rounding may have moved a computed point of the box.
    pub(crate) fn rounding(&self) -> f64 {
        16.0 * f64::EPSILON * self.lower.amax().max(self.upper.amax())
    }

    /// The distance within which a point counts as touching a shape in this box.
    pub(crate) fn margin(&self) -> f64 {
        1e-9 * self.diagonal() + self.rounding()
    }
}
