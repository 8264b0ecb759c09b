//! Boore, Stewart, Seyhan and Atkinson (2014), of NGA-West2: the global model, without its optional basin term.

use vmath::single::ln;

use super::boore_atkinson_2008::Rock;
use super::{ACTIVE_CRUST, by_style};
use crate::gmm::catalogue::Scenario;
use crate::gmm::coefficients::coefficients;
use crate::gmm::kernel::{Outputs, blend, narrow, ramp, softplus};
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Rupture, Validity};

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
    let (c, rupture, vs30) = (TABLE.at(scenario.measure)?, scenario.rupture, scenario.site.vs30()?);
    let motion = c.on_rock(rupture, c.c * (vs30.min(c.vc) / 760.0).ln());
    // The nonlinear site term is f₂ ln(1 + PGA / 0.1 g).
    let strength = TABLE.at(Measure::Pga)?.on_rock(rupture, -0.1f64.ln());
    let f2 = if vs30 < 760.0 { c.f4 * ((c.f5 * (vs30 - 360.0)).exp() - (c.f5 * 400.0).exp()) } else { 0.0 };

    let size = ramp(rupture.magnitude(), 4.5, 5.5);
    let softness = if vs30 < 300.0 { ((300.0 / vs30).ln() / (300f64 / 225.0).ln()).min(1.0) } else { 0.0 };
    let [f2, tau_squared, phi_near, phi_slope, r1, r2, per_r1] = narrow([
        f2,
        blend(c.tau1, c.tau2, size).powi(2),
        blend(c.phi1, c.phi2, size) - c.dphi_v * softness,
        c.dphi_r / (c.r2 / c.r1).ln(),
        c.r1,
        c.r2,
        1.0 / c.r1,
    ]);
    outputs.fill(
        [scenario.distances.rjb()],
        #[inline(always)]
        move |[rjb]| {
            let phi = phi_slope.mul_add(ln(rjb.max(r1).min(r2) * per_r1), phi_near);
            (f2.mul_add(softplus(strength.at(rjb)), motion.at(rjb)), phi.mul_add(phi, tau_squared).sqrt())
        },
    );
    Some(())
}

impl Row {
    fn on_rock(&self, rupture: &Rupture, ln_factor: f64) -> Rock {
        let (m, excess) = (rupture.magnitude(), rupture.magnitude() - self.mh);
        let scaling = excess * if excess <= 0.0 { self.e4 + self.e5 * excess } else { self.e6 };
        let style = by_style(rupture.rake_deg(), 30.0, [self.e1, self.e2, self.e3]);
        Rock::new(style + scaling + ln_factor, self.c1 + self.c2 * (m - 4.5), self.c3, self.h)
    }
}
