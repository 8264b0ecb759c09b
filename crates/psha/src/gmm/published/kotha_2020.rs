//! Kotha, Weatherill, Bindi and Cotton (2020), as Weatherill, Kotha and Cotton (2020) adapted it for the European
//! hazard model ESHM20: the central branch, with the scatter of Al Atik (2015) between events.

use vmath::single::ln;

use super::{ACTIVE_CRUST, ln_unit_from_cm};
use crate::gmm::catalogue::Scenario;
use crate::gmm::coefficients::coefficients;
use crate::gmm::kernel::{Outputs, blend, narrow, polyline, ramp};
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Validity};

coefficients!(TABLE: Row = "kotha_2020.csv", [
    e1, b1, b2, b3, c1, c2, c3, d0_measured, d1_measured, phi_measured, d0_inferred, d1_inferred, phi_inferred,
]);
coefficients!(PHI: SingleStation = "kotha_2020_phi.csv", [small, large]);
coefficients!(REGIONS: Anelastic = "kotha_2020_regions.csv", [region_1, region_2, region_3, region_4, region_5]);

/// Attenuation regions are numbered from 1, and 0 is the default for all Europe.
pub(in crate::gmm) const LAST_REGION: u32 = 5;

const HINGE: f64 = 5.7;

pub(super) const MODEL: CatalogueEntry = CatalogueEntry {
    name: "KothaEtAl2020ESHM20",
    citation: "Kotha, Weatherill, Bindi and Cotton (2020), Bulletin of Earthquake Engineering 18, 4091-4125; \
               Weatherill, Kotha and Cotton (2020), the same volume, 5087-5117",
    setting: ACTIVE_CRUST,
    needs: Needs::of(&[Input::Rjb, Input::HypocentreDepth, Input::Vs30, Input::Vs30Measured, Input::Region]),
    validity: Validity::UNBOUNDED.with_magnitudes(3.0, 7.4).with_max_distance_km(545.0),
    tables: &[&TABLE, &PHI],
    kinks: |_| Some(vec![4.5, 5.0, 5.5, HINGE, 6.5]),
    predict,
};

fn predict(scenario: &Scenario<'_>, outputs: Outputs<'_>) -> Option<()> {
    let (measure, site, m) = (scenario.measure, scenario.site, scenario.event.magnitude);
    let (c, phi) = (TABLE.at(measure)?, PHI.at(measure)?);
    let c3 = match site.region() {
        // PGV has no regional coefficients.
        Some(region @ 1..) if measure != Measure::Pgv => {
            let c3 = REGIONS.at(measure)?;
            *[c3.region_1, c3.region_2, c3.region_3, c3.region_4, c3.region_5].get(region as usize - 1)?
        }
        _ => c.c3,
    };
    let [d0, d1, phi_site] = if site.vs30_measured() == Some(true) {
        [c.d0_measured, c.d1_measured, c.phi_measured]
    } else {
        [c.d0_inferred, c.d1_inferred, c.phi_inferred]
    };
    let excess = m - HINGE;
    let scaling = excess * if excess <= 0.0 { c.b1 + c.b2 * excess } else { c.b3 };
    let source = c.e1 + scaling + d0 + d1 * site.vs30()?.min(1100.0).ln() + ln_unit_from_cm(measure);

    let tau = if measure == Measure::Pgv { [0.3733, 0.3639, 0.3434, 0.3236] } else { [0.4518, 0.427, 0.3863, 0.3508] };
    let tau = polyline(m, [(4.5, tau[0]), (5.0, tau[1]), (5.5, tau[2]), (6.5, tau[3])]);
    let variance = tau * tau + blend(phi.small, phi.large, ramp(m, 5.0, 6.5)).powi(2) + phi_site * phi_site;

    // Attenuation is relative to an Rjb of 30 km.
    let (half_spreading, anelastic) = (0.5 * (c.c1 + c.c2 * (m - 4.5)), c3 / 100.0);
    let class = |h_km: f64| {
        let reference_squared = 900.0 + h_km * h_km;
        [source - half_spreading * reference_squared.ln() - anelastic * reference_squared.sqrt(), h_km * h_km]
    };
    let [shallow, middle, deep] = [class(4.0), class(8.0), class(12.0)];
    let outputs = outputs.with_terms(
        #[inline(always)]
        move |rupture| {
            let depth_km = rupture.hypocentre_depth_km();
            if depth_km <= 10.0 {
                shallow
            } else if depth_km <= 20.0 {
                middle
            } else {
                deep
            }
        },
    );
    let [half_spreading, anelastic, sigma] = narrow([half_spreading, anelastic, variance.sqrt()]);
    outputs.fill(
        [scenario.distances.rjb()],
        #[inline(always)]
        move |[rjb], [source, h_squared]| {
            let r_squared = rjb * rjb + h_squared;
            (source + half_spreading * ln(r_squared) + anelastic * r_squared.sqrt(), sigma)
        },
    );
    Some(())
}
