//! Shows a caller the direct path's nodes one block at a time, for disaggregation.

use crate::engine::direct::sampler::{Request, Sampler};
use crate::engine::direct::{EVERYWHERE, Part, Task, first_fineness};
use crate::engine::exceedance::targets::Prediction;
use crate::engine::plan::{Body, PlannedSource};
use crate::gmm::{Distances, Measure};
use crate::numeric::lanes::LANES;
use crate::{Error, Source};

/// The visitor cannot ask for a finer rule, so it gets one that the direct path seldom has to go beyond.
const FINENESS: f64 = 3.0;

/// Quadrature nodes of one rupture of one source, under one ground-motion model.
#[derive(Debug)]
pub(crate) struct Batch<'a> {
    pub(crate) source: &'a Source,
    pub(crate) magnitude: f64,
    /// Annual rate of occurrence at each node, times the weights of the model and of the variants.
    pub(crate) rates: &'a [f64],
    pub(crate) distances: Distances<'a>,
    pub(crate) ln_median: &'a [f64],
    pub(crate) sigma: &'a [f64],
}

/// Where quadrature is split, so that each node stands for ruptures of one bin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cuts<'a> {
    pub(crate) magnitudes: &'a [f64],
    /// Picks the distance that `distances_km` cuts, such as `|d| d.rrup()`.
    pub(crate) distance: for<'b> fn(&Distances<'b>) -> &'b [f64],
    /// Ascending.
    pub(crate) distances_km: &'a [f64],
}

/// The task's plan must keep point sources apart.
pub(crate) fn visit(
    task: &Task<'_>,
    planned: &PlannedSource,
    measure: Measure,
    cuts: &Cuts<'_>,
    visitor: &mut dyn FnMut(&Batch<'_>),
) -> Result<(), Error> {
    let region = &task.plan.regions[planned.region];
    let (source, fineness) = match &planned.body {
        Body::Points(points) => (&points[0].source, 1.0),
        Body::Zone(source, _) if !planned.ruptures.isotropic => (source, FINENESS),
        // One dimension is cheap.
        Body::Zone(source, _) | Body::Shape(source, _) => (source, 2.0 * FINENESS),
    };
    let part = Part { source: planned, range_km: EVERYWHERE };
    let request = Request { cuts: Some(cuts), ..task.request(part, fineness * first_fineness(task.tolerance)) };
    let (mut prediction, mut rates) = (Prediction::default(), Vec::new());
    Sampler::default().run(&request, &mut |member, nodes| {
        let (rupture, count) = (&region.kinds[member.kind].rupture, nodes.len());
        for (index, model) in region.models.iter().enumerate() {
            let padded = nodes.distances(count.next_multiple_of(LANES));
            prediction.run((model.as_ref(), measure), rupture, task.frame.site.conditions(), &padded)?;
            let weights = task.plan.row_weights[planned.first_row + index..].iter().step_by(region.models.len());
            let rate: f64 =
                planned.rates(member.magnitude).iter().zip(weights).map(|(rate, weight)| rate * weight).sum();
            rates.clear();
            rates.extend(nodes.weights(count).iter().map(|weight| rate * weight));
            visitor(&Batch {
                source,
                magnitude: rupture.magnitude(),
                rates: &rates,
                distances: nodes.distances(count),
                ln_median: &prediction.ln_median[..count],
                sigma: &prediction.sigma[..count],
            });
        }
        Ok(())
    })
}
