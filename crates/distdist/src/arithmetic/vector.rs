//! Vectors of three [`Real`]s.

use std::ops::{Add, Mul, Sub};

use glam::DVec3;

use super::{Real, Wide};

/// [`DVec3::normalize`] multiplies by a reciprocal, which can leave a vector along an axis just short of 1.
pub(crate) fn normalized(vector: DVec3) -> DVec3 {
    vector / vector.length()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Triple<T>(pub(crate) [T; 3]);

impl<T: Real> Triple<T> {
    /// `to` − `from`, which is exact in [`Wide`].
    pub(crate) fn between(from: DVec3, to: DVec3) -> Self {
        Self([0, 1, 2].map(|i| T::from(to[i]) - T::from(from[i])))
    }

    pub(crate) fn from_wide(vector: Triple<Wide>) -> Self {
        Self(vector.0.map(T::from_wide))
    }

    pub(crate) fn round(self) -> DVec3 {
        self.0.map(T::round).into()
    }

    pub(crate) fn dot(self, other: Self) -> T {
        let (a, b) = (self.0, other.0);
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    pub(crate) fn cross(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    }

    pub(crate) fn norm_squared(self) -> T {
        self.dot(self)
    }

    pub(crate) fn norm(self) -> T {
        self.norm_squared().root()
    }

    pub(crate) fn unit(self) -> Self {
        let norm = self.norm();
        Self(self.0.map(|x| x / norm))
    }
}

impl<T: Real> From<DVec3> for Triple<T> {
    fn from(vector: DVec3) -> Self {
        Self([0, 1, 2].map(|i| vector[i].into()))
    }
}

impl<T: Real> Add for Triple<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|i| self.0[i] + other.0[i]))
    }
}

impl<T: Real> Sub for Triple<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|i| self.0[i] - other.0[i]))
    }
}

impl<T: Real> Mul<T> for Triple<T> {
    type Output = Self;

    fn mul(self, factor: T) -> Self {
        Self(self.0.map(|x| x * factor))
    }
}
