//! Circular functions and their inverses. Coefficients are Chebyshev fits made in 50-digit arithmetic.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, SQRT_2};

use crate::polynomial::{ROUNDER, odd_series, polynomial};

/// What is left of π/2 after `FRAC_PI_2`, in two parts.
const FRAC_PI_2_REST: [f64; 2] = [6.123233995736766e-17, -1.4973849048591698e-33];

/// (atan(t)/t − 1)/t² in powers of t², for |t| ≤ tan(π/8).
const ATAN: [f64; 11] = [
    -0.3333333333333333,
    0.19999999999995519,
    -0.14285714284666184,
    0.11111111015227572,
    -0.09090904576954117,
    0.07692183163650894,
    -0.06664511064599371,
    0.05858145587628202,
    -0.050854323376990765,
    0.0392311556198723,
    -0.01917627151752634,
];

/// (asin(s)/s − 1)/s² in powers of s², for |s| ≤ ½.
const ASIN: [f64; 12] = [
    0.1666666666666665,
    0.07500000000020764,
    0.044642857103423646,
    0.03038194736709848,
    0.02237204763174451,
    0.017355259955786323,
    0.013929652902326633,
    0.011875494382636922,
    0.0078029494773533175,
    0.01603551434914882,
    -0.010749050339697808,
    0.028169218060881414,
];

/// The coefficients of x, x³, x⁵, … in [`asin_small`], for sums of arcsines taken power by power.
// For `geom2d`, and no part of this crate's interface: the polynomial may change.
#[doc(hidden)]
pub const ASIN_COEFFICIENTS: [f64; 13] = {
    let mut all = [1.0; 13];
    all.split_at_mut(1).1.copy_from_slice(&ASIN);
    all
};

/// (sin(r)/r − 1)/r² in powers of r², for |r| ≤ π/4.
const SIN: [f64; 6] = [
    -0.16666666666666666,
    0.008333333333330941,
    -0.00019841269836748352,
    2.755731609725143e-06,
    -2.5051130740503045e-08,
    1.5918049742485297e-10,
];

/// cos r in powers of r², for |r| ≤ π/4.
const COS: [f64; 8] = [
    1.0,
    -0.5,
    0.041666666666666664,
    -0.0013888888888887393,
    2.4801587298759292e-05,
    -2.755731726841358e-07,
    2.087614557744195e-09,
    -1.1382582658233892e-11,
];

/// The angle of the point (`x`, `y`), in [−π, π], with the conventions of [`f64::atan2`] at zeros and infinities.
#[inline(always)]
pub fn atan2(y: f64, x: f64) -> f64 {
    let steep = y.abs() > x.abs();
    let (low, high) = if steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    // Past π/8, turn by π/4. The scale keeps the sum finite and the comparison clear of subnormal rounding.
    let scale = if high > 1.0 { 0.5 } else { (1u64 << 54) as f64 };
    let (low, high) = (low * scale, high * scale);
    let turned = (low > (SQRT_2 - 1.0) * high) | (low == f64::INFINITY);
    let (above, below) = if turned { (low - high, low + high) } else { (low, high) };
    let ratio = above / below;
    let t = if low == high { 0.0 } else { ratio };
    let angle = atan_small(t);
    // The result is eighths × π/4 ± angle.
    let eighths = if turned { 1.0 } else { 0.0 };
    let (eighths, angle) = if steep { (2.0 - eighths, -angle) } else { (eighths, angle) };
    let (eighths, angle): (f64, f64) = if x.is_sign_negative() { (4.0 - eighths, -angle) } else { (eighths, angle) };
    eighths.mul_add(FRAC_PI_4, eighths.mul_add(0.5 * FRAC_PI_2_REST[0], angle)).copysign(y)
}

/// The arctangent for |`x`| ≤ tan(π/8), where it is a polynomial. It is wrong beyond.
#[inline(always)]
pub fn atan_small(x: f64) -> f64 {
    odd_series(x, &ATAN)
}

/// The arcsine for |`x`| ≤ ½, where it is a polynomial. It is wrong beyond.
#[inline(always)]
pub fn asin_small(x: f64) -> f64 {
    odd_series(x, &ASIN)
}

/// The arcsine: NaN outside [−1, 1].
#[inline(always)]
pub fn asin(x: f64) -> f64 {
    // Past ½, asin x = π/2 − 2 asin √((1 − x)/2).
    let large = x.abs() > 0.5;
    let z = if large { x.abs().mul_add(-0.5, 0.5) } else { x * x };
    let root = z.sqrt();
    let s = if large { root } else { x.abs() };
    let angle = (s * z).mul_add(polynomial(z, &ASIN), s);
    (if large { FRAC_PI_2 - angle.mul_add(2.0, -FRAC_PI_2_REST[0]) } else { angle }).copysign(x)
}

/// The sine and cosine of `x` radians, for |`x`| ≤ 10¹²; NaN beyond.
#[inline(always)]
pub fn sin_cos(x: f64) -> (f64, f64) {
    let x = if x.abs() <= 1e12 { x } else { f64::NAN };
    let rounded = x.abs().mul_add(FRAC_2_PI, ROUNDER);
    let (quadrant, k) = (rounded.to_bits(), rounded - ROUNDER);
    let r = k.mul_add(-FRAC_PI_2_REST[1], k.mul_add(-FRAC_PI_2_REST[0], k.mul_add(-FRAC_PI_2, x.abs())));
    let z = r * r;
    let (sin, cos) = ((r * z).mul_add(polynomial(z, &SIN), r), polynomial(z, &COS));
    let (sin, cos) = if quadrant & 1 == 0 { (sin, cos) } else { (cos, sin) };
    let flip = |value: f64, sign: u64| f64::from_bits(value.to_bits() ^ (sign & 1 << 63));
    (flip(sin, (quadrant << 62) ^ x.to_bits()), flip(cos, quadrant.wrapping_add(1) << 62))
}
