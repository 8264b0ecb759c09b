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

/// x + x³ (`c[0] + c[1] x² + …`) by Estrin's scheme, whose chain of dependent operations is a third of Horner's.
#[inline(always)]
pub(crate) fn odd_series<const N: usize>(x: f64, c: &[f64; N]) -> f64 {
    const { assert!(N == 11 || N == 12) };
    let square = x * x;
    let fourth = square * square;
    let eighth = fourth * fourth;
    let first = c[3].mul_add(square, c[2]).mul_add(fourth, c[1].mul_add(square, c[0]));
    let second = c[7].mul_add(square, c[6]).mul_add(fourth, c[5].mul_add(square, c[4]));
    let last = if N == 12 { c[N - 1].mul_add(square, c[10]) } else { c[10] };
    let third = last.mul_add(fourth, c[9].mul_add(square, c[8]));
    (square * x).mul_add(third.mul_add(eighth, second).mul_add(eighth, first), x)
}

/// Adding this to a number below 2⁵¹ rounds it to an integer, and leaves that integer in the sum's low bits.
/// AVX2 has no conversion between 64-bit integers and floats.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;
