//! The terms that Chiou and Youngs's models of 2008 and 2014 share.

use vmath::single::{exp, ln};

use crate::gmm::kernel::narrow;
use crate::gmm::{Input, Needs, SiteConditions};

pub(super) const NEEDS: Needs = Needs::of(&[
    Input::Rrup,
    Input::Rjb,
    Input::Rx,
    Input::Rake,
    Input::Dip,
    Input::Ztor,
    Input::Vs30,
    Input::Vs30Measured,
    Input::Z1pt0,
]);

/// The Vs30 of the reference rock, in m/s. Harder sites are treated as this.
pub(super) const ROCK_VS30: f64 = 1130.0;

/// cosh(max(x, 0)), by one exponential.
pub(super) fn cosh_above_zero(x: f64) -> f64 {
    let growth = if x > 0.0 { x.exp() } else { 1.0 };
    0.5 * (growth + 1.0 / growth)
}

/// The magnitude scaling, whose slope falls from c₃ to c₂ = 1.06 around magnitude cₘ.
pub(super) fn magnitude_scaling(m: f64, c3: f64, cn: f64, cm: f64) -> f64 {
    1.06 * (m - 6.0) + (1.06 - c3) / cn * (1.0 + (cn * (cm - m)).exp()).ln()
}

/// The coefficient for a style of faulting.
pub(super) fn by_style(rake_deg: f64, normal: f64, reverse: f64) -> f64 {
    match rake_deg {
        30.0..=150.0 => reverse,
        -120.0..=-60.0 => normal,
        _ => 0.0,
    }
}

/// Geometric spreading, which passes from R^−2.1 to R^−0.5 around 50 km.
#[inline(always)]
pub(super) fn spreading(rrup: f32, near_km: f32) -> f32 {
    (-2.1f32).mul_add(ln(rrup + near_km), 0.8 * ln(rrup.mul_add(rrup, 2500.0)))
}

/// The response of the soil to the motion y on reference rock.
#[derive(Clone, Copy)]
pub(super) struct Soil([f32; 3]);

impl Soil {
    /// `linear` is the amplification of weak motion; the others are φ₂, φ₃ and φ₄.
    pub(super) fn new(vs30: f64, linear: f64, [phi2, phi3, phi4]: [f64; 3]) -> Self {
        let softening = |vs30: f64| (phi3 * (vs30 - 360.0)).exp();
        let slope = if vs30 < ROCK_VS30 { phi2 * (softening(vs30) - softening(ROCK_VS30)) } else { 0.0 };
        Self(narrow([linear, slope, 1.0 / phi4]))
    }

    /// ln of the motion at the surface, and its derivative in ln y.
    #[inline(always)]
    pub(super) fn at(&self, ln_y: f32) -> (f32, f32) {
        let [linear, slope, per_phi4] = self.0;
        let strength = exp(ln_y) * per_phi4;
        (slope.mul_add(ln(1.0 + strength), ln_y + linear), slope.mul_add(strength / (1.0 + strength), 1.0))
    }
}

/// The total scatter, part of which comes from the rock and is scaled by the soil's response.
#[derive(Clone, Copy)]
pub(super) struct Scatter([f32; 2]);

impl Scatter {
    pub(super) fn new(site: &SiteConditions, tau: f64, sigma: f64, sigma3: f64) -> Self {
        let site_share = if site.vs30_measured() == Some(true) { 0.7 } else { sigma3 };
        Self(narrow([tau * tau + sigma * sigma, sigma * sigma * site_share]))
    }

    /// `gain` is the derivative that [`Soil::at`] gives.
    #[inline(always)]
    pub(super) fn at(&self, gain: f32) -> f32 {
        let [rock_variance, site_variance] = self.0;
        (gain * gain).mul_add(rock_variance, site_variance).sqrt()
    }
}
