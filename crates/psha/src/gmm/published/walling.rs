//! The nonlinear site amplification of Walling, Silva and Abrahamson (2008), which several models use.

use vmath::single::{exp, ln};

use crate::gmm::kernel::narrow;

/// With x the ratio of Vs30 to that of linear response, and y the motion on rock, ln amplification is
/// a ln x + b ln((y + c xⁿ)/(y + c)) on soft ground, and its limit (a + b n) ln x on stiff ground.
#[derive(Clone, Copy)]
pub(super) struct Soil([f32; 4]);

impl Soil {
    pub(super) fn new(soft: bool, x: f64, [a, b, c, n]: [f64; 4]) -> Self {
        let ln_x = x.ln();
        Self(narrow(if soft { [a * ln_x, b, c, c * (n * ln_x).exp()] } else { [(a + b * n) * ln_x, 0.0, c, c] }))
    }

    /// ln amplification, and its derivative in ln y.
    #[inline(always)]
    pub(super) fn at(&self, ln_y: f32) -> (f32, f32) {
        let [linear, b, c, softened] = self.0;
        let y = exp(ln_y);
        let (per_rock, soil) = (1.0 / (y + c), y + softened);
        (b.mul_add(ln(soil * per_rock), linear), b * (c - softened) * per_rock * (y / soil))
    }
}
