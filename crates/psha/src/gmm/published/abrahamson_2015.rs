//! Abrahamson, Gregor and Addo (2016), the BC Hydro model for subduction zones, with its central magnitude breaks.

use vmath::single::ln;

use super::walling::Soil;
use super::{INTERFACE, SLAB};
use crate::gmm::catalogue::Scenario;
use crate::gmm::coefficients::coefficients;
use crate::gmm::kernel::{Outputs, narrow};
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Rupture, Validity};

coefficients!(TABLE: Row = "abrahamson_2015.csv", [
    vlin, b, theta1, theta2, theta6, theta7, theta8, theta10, theta11, theta12, theta13, theta14, theta15, theta16,
    sigma,
]);
coefficients!(INTERFACE_BREAK: Break = "abrahamson_2015_break.csv", [delta_c1]);

/// Magnitude scaling breaks at C₁ + ΔC₁.
const C1: f64 = 7.8;
const SLAB_DELTA_C1: f64 = -0.3;

const N: f64 = 1.18;

pub(super) const INTERFACE_MODEL: CatalogueEntry = CatalogueEntry {
    name: "AbrahamsonEtAl2015SInter",
    citation: "Abrahamson, Gregor and Addo (2016), Earthquake Spectra 32(1), 23-44",
    setting: INTERFACE,
    needs: Needs::of(&[Input::Rrup, Input::Vs30, Input::Backarc]),
    validity: Validity::UNBOUNDED.with_magnitudes(6.0, 9.0).with_max_distance_km(300.0),
    tables: &[&TABLE, &INTERFACE_BREAK],
    kinks: |measure| {
        Some(vec![C1 + INTERFACE_BREAK.at(measure)?.delta_c1, C1 + INTERFACE_BREAK.at(Measure::Pga)?.delta_c1])
    },
    predict: |scenario, outputs| predict(scenario, outputs, scenario.distances.rrup(), interface),
};

pub(super) const SLAB_MODEL: CatalogueEntry = CatalogueEntry {
    name: "AbrahamsonEtAl2015SSlab",
    setting: SLAB,
    needs: Needs::of(&[Input::Rhypo, Input::HypocentreDepth, Input::Vs30, Input::Backarc]),
    validity: Validity::UNBOUNDED.with_magnitudes(5.0, 8.0).with_max_distance_km(300.0),
    kinks: |_| Some(vec![C1 + SLAB_DELTA_C1]),
    predict: |scenario, outputs| predict(scenario, outputs, scenario.distances.rhypo(), slab),
    ..INTERFACE_MODEL
};

/// What differs between the interface and the slab.
struct Setting {
    delta_c1: f64,
    source: f64,
    /// The growth of the source term with depth.
    per_km: f64,
    spreading: f64,
    /// a, b and R₀ in the back-arc term a + b ln(max(R, R₀)/40).
    backarc: [f64; 3],
}

fn interface(c: &Row, measure: Measure) -> Option<Setting> {
    let delta_c1 = INTERFACE_BREAK.at(measure)?.delta_c1;
    Some(Setting { delta_c1, source: 0.0, per_km: 0.0, spreading: 0.0, backarc: [c.theta15, c.theta16, 100.0] })
}

fn slab(c: &Row, _: Measure) -> Option<Setting> {
    let (per_km, backarc) = (c.theta11, [c.theta7, c.theta8, 85.0]);
    Some(Setting { delta_c1: SLAB_DELTA_C1, source: c.theta10, per_km, spreading: c.theta14, backarc })
}

fn predict(
    scenario: &Scenario<'_>,
    outputs: Outputs<'_>,
    distances: &[f64],
    setting: fn(&Row, Measure) -> Option<Setting>,
) -> Option<()> {
    let (m, vs30) = (scenario.event.magnitude, scenario.site.vs30()?);
    let backarc = scenario.site.backarc() == Some(true);
    let (c, c_pga) = (TABLE.at(scenario.measure)?, TABLE.at(Measure::Pga)?);
    let pga_setting = setting(&c_pga, Measure::Pga)?;
    let (source, motion) = c.motion(m, &setting(&c, scenario.measure)?, backarc, 0.0);
    // The soil responds to the PGA at a Vs30 of 1,000 m/s.
    let (pga_source, pga) =
        c_pga.motion(m, &pga_setting, backarc, (c_pga.theta12 + c_pga.b * N) * (1000.0 / c_pga.vlin).ln());
    let soil = Soil::new(vs30 < c.vlin, vs30.min(1000.0) / c.vlin, [c.theta12, c.b, 1.88, N]);
    let [near_km, arc_km, sigma] = narrow([10.0 * (0.4 * (m - 6.0)).exp(), pga_setting.backarc[2], c.sigma]);
    let outputs = outputs.with_terms(
        #[inline(always)]
        move |rupture| [source.at(rupture), pga_source.at(rupture)],
    );
    outputs.fill_in_stages(
        [distances],
        #[inline(always)]
        move |[r], [source, pga_source]| {
            let terms = [ln(r + near_km), r, ln(r.max(arc_km) * (1.0 / 40.0))];
            [motion.at(source, terms), pga.at(pga_source, terms)]
        },
        #[inline(always)]
        move |[ln_rock, ln_pga]| (ln_rock + soil.at(ln_pga).0, sigma),
    );
    Some(())
}

impl Row {
    fn motion(&self, m: f64, setting: &Setting, backarc: bool, ln_factor: f64) -> (Source, Path) {
        let scaling = 0.9 * (m - C1).min(setting.delta_c1) + self.theta13 * (10.0 - m).powi(2);
        let [arc_constant, arc_slope, _] = if backarc { setting.backarc } else { [0.0; 3] };
        let source = self.theta1 + scaling + setting.source + arc_constant + ln_factor;
        let path = Path(narrow([self.theta2 + setting.spreading + 0.1 * (m - C1), self.theta6, arc_slope]));
        (Source { at_60_km: source, per_km: setting.per_km }, path)
    }
}

#[derive(Clone, Copy)]
struct Source {
    at_60_km: f64,
    per_km: f64,
}

impl Source {
    #[inline(always)]
    fn at(&self, rupture: &Rupture) -> f64 {
        let by_depth = self.per_km * (rupture.hypocentre_depth_km().min(120.0) - 60.0);
        // The interface does not need the depth, which may then be anything.
        self.at_60_km + if self.per_km == 0.0 { 0.0 } else { by_depth }
    }
}

/// The coefficients of spreading, anelastic and back-arc attenuation.
#[derive(Clone, Copy)]
struct Path([f32; 3]);

impl Path {
    #[inline(always)]
    fn at(&self, source: f32, terms: [f32; 3]) -> f32 {
        let [spreading, anelastic, backarc] = self.0;
        source + spreading * terms[0] + anelastic * terms[1] + backarc * terms[2]
    }
}
