//! Double-double numbers: about 32 digits from pairs of `f64` (Dekker, 1971).

use std::f64::consts::PI;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Real;

/// The unevaluated sum of an `f64` and a correction below half its last place, so pairs compare in field order.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    const PI: Self = Self { high: PI, low: 1.224_646_799_147_353_2e-16 };

    /// a + b, exactly.
    pub(crate) fn plus(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_part = high - a;
        Self { high, low: (a - (high - b_part)) + (b - b_part) }
    }

    /// a × b, exactly.
    pub(crate) fn times(a: f64, b: f64) -> Self {
        let high = a * b;
        Self { high, low: a.mul_add(b, -high) }
    }

    /// The sine and cosine of an angle from 0° to 90°: those of `f64`, turned by what their own angle is short.
    pub(crate) fn sin_cos_deg(angle_deg: f64) -> (Self, Self) {
        // The cosine is taken as a sine, which makes it exactly zero at 90°.
        let [sin, cos] = [angle_deg, 90.0 - angle_deg].map(|degrees| Self::from(degrees.to_radians().sin()));
        let short = Self::PI * (Self::from(angle_deg) / 180.0) - sin.angle(cos);
        let norm = (sin.squared() + cos.squared()).root();
        ((sin + cos * short) / norm, (cos - sin * short) / norm)
    }

    pub(crate) fn total_cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.partial_cmp(other).unwrap_or_else(|| self.high.total_cmp(&other.high))
    }

    fn normalised(large: f64, small: f64) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }

    /// The arctangent on [−1, 1]: the angle is halved until its series is short.
    fn atan(mut self) -> Self {
        let mut factor = 1.0;
        while self.high.abs() > 0.1 {
            self = self / ((self.squared() + 1.0).root() + 1.0);
            factor *= 2.0;
        }
        let step = -self.squared();
        let (mut sum, mut power, mut order) = (self, self, 1.0);
        while power.high.abs() > 1e-31 * self.high.abs() {
            power = power * step;
            order += 2.0;
            sum = sum + power / order;
        }
        sum * factor
    }
}

impl Real for Wide {
    const ZERO: Self = Self { high: 0.0, low: 0.0 };

    fn from_wide(value: Wide) -> Self {
        value
    }

    fn round(self) -> f64 {
        self.high
    }

    fn root(self) -> Self {
        if self.high <= 0.0 {
            return Self::ZERO;
        }
        let root = self.high.sqrt();
        Self::normalised(root, ((-root).mul_add(root, self.high) + self.low) / (2.0 * root))
    }

    fn angle(self, x: Self) -> Self {
        let half_turn = if self.high < 0.0 { -Self::PI } else { Self::PI };
        if self.high.abs() > x.high.abs() {
            half_turn * 0.5 - (x / self).atan()
        } else if x.high == 0.0 {
            Self::ZERO
        } else {
            (self / x).atan() + if x.high < 0.0 { half_turn } else { Self::ZERO }
        }
    }
}

impl From<f64> for Wide {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Into<Self>> Add<T> for Wide {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        let (highs, lows) = (Self::plus(self.high, other.high), Self::plus(self.low, other.low));
        let partial = Self::normalised(highs.high, highs.low + lows.high);
        Self::normalised(partial.high, partial.low + lows.low)
    }
}

impl<T: Into<Self>> Sub<T> for Wide {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Self>> Mul<T> for Wide {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let product = Self::times(self.high, other.high);
        Self::normalised(product.high, product.low + (self.high * other.low + self.low * other.high))
    }
}

impl<T: Into<Self>> Div<T> for Wide {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let other = other.into();
        let quotient = self.high / other.high;
        Self::normalised(quotient, (self - other * quotient).high / other.high)
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_same(a: Wide, b: Wide) {
        assert!((a - b).round().abs() < 2e-30, "{a:?} is not {b:?}");
    }

    #[test]
    fn sines_and_cosines_are_those_of_the_set_squares() {
        let root = |x: f64| Wide::from(x).root();
        for (degrees, sin_squared) in [(0.0, 0.0), (30.0, 0.25), (45.0, 0.5), (60.0, 0.75), (90.0, 1.0)] {
            let (sin, cos) = Wide::sin_cos_deg(degrees);
            assert_same(sin, root(sin_squared));
            assert_same(cos, root(1.0 - sin_squared));
        }
    }

    #[test]
    fn angles_satisfy_machins_formula_and_the_sixths_of_a_turn() {
        let (one, root_3) = (Wide::from(1.0), Wide::from(3.0).root());
        assert_same(one.angle(5.0.into()) * 16.0 - one.angle(239.0.into()) * 4.0, Wide::PI);
        assert_same(one.angle(root_3) * 6.0, Wide::PI);
        assert_same(root_3.angle(-one) * 1.5, Wide::PI);
        assert_same((-one).angle(-root_3) * 6.0 / 5.0, -Wide::PI);
        assert_same(Wide::ZERO.angle(-Wide::ZERO), Wide::ZERO);
    }
}
