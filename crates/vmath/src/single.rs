//! Single-precision functions, for formulas that need six digits and twice the lanes.
//!
//! They give up special cases for speed: read each one's domain. Coefficients are Chebyshev fits.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// ln 2 − `LN_2`.
const LN_2_REST: f32 = -1.9046542e-9;

/// Adding this to a number below 2²² rounds it to an integer, and leaves that integer in the sum's low bits.
const ROUNDER: f32 = (3 << 22) as f32;

/// ln(1 + f)/f in powers of f, for √½ ≤ 1 + f < √2.
const LN: [f32; 8] =
    [0.99999994, -0.50000376, 0.33334607, -0.24968907, 0.19913349, -0.17278206, 0.16126248, -0.09895351];

/// eʳ in powers of r, for |r| ≤ ½ ln 2.
const EXP: [f32; 8] = [1.0, 1.0, 0.5, 0.16666505, 0.041666467, 0.008369154, 0.0013933647, 0.0];

/// The natural logarithm of a positive, finite, normal number, to 2 × 10⁻⁷ of the larger of itself and 1.
///
/// Zero and subnormal numbers give about −88. Other arguments give a meaningless finite value.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    // x = 2ᵏ (1 + f)
    let k = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()).cast_signed() >> 23;
    let f = f32::from_bits(x.to_bits().wrapping_sub((k << 23).cast_unsigned())) - 1.0;
    (k as f32).mul_add(LN_2, f * polynomial(f, &LN))
}

/// eˣ, to 2 × 10⁻⁷ of itself. Beyond ±80, `x` is taken as ±80, so that the result is always a normal number.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    let x = x.clamp(-80.0, 80.0);
    let biased = x.mul_add(LOG2_E, ROUNDER + 127.0);
    let k = biased - (ROUNDER + 127.0);
    let r = k.mul_add(-LN_2_REST, k.mul_add(-LN_2, x));
    polynomial(r, &EXP) * f32::from_bits(biased.to_bits() << 23)
}

/// The hyperbolic tangent, to an absolute error of 3 × 10⁻⁷.
#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    1.0 - 2.0 / (exp(2.0 * x) + 1.0)
}

/// Horner's rule in x², which halves the chain of dependent operations.
#[inline(always)]
fn polynomial(x: f32, c: &[f32; 8]) -> f32 {
    let pairs = [c[1].mul_add(x, c[0]), c[3].mul_add(x, c[2]), c[5].mul_add(x, c[4]), c[7].mul_add(x, c[6])];
    let square = x * x;
    pairs[3].mul_add(square, pairs[2]).mul_add(square, pairs[1]).mul_add(square, pairs[0])
}
