//! Rough costs of a site, in microseconds of one core. They balance shards and choose among ways to solve for levels.

use super::Engine;
use super::plan::Body;
use super::sampler::Spot;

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
        let (stop, work) = (window.stop(site), (self.targets.measures.len(), self.targets.width()));
        let zones = match window.is_tabled(site) {
            true => stop.zones.iter().map(|&zone| self.moments(zone) + TABLE * self.table_bytes[zone] as f64).sum(),
            false => self.untabled(site, &stop.zones, work),
        };
        5.0 + zones + self.untabled(site, &stop.others, work)
    }

    /// The cost of [`rates_at`](Self::rates_at) with a few levels of one measure.
    pub(crate) fn cost_at(&self, site: usize) -> f64 {
        5.0 + self.untabled(site, &self.reach.near(&self.plan.emitters, &Spot::new(&self.sites[site])), (1, 4))
    }

    fn untabled(&self, site: usize, emitters: &[usize], (measures, levels): (usize, usize)) -> f64 {
        let spot = Spot::new(&self.sites[site]);
        let cost = |&index: &usize| {
            let emitter = &self.plan.emitters[index];
            let (ruptures, classes) = (emitter.recipe.ruptures, emitter.recipe.classes().count());
            let nodes = match &emitter.body {
                Body::Points(points) => ruptures * points.len(),
                _ if emitter.recipe.round => 100 * classes,
                // Neighbouring zones mostly share their nodes.
                _ if self.expansion.serves(index, &spot) => 250 * classes,
                _ => 10_000 * ruptures,
            };
            let models = self.plan.regions[emitter.region].models.len();
            let node = models as f64 * (PREDICTION * measures as f64 + EXCEEDANCE * levels as f64);
            self.moments(index) + nodes as f64 * node
        };
        emitters.iter().map(cost).sum()
    }

    fn moments(&self, emitter: usize) -> f64 {
        match &self.plan.emitters[emitter].body {
            Body::Zone(_, outline) => MOMENTS + VERTEX * outline.vertices() as f64,
            Body::Points(_) | Body::Shape(..) => 1.0,
        }
    }
}
