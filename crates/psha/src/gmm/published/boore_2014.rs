//! Boore, Stewart, Seyhan and Atkinson (2014), of NGA-West2: the global model, without its optional basin term.

use vmath::single::ln;

use super::boore_atkinson_2008::Rock;
use super::{ACTIVE_CRUST, by_style};
use crate::gmm::catalogue::Scenario;
use crate::gmm::coefficients::coefficients;
use crate::gmm::kernel::{Outputs, blend, narrow, ramp, softplus};
use crate::gmm::rupture::Event;
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Validity};

coefficients!(TABLE: Row = "boore_2014.csv", [
    e1, e2, e3, e4, e5, e6, mh, c1, c2, c3, h, c, vc, f4, f5, r1, r2, dphi_r, dphi_v, phi1, phi2, tau1, tau2,
]);

pub(super) const MODEL: CatalogueEntry = CatalogueEntry {
    name: "BooreEtAl2014",
    citation: "Boore, Stewart, Seyhan and Atkinson (2014), Earthquake Spectra 30(3), 1057-1085",
    setting: ACTIVE_CRUST,
    needs: Needs::of(&[Input::Rjb, Input::Rake, Input::Vs30]),
    validity: Validity::UNBOUNDED.with_magnitudes(3.0, 8.5).with_max_distance_km(400.0).with_vs30(150.0, 1500.0),
    tables: &[&TABLE],
    kinks: |measure| Some(vec![4.5, 5.5, TABLE.at(measure)?.mh]),
    predict,
};

fn predict(scenario: &Scenario<'_>, outputs: Outputs<'_>) -> Option<()> {
    let (c, event, vs30) = (TABLE.at(scenario.measure)?, scenario.event, scenario.site.vs30()?);
    let motion = c.on_rock(event, c.c * (vs30.min(c.vc) / 760.0).ln());
    let f2 = if vs30 < 760.0 { c.f4 * ((c.f5 * (vs30 - 360.0)).exp() - (c.f5 * 400.0).exp()) } else { 0.0 };
    let scatter = c.scatter(event.magnitude, vs30);
    if f2 == 0.0 {
        outputs.fill(
            [scenario.distances.rjb()],
            #[inline(always)]
            move |[rjb]| (motion.at(rjb), scatter.at(rjb)),
        );
    } else {
        // The nonlinear site term is f₂ ln(1 + PGA / 0.1 g).
        let (f2, strength) = (f2 as f32, TABLE.at(Measure::Pga)?.on_rock(event, -0.1f64.ln()));
        outputs.fill_in_stages(
            [scenario.distances.rjb()],
            #[inline(always)]
            move |[rjb]| [motion.at(rjb), strength.at(rjb), scatter.at(rjb)],
            #[inline(always)]
            move |[ln_rock, ln_strength, sigma]| (f2.mul_add(softplus(ln_strength), ln_rock), sigma),
        );
    }
    Some(())
}

impl Row {
    fn on_rock(&self, event: Event, ln_factor: f64) -> Rock {
        let (m, excess) = (event.magnitude, event.magnitude - self.mh);
        let scaling = excess * if excess <= 0.0 { self.e4 + self.e5 * excess } else { self.e6 };
        let style = by_style(event.rake_deg, 30.0, [self.e1, self.e2, self.e3]);
        Rock::new(style + scaling + ln_factor, self.c1 + self.c2 * (m - 4.5), self.c3, self.h)
    }

    fn scatter(&self, m: f64, vs30: f64) -> Scatter {
        let size = ramp(m, 4.5, 5.5);
        let softness = if vs30 < 300.0 { ((300.0 / vs30).ln() / (300f64 / 225.0).ln()).min(1.0) } else { 0.0 };
        Scatter(narrow([
            blend(self.tau1, self.tau2, size).powi(2),
            blend(self.phi1, self.phi2, size) - self.dphi_v * softness,
            self.dphi_r / (self.r2 / self.r1).ln(),
            1.0 / self.r1,
            self.r2 / self.r1,
        ]))
    }
}

/// φ grows with ln Rjb between R₁ and R₂.
#[derive(Clone, Copy)]
struct Scatter([f32; 5]);

impl Scatter {
    #[inline(always)]
    fn at(&self, rjb: f32) -> f32 {
        let [tau_squared, phi_near, phi_slope, per_r1, span] = self.0;
        let phi = phi_slope.mul_add(ln((rjb * per_r1).max(1.0).min(span)), phi_near);
        phi.mul_add(phi, tau_squared).sqrt()
    }
}
