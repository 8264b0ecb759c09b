//! The exponential and its relatives. Coefficients are Chebyshev fits made in 50-digit arithmetic.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use crate::polynomial::{ROUNDER, polynomial};

/// ln 2 − `LN_2`.
const LN_2_REST: f64 = 2.3190468138462996e-17;

/// (2 atanh(s)/s − 2)/s² in powers of s², for |s| ≤ 3 − √8.
const ATANH: [f64; 7] = [
    0.666666666666667,
    0.3999999999989945,
    0.28571428626001427,
    0.22222211130560726,
    0.18182889433757515,
    0.15331711346672997,
    0.14616576421644387,
];

/// (eʳ − 1 − r)/r² in powers of r, for |r| ≤ ½ ln 2.
const EXP: [f64; 10] = [
    0.5000000000000001,
    0.16666666666666669,
    0.041666666666624136,
    0.008333333333330063,
    0.0013888888917209673,
    0.00019841269863050707,
    2.4801521302237172e-05,
    2.755726846457741e-06,
    2.762008545687959e-07,
    2.5100383301851807e-08,
];

/// The natural logarithm: −∞ at zero, NaN below.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let subnormal = x < f64::MIN_POSITIVE;
    let bits = (if subnormal { x * (1u64 << 54) as f64 } else { x }).to_bits();
    // x = 2ᵏ (1 + f), with √½ ≤ 1 + f < √2.
    let biased = bits.wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52;
    let f = f64::from_bits(bits.wrapping_sub(biased << 52).wrapping_add(1f64.to_bits())) - 1.0;
    let k = f64::from_bits(ROUNDER.to_bits() | biased) - if subnormal { ROUNDER + 1077.0 } else { ROUNDER + 1023.0 };
    // ln(1 + f) = 2 atanh s, and 2s = f − s f keeps the leading term exact.
    let s = f / (2.0 + f);
    let tail = (s * s).mul_add(polynomial(s * s, &ATANH), -f);
    let regular = k.mul_add(LN_2, s.mul_add(tail, k * LN_2_REST) + f);
    let not_positive = if x == 0.0 { f64::NEG_INFINITY } else { f64::NAN };
    let positive = if x < f64::INFINITY { regular } else { x };
    if x > 0.0 { positive } else { not_positive }
}

/// eˣ, with gradual underflow to 0 and overflow to ∞.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let (k, rest) = reduce(x.clamp(-746.0, 710.0));
    // 2ᵏ may not be a normal number, but its halves are.
    let half = k.mul_add(0.5, ROUNDER) - ROUNDER;
    (1.0 + rest) * power_of_two(half) * power_of_two(k - half)
}

/// The hyperbolic tangent.
#[inline(always)]
pub fn tanh(x: f64) -> f64 {
    let (k, rest) = reduce((2.0 * x.abs()).clamp(0.0, 40.0));
    let scale = power_of_two(k);
    let exp_minus_one = rest.mul_add(scale, scale - 1.0);
    (exp_minus_one / (exp_minus_one + 2.0)).copysign(x)
}

/// The integer k and the `rest` for which eˣ = 2ᵏ (1 + rest).
#[inline(always)]
fn reduce(x: f64) -> (f64, f64) {
    let k = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
    let r = k.mul_add(-LN_2_REST, k.mul_add(-LN_2, x));
    (k, (r * r).mul_add(polynomial(r, &EXP), r))
}

#[inline(always)]
fn power_of_two(k: f64) -> f64 {
    f64::from_bits((k + (ROUNDER + 1023.0)).to_bits() << 52)
}
