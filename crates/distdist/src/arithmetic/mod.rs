//! Arithmetic beyond `f64`, for the few differences that would otherwise cancel.

mod vector;
mod wide;

use std::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) use vector::{Triple, normalized};
pub(crate) use wide::Wide;

/// `f64` or [`Wide`], so that one formula serves both the quick path and the ill-conditioned one.
pub(crate) trait Real:
    Copy
    + PartialOrd
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;

    fn from_wide(value: Wide) -> Self;

    /// The nearest `f64`.
    fn round(self) -> f64;

    /// The square root, or zero where rounding has left a square negative.
    fn root(self) -> Self;

    /// The angle of the point (`x`, `self`), and zero at the origin whatever the signs of its zeros.
    fn angle(self, x: Self) -> Self;

    fn at_least(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    fn at_most(self, other: Self) -> Self {
        if self > other { other } else { self }
    }

    fn magnitude(self) -> Self {
        self.at_least(-self)
    }

    fn squared(self) -> Self {
        self * self
    }
}

impl Real for f64 {
    const ZERO: Self = 0.0;

    fn from_wide(value: Wide) -> Self {
        value.round()
    }

    fn round(self) -> f64 {
        self
    }

    fn root(self) -> Self {
        self.max(0.0).sqrt()
    }

    fn angle(self, x: Self) -> Self {
        if self == 0.0 && x == 0.0 { 0.0 } else { self.atan2(x) }
    }
}

/// x − sin x cos x: the area of the unit disk's segment with half-angle x, to full precision near zero too.
pub(crate) fn segment_area(half_angle: f64) -> f64 {
    let angle = 2.0 * half_angle;
    if angle > 1.0 {
        return 0.5 * (angle - angle.sin());
    }
    let series = (2..=9).rev().fold(1.0, |sum, k| 1.0 - sum * angle * angle / f64::from(2 * k * (2 * k + 1)));
    series * angle.powi(3) / 12.0
}
