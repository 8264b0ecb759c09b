//! The plane's formulas for a piece of boundary at distance p from the centre, and a circle of radius r.

use crate::fan::{Circle, Cut, Piece, Surface, within};
use crate::vector::length;

#[derive(Debug, Clone)]
pub(crate) struct Flat;

impl Surface for Flat {
    /// A constant, a sector's angle, and the odd powers of p. The last place pads it to whole vectors.
    type Series = [f64; 16];

    const ZERO: Self::Series = [0.0; 16];

    #[inline(always)]
    fn sector(radius: f64) -> f64 {
        0.5 * radius * radius
    }

    #[inline(always)]
    fn distance(across: f64, along: f64) -> f64 {
        length([across, along])
    }

    #[inline(always)]
    fn factors(Piece { across, start, length, .. }: Piece) -> [f64; 2] {
        [1.0 / Self::distance(across, start), 1.0 / Self::distance(across, start + length)]
    }

    /// The part of length w beyond a circle of radius r spans the angle whose sine is p w / (r r_far).
    #[inline(always)]
    fn cut(Piece { across, start, length, factors: [inverse_near, inverse_far] }: Piece, circle: Circle) -> Cut {
        // The root is NaN for a circle that does not reach the line, and nothing is then inside.
        let half_chord = ((circle.radius - across) * (circle.radius + across)).sqrt();
        let inner = within(half_chord - start, length);
        let outer = length - inner;
        let inverse = if circle.inverse < inverse_near { circle.inverse } else { inverse_near };
        let crossing = if inverse > inverse_far { inverse } else { inverse_far };
        Cut {
            inner: 0.5 * across * inner,
            outer: 0.5 * across * outer,
            inner_angle: vmath::asin_small(inner * (across * inverse_near * crossing)),
            outer_angle: vmath::asin_small(outer * (across * inverse_far * inverse)),
        }
    }

    #[inline(always)]
    fn series_reach(across: f64) -> f64 {
        2.0 * across.abs()
    }

    #[inline(always)]
    fn series(Piece { across, start, factors: [_, inverse_far], .. }: Piece, scale: f64) -> Self::Series {
        let mut series = Self::ZERO;
        (series[0], series[1]) = (-0.5 * across * start, -vmath::asin_small(across * inverse_far));
        let (mut power, square) = (across * scale, (across * scale).powi(2));
        for term in &mut series[2..15] {
            (*term, power) = (power, power * square);
        }
        series
    }

    /// The angle beyond the circle is asin(p/r) less a constant, and ∫ r (p/r)ⁿ dr is r² (p/r)ⁿ/(2 − n).
    #[inline(always)]
    fn series_area(series: &Self::Series, circle: Circle, scale: f64) -> f64 {
        let (inverse, mut sum) = (circle.inverse / scale, 0.0_f64);
        for (i, coefficient) in vmath::ASIN_COEFFICIENTS.into_iter().enumerate().rev() {
            sum = sum.mul_add(inverse * inverse, series[2 + i] * (coefficient / (1.0 - 2.0 * i as f64)));
        }
        series[0] + circle.sector * (series[1] + 2.0 * inverse * sum)
    }
}
