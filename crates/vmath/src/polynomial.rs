//! Polynomial evaluation.

/// `c[0] + c[1] x + c[2] x² + …` by Horner's rule, with fused multiply-adds.
#[inline(always)]
pub fn polynomial<const N: usize>(x: f64, c: &[f64; N]) -> f64 {
    let Some((&last, rest)) = c.split_last() else { return 0.0 };
    let mut sum = last;
    for &coefficient in rest.iter().rev() {
        sum = sum.mul_add(x, coefficient);
    }
    sum
}

/// Adding this to a number below 2⁵¹ rounds it to an integer, and leaves that integer in the sum's low bits.
/// AVX2 has no conversion between 64-bit integers and floats.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;
