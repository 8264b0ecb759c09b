//! Rough costs of a site, in microseconds of one core. They balance shards and choose among ways to solve for levels.

use crate::engine::Engine;
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::plan::Body;

/// A node's ground motion under one model and measure, and its exceedance of one level.
const PREDICTION: f64 = 3e-3;
const EXCEEDANCE: f64 = 2e-4;
/// A zone's moments, and each of its vertices.
const MOMENTS: f64 = 8.0;
const VERTEX: f64 = 0.05;
/// Each byte of its table.
const TABLE: f64 = 2e-6;

impl Engine {
    /// The cost of a site in [`map`](Self::map).
    pub(crate) fn cost(&self, site: usize) -> f64 {
        let Ok(window) = self.window(site) else { return 1.0 };
        let (route, work) = (window.route(site), (self.targets.measures.len(), self.targets.width()));
        let zones = match window.is_tabled(site) {
            true => route.zones.iter().map(|&zone| self.moments(zone) + TABLE * self.table_bytes[zone] as f64).sum(),
            false => self.untabled(site, &route.zones, work),
        };
        5.0 + zones + self.untabled(site, &route.others, work)
    }

    /// The cost of [`rates_at`](Self::rates_at) with a few levels of one measure.
    pub(crate) fn cost_at(&self, site: usize) -> f64 {
        5.0 + self.untabled(site, &self.reach.near(&self.plan.sources, &SiteFrame::new(&self.sites[site])), (1, 4))
    }

    fn untabled(&self, site: usize, sources: &[usize], (measures, levels): (usize, usize)) -> f64 {
        let frame = SiteFrame::new(&self.sites[site]);
        let cost = |&index: &usize| {
            let source = &self.plan.sources[index];
            let (ruptures, kinds) = (source.ruptures.count, source.ruptures.kinds().count());
            let nodes = match &source.body {
                Body::Points(points) => ruptures * points.len(),
                _ if source.ruptures.isotropic => 100 * kinds,
                // Neighbouring zones mostly share their nodes.
                _ if self.expansion.serves(index, &frame) => 250 * kinds,
                _ => 10_000 * ruptures,
            };
            let models = self.plan.regions[source.region].models.len();
            let node = models as f64 * (PREDICTION * measures as f64 + EXCEEDANCE * levels as f64);
            self.moments(index) + nodes as f64 * node
        };
        sources.iter().map(cost).sum()
    }

    fn moments(&self, source: usize) -> f64 {
        match &self.plan.sources[source].body {
            Body::Zone(_, outline) => MOMENTS + VERTEX * outline.vertices() as f64,
            Body::Points(_) | Body::Shape(..) => 1.0,
        }
    }
}
