//! Nodes in azimuth, and the harmonics of a function given at them.
//!
//! Azimuth is measured from the down-dip direction, about which a rupture is symmetric. From afar, the distance to a
//! rectangle has corners square to its sides, so each quadrant has its own Gauss rule. That also crowds the nodes
//! along strike, where a long rupture needs them.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::OnceLock;

use super::basis::HARMONICS_PER_NODE;
use crate::numeric::gauss;
use crate::numeric::sphere::turn;

/// Coefficients by harmonic.
pub(super) type Series = Vec<f32>;

#[derive(Debug)]
pub(super) struct Azimuths {
    /// The cosine and sine of each node, from 0 to π.
    pub(super) nodes: Vec<[f64; 2]>,
    /// By node and harmonic: the cosine coefficient of the even function that is 1 at that node and 0 at the others.
    pub(super) even: Vec<Series>,
    /// The same for the odd function and sines.
    pub(super) odd: Vec<Series>,
    /// At each node of a quadrant, for the two highest Legendre polynomials that count towards the error: the
    /// polynomial's value, and the node's share in its coefficient.
    pub(super) tops: Vec<[[f32; 2]; 2]>,
}

impl Azimuths {
    /// The rule with `count` nodes in each quadrant.
    pub(super) fn get(count: usize) -> &'static Self {
        static RULES: [OnceLock<Azimuths>; gauss::MOST] = [const { OnceLock::new() }; gauss::MOST];
        RULES[count - 1].get_or_init(|| Self::new(count))
    }

    fn new(count: usize) -> Self {
        let rule = gauss::legendre(count);
        let harmonics = HARMONICS_PER_NODE * count;
        let mut even = vec![vec![0.0; harmonics]; 2 * count];
        let mut odd = even.clone();
        // A node's Lagrange polynomial is its weight times the sum over degrees n of (n + 1/2) P_n(node) P_n(x), and
        // the integral of P_n(x) e^(iωx) over [-1, 1] is 2 i^n j_n(ω).
        let legendre = |&(x, weight): &(f64, f64)| -> Vec<f64> {
            (0..count)
                .map(|n| weight * (2 * n + 1) as f64 * gauss::polynomial(n, x)[0] * [1.0, 1.0, -1.0, -1.0][n % 4])
                .collect()
        };
        let series: Vec<Vec<f64>> = rule.iter().map(legendre).collect();
        for k in 0..harmonics {
            let bessel = spherical_bessel(k as f64 * PI / 4.0, count);
            let scale = if k == 0 { 0.25 } else { 0.5 };
            for (quadrant, [cos, sin]) in
                [1.0, 3.0].map(|eighths| turn(k as f64 * eighths * PI / 4.0)).into_iter().enumerate()
            {
                for (j, series) in series.iter().enumerate() {
                    let part = |from: usize| (from..count).step_by(2).map(|n| series[n] * bessel[n]).sum::<f64>();
                    let (real, imaginary) = (part(0), part(1));
                    even[quadrant * count + j][k] = (scale * (real * cos - imaginary * sin)) as f32;
                    odd[quadrant * count + j][k] = (scale * (real * sin + imaginary * cos)) as f32;
                }
            }
        }
        let quadrants = gauss::between(0.0, FRAC_PI_2, count).chain(gauss::between(FRAC_PI_2, PI, count));
        // The lowest polynomials are the kernel's true shape, and say nothing of what is left out.
        let top = |&(x, weight): &(f64, f64)| {
            [count.saturating_sub(2), count - 1].map(|degree| {
                let value = if degree >= 4 { gauss::polynomial(degree, x)[0] } else { 0.0 };
                [value as f32, ((degree as f64 + 0.5) * weight * value) as f32]
            })
        };
        Self {
            tops: rule.iter().map(top).collect(),
            nodes: quadrants.map(|(azimuth, _)| turn(azimuth)).collect(),
            even,
            odd,
        }
    }
}

/// j_0(x) to j_(count - 1)(x), by the recurrence run in the direction in which it is stable.
fn spherical_bessel(x: f64, count: usize) -> Vec<f64> {
    let top = if x > count as f64 { count + 1 } else { count + 40 };
    let mut values = vec![0.0; top + 1];
    if x == 0.0 {
        values[0] = 1.0;
        return values;
    }
    let [cos, sin] = turn(x);
    let first = [sin / x, (sin / x - cos) / x];
    if x > count as f64 {
        values[..2].copy_from_slice(&first);
        (1..top).for_each(|n| values[n + 1] = (2 * n + 1) as f64 / x * values[n] - values[n - 1]);
        return values;
    }
    values[top - 1] = 1e-280;
    (1..top).rev().for_each(|n| values[n - 1] = (2 * n + 1) as f64 / x * values[n] - values[n + 1]);
    let known = usize::from(first[1].abs() > first[0].abs());
    let scale = first[known] / values[known];
    values.iter().map(|value| value * scale).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn harmonics_match_the_known_series_of_a_triangle_wave_and_a_square_wave() {
        for count in [2, 5, 16, 96] {
            let rule = Azimuths::get(count);
            for k in 0..HARMONICS_PER_NODE * count {
                let azimuths = rule.nodes.iter().map(|node| node[1].atan2(node[0]));
                let triangle: f64 = azimuths.zip(&rule.even).map(|(azimuth, even)| azimuth * f64::from(even[k])).sum();
                let square: f64 = rule.odd.iter().map(|odd| f64::from(odd[k])).sum();
                let exact = match k {
                    0 => (FRAC_PI_2, 0.0),
                    _ if k % 2 == 0 => (0.0, 0.0),
                    _ => (-4.0 / (PI * (k * k) as f64), 4.0 / (PI * k as f64)),
                };
                assert!((triangle - exact.0).abs() < 1e-6 && (square - exact.1).abs() < 1e-6, "{count} nodes, k = {k}");
            }
        }
    }
}
