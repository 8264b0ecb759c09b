//! Rough costs of a site, in microseconds of one core. They balance shards and choose among ways to solve for levels.

use super::job::Job;
use crate::engine::plan::path::{Path, Sharing};

/// A node's ground motion under one model and measure, and its exceedance of one level.
const PREDICTION: f64 = 3e-3;
const EXCEEDANCE: f64 = 2e-4;
/// A zone's moments, and each of its vertices.
const MOMENTS: f64 = 8.0;
const VERTEX: f64 = 0.05;
/// Each byte of its table.
const TABLE: f64 = 2e-6;
/// The same for points, of which the nearest also take the direct path.
const POINTS_TABLE: f64 = 1e-5;

/// The cost of a site with this many measures and levels.
pub(crate) fn of_site(job: &Job, site: usize, sharing: Sharing, (measures, levels): (usize, usize)) -> f64 {
    let frame = job.frame(site);
    let cost = |index: usize| {
        let (source, ruptures) = (&job.plan.sources[index], &job.plan.sources[index].ruptures);
        let models = job.plan.regions[source.region].models.len();
        let node = models as f64 * (PREDICTION * measures as f64 + EXCEEDANCE * levels as f64);
        let each = |nodes: usize| (nodes * ruptures.members.len()) as f64 * node;
        let moments = source.geometry.outline().map_or(1.0, |outline| MOMENTS + VERTEX * outline.vertices() as f64);
        let strikes = ruptures.mechanisms.iter().map(|mechanism| mechanism.strikes.len()).max().unwrap_or(1);
        moments
            + match job.choose(index, &frame, Some(sharing)).0 {
                Path::Tables if job.layouts[index].is_some() => each(16) + POINTS_TABLE * job.table_bytes[index] as f64,
                Path::Tables => TABLE * job.table_bytes[index] as f64,
                // Neighbouring zones mostly share their nodes.
                Path::Rings => each(if ruptures.isotropic { 100 } else { 250 }),
                Path::Direct => each(strikes * source.geometry.node_count(ruptures.isotropic)),
            }
    };
    5.0 + job.near(&frame).into_iter().map(cost).sum::<f64>()
}
