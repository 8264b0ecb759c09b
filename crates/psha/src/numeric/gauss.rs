//! Gauss-Legendre rules and Legendre polynomials.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The most nodes that a rule has.
pub(crate) const MOST: usize = 96;

/// The `n`-point rule on [-1, 1] as ascending (node, weight) pairs. `n` is clamped to 1..=[`MOST`].
pub(crate) fn legendre(n: usize) -> &'static [(f64, f64)] {
    static RULES: [OnceLock<Vec<(f64, f64)>>; MOST] = [const { OnceLock::new() }; MOST];
    let n = n.clamp(1, MOST);
    RULES[n - 1].get_or_init(|| (0..n).map(|i| root(n, i)).collect())
}

/// Newton's method on the Legendre polynomial, from the usual cosine estimate of its `i`th root.
fn root(n: usize, i: usize) -> (f64, f64) {
    let mut x = -(PI * (i as f64 + 0.75) / (n as f64 + 0.5)).cos();
    let mut slope = 1.0;
    for _ in 0..8 {
        let [value, below] = polynomial(n, x);
        slope = n as f64 * (x * value - below) / (x * x - 1.0);
        x -= value / slope;
    }
    (x, 2.0 / ((1.0 - x * x) * slope * slope))
}

/// The Legendre polynomials of this degree and the one below, at `x`.
pub(crate) fn polynomial(degree: usize, x: f64) -> [f64; 2] {
    let next =
        |[value, below]: [f64; 2], k| [((2 * k + 1) as f64 * x * value - k as f64 * below) / (k + 1) as f64, value];
    (0..degree).fold([1.0, 0.0], next)
}

/// The `n`-point rule moved to `from..to`.
pub(crate) fn between(from: f64, to: f64, n: usize) -> impl Iterator<Item = (f64, f64)> {
    let half = 0.5 * (to - from);
    legendre(n).iter().map(move |&(x, w)| (from + half * (x + 1.0), half * w))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_integrate_polynomials_up_to_their_degree() {
        for n in 1..=MOST {
            let degree = 2 * n as i32 - 1;
            let sum: f64 = between(0.0, 1.0, n).map(|(x, w)| w * x.powi(degree)).sum();
            assert!((sum * f64::from(degree + 1) - 1.0).abs() < 1e-13, "{n} nodes");
        }
    }
}
