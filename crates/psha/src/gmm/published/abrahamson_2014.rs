//! Abrahamson, Silva and Kamai (2014), of NGA-West2: the global model, for main shocks.

use vmath::single::ln;

use super::walling::Soil;
use super::{ACTIVE_CRUST, by_style};
use crate::gmm::catalogue::Scenario;
use crate::gmm::coefficients::coefficients;
use crate::gmm::kernel::{Outputs, blend, cos_dip, narrow, polyline, ramp};
use crate::gmm::rupture::Event;
use crate::gmm::{CatalogueEntry, Input, Measure, Needs, Rupture, Validity};

coefficients!(TABLE: Row = "abrahamson_2014.csv", [
    m1, vlin, b, c, a1, a2, a6, a8, a10, a12, a13, a15, a17, a43, a44, a45, a46, s1e, s2e, s1m, s2m, s3, s4,
]);

const N: f64 = 1.5;

pub(super) const MODEL: CatalogueEntry = CatalogueEntry {
    name: "AbrahamsonEtAl2014",
    citation: "Abrahamson, Silva and Kamai (2014), Earthquake Spectra 30(3), 1025-1055",
    setting: ACTIVE_CRUST,
    needs: Needs::of(&[Input::Rrup, Input::Rx, Input::Ry0, Input::Rake, Input::Dip, Input::Ztor, Input::Width])
        .union(Needs::of(&[Input::Vs30, Input::Vs30Measured, Input::Z1pt0])),
    validity: Validity::UNBOUNDED.with_magnitudes(3.0, 8.5).with_max_distance_km(300.0).with_vs30(180.0, f64::INFINITY),
    tables: &[&TABLE],
    kinks: |measure| Some(vec![4.0, 5.0, 5.5, 6.0, 6.5, 7.0, TABLE.at(measure)?.m1]),
    predict,
};

fn predict(scenario: &Scenario<'_>, outputs: Outputs<'_>) -> Option<()> {
    let (c, event, site) = (TABLE.at(scenario.measure)?, scenario.event, scenario.site);
    let (m, vs30) = (event.magnitude, site.vs30()?);

    // Ground stiffer than V₁ amplifies no less. The soil responds to the same measure at a Vs30 of 1,180 m/s.
    let v1 = match scenario.measure {
        Measure::Sa(3.0..) => 800.0,
        Measure::Sa(period_s @ 0.5..) => 1500.0 * (period_s / 0.5).powf(-0.35),
        _ => 1500.0,
    };
    let soil = Soil::new(vs30 < c.vlin, vs30.min(v1) / c.vlin, [c.a10, c.b, c.c, N]);
    let [half_spreading, h_squared, anelastic, rock, basin] = narrow([
        0.5 * (c.a2 + 0.275 * (m.max(5.0) - c.m1)),
        blend(1.0, 4.5, ramp(m, 4.0, 5.0)).powi(2),
        c.a17,
        (c.a10 + c.b * N) * (v1.min(1180.0) / c.vlin).ln(),
        site.z1pt0_m().map_or(0.0, |z1pt0_m| c.basin(vs30, z1pt0_m)),
    ]);
    let (source, wall) = (c.source(event), HangingWall::new(m, c.a13));
    let outputs = outputs.with_terms(
        #[inline(always)]
        move |rupture| {
            let [peak, per_breadth] = wall.terms(rupture);
            [source + c.a15 * 0.05 * rupture.ztor_km().min(20.0), peak, per_breadth]
        },
    );

    let (small, large) = if site.vs30_measured() == Some(true) { (c.s1m, c.s2m) } else { (c.s1e, c.s2e) };
    let (phi, tau) = (blend(small, large, ramp(m, 4.0, 6.0)), blend(c.s3, c.s4, ramp(m, 5.0, 7.0)));
    // The site's own scatter, 0.4, is not scaled by the soil's response. It cannot exceed the whole.
    let phi_site = if phi < 0.4 { 0.99 * phi } else { 0.4 };
    let [rock_variance, site_variance] = narrow([tau * tau + phi * phi - phi_site * phi_site, phi_site * phi_site]);
    outputs.fill_in_stages(
        [scenario.distances.rrup(), scenario.distances.rx(), scenario.distances.ry0()],
        #[inline(always)]
        move |[rrup, rx, ry0], [source, peak, per_breadth]| {
            let wall = HangingWall::at([peak, per_breadth], rx, ry0);
            [source + half_spreading * ln(rrup * rrup + h_squared) + anelastic * rrup + wall]
        },
        #[inline(always)]
        move |[motion]| {
            let (amplification, slope) = soil.at(motion + rock);
            (motion + amplification + basin, ((1.0 + slope) * (1.0 + slope) * rock_variance + site_variance).sqrt())
        },
    );
    Some(())
}

impl Row {
    fn source(&self, event: Event) -> f64 {
        let (m, moderate) = (event.magnitude, event.magnitude.max(5.0));
        let slope = if m < self.m1 { -0.1 } else { -0.41 };
        let scaling = slope * (moderate - self.m1) + self.a8 * (8.5 - moderate).powi(2) + self.a6 * (m - moderate);
        let style = by_style(event.rake_deg, 30.0, [0.0, self.a12, 0.0]) * ramp(m, 4.0, 5.0);
        self.a1 + scaling + style
    }

    fn basin(&self, vs30: f64, z1pt0_m: f64) -> f64 {
        let knee = 610f64.powi(4);
        let usual_m = ((vs30.powi(4) + knee) / (1360f64.powi(4) + knee)).powf(-7.67 / 4.0);
        let slope = polyline(vs30, [(150.0, self.a43), (250.0, self.a44), (400.0, self.a45), (700.0, self.a46)]);
        slope * ((z1pt0_m + 10.0) / (usual_m + 10.0)).ln()
    }
}

/// The hanging-wall term for each degree from the vertical, of a rupture that reaches the surface.
#[derive(Clone, Copy)]
struct HangingWall(f64);

impl HangingWall {
    fn new(m: f64, a13: f64) -> Self {
        let excess = m - 6.5;
        let by_magnitude = if excess <= -1.0 { 0.0 } else { 1.0 + 0.2 * excess - 0.8 * excess.min(0.0).powi(2) };
        Self(a13 * by_magnitude / 45.0)
    }

    /// The greatest value, and the reciprocal of the rupture's breadth on the map.
    #[inline(always)]
    fn terms(&self, rupture: &Rupture) -> [f64; 2] {
        let by_dip = 90.0 - rupture.dip_deg().max(30.0);
        let by_depth = (1.0 - (0.1 * rupture.ztor_km()).powi(2)).max(0.0);
        [self.0 * by_dip * by_depth, 1.0 / (rupture.width_km() * cos_dip(rupture)).max(1e-9)]
    }

    /// Greatest above the bottom edge, gone at three times that Rx, and fading over 5 km outside a 20° wedge.
    #[inline(always)]
    fn at([peak, per_breadth]: [f32; 2], rx: f32, ry0: f32) -> f32 {
        const TAN_20_DEG: f32 = 0.36397022;
        let x = rx * per_breadth;
        let across = if x < 1.0 { 0.25 + x * (1.5 - 0.75 * x) } else { (1.5 - 0.5 * x).max(0.0) };
        let along = (1.0 - 0.2 * (ry0 - rx * TAN_20_DEG)).clamp(0.0, 1.0);
        if rx > 0.0 { peak * across * along } else { 0.0 }
    }
}
