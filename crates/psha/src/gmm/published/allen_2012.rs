//! Allen (2012), for rock in south-eastern Australia, with one model above a depth of 10 km and one from there down.

use std::f64::consts::LN_10;

use vmath::single::ln;

use super::{STABLE_CRUST, boore_2014, ln_unit_from_cm};
use crate::gmm::coefficients::coefficients;
use crate::gmm::form::{Equations, Scenario};
use crate::gmm::kernel::Outputs;
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Validity};

coefficients!(SHALLOW: Row = "allen_2012_shallow.csv", [c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, sigma]);
coefficients!(DEEP: Row = "allen_2012_deep.csv");

/// The least hypocentral depth of a deep earthquake.
const DEEP_KM: f64 = 10.0;

pub(super) const MODEL: CatalogueEntry = CatalogueEntry {
    name: "Allen2012",
    citation: "Allen (2012), Geoscience Australia Record 2012/69",
    setting: STABLE_CRUST,
    component: None,
    needs: Needs::of(&[Input::Rrup, Input::HypocentreDepth]),
    validity: Validity::UNBOUNDED.with_magnitudes(4.0, 7.5).with_max_distance_km(400.0),
    tables: &[&SHALLOW, &DEEP],
    equations: Equations::stepped(|_| None, &[DEEP_KM], predict),
};

pub(super) const SITE_MODEL: CatalogueEntry = CatalogueEntry {
    name: "Allen2012_SS14",
    needs: MODEL.needs.with(Input::Vs30),
    equations: Equations::stepped(
        |_| None,
        &[DEEP_KM],
        |scenario, outputs| boore_2014::amplify(scenario, outputs, 820.0, predict),
    ),
    ..MODEL
};

fn predict(scenario: &Scenario<'_>, outputs: Outputs<'_>) -> Option<()> {
    let (measure, m) = (scenario.measure, scenario.event.magnitude);
    let (shallow, deep) = (SHALLOW.at(measure)?.terms(measure, m), DEEP.at(measure)?.terms(measure, m));
    let outputs = outputs.with_terms(
        #[inline(always)]
        move |rupture| if rupture.hypocentre_depth_km() < DEEP_KM { shallow } else { deep },
    );
    outputs.fill(
        [scenario.distances.rrup()],
        #[inline(always)]
        move |[r], [source, half_near, h_squared, r1, middle, ln_r1, far, ln_r2, sigma]| {
            let (ln_r, direct) = (ln(r), r.min(r1));
            let beyond = middle * (ln_r - ln_r1).max(0.0) + far * (ln_r - ln_r2).max(0.0);
            (source + half_near * ln(direct * direct + h_squared) + beyond, sigma)
        },
    );
    Some(())
}

impl Row {
    /// Spreading has hinges at r₁ and r₂, which move with the magnitude.
    fn terms(&self, measure: Measure, m: f64) -> [f64; 9] {
        let excess = m - 4.0;
        let (r1, r2) = ((90.0 + self.c8 * excess).max(1.0), (150.0 + self.c11 * excess).max(1.0));
        [
            LN_10 * (self.c0 + excess * (self.c1 + self.c2 * excess)) + ln_unit_from_cm(measure),
            0.5 * (self.c3 + self.c4 * excess),
            (1.0 + self.c5 * excess).powi(2),
            r1,
            self.c6 + self.c7 * excess,
            r1.ln(),
            self.c9 + self.c10 * excess,
            r2.ln(),
            LN_10 * self.sigma,
        ]
    }
}
