//! FACADE: signatures are final, bodies follow. Copy this file and gauss.rs to compile against; the lead's version replaces them.

pub(crate) mod gauss;

use std::ops::Range;
use std::sync::Arc;

use crate::gmm::{Distances, GroundMotionModel, Measure};
use crate::{Error, Magnitudes, MaximumDistance, Site, Source};

/// Sources that share ground-motion models and limits: one tectonic region.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// Each model with its weight. Weights only steer error control; rates come back for each model.
    pub(crate) models: Vec<(f64, Arc<dyn GroundMotionModel>)>,
    pub(crate) maximum_distance: MaximumDistance,
    /// Passed to `Magnitudes::nodes`.
    pub(crate) minimum_magnitude: f64,
    pub(crate) groups: Vec<Group>,
}

/// Sources whose rates come back summed. Fewer groups run faster. The weights are each variant's probability in the
/// whole logic tree; they steer error control, and scale the rates given to `visit`.
#[derive(Clone, Debug)]
pub(crate) enum Group {
    /// Any number of sources with their own magnitudes: one variant.
    Fixed { weight: f64, sources: Vec<Arc<Source>> },
    /// One source, with a variant for each of these magnitude distributions.
    Varied { source: Arc<Source>, variants: Vec<(f64, Magnitudes)> },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// In standard deviations; zero leaves only the median.
    pub(crate) truncation: Option<f64>,
    pub(crate) tolerance: f64,
    /// One runs everything on the caller's thread.
    pub(crate) threads: usize,
}

/// One site's annual rates of exceedance.
#[derive(Clone, Debug)]
pub(crate) struct Rates {
    /// Rows as long as all the measures' levels together, numbered by `Engine::row`. Finite, not negative, and not
    /// increasing with the level.
    pub(crate) values: Vec<f64>,
    /// The estimated relative error, where refinement stopped short of the tolerance.
    pub(crate) shortfall: Option<f64>,
}

/// Quadrature nodes of one rupture of one source, under one ground-motion model.
#[derive(Debug)]
pub(crate) struct Batch<'a> {
    pub(crate) region: usize,
    pub(crate) group: usize,
    pub(crate) source: &'a Source,
    pub(crate) model: usize,
    pub(crate) magnitude: f64,
    /// Annual rate of occurrence at each node, times the weights of the model and of the variants.
    pub(crate) rates: &'a [f64],
    pub(crate) distances: Distances<'a>,
    pub(crate) ln_median: &'a [f64],
    pub(crate) sigma: &'a [f64],
}

/// Where `visit` splits its quadrature, so that each node stands for ruptures of one bin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cuts<'a> {
    pub(crate) magnitudes: &'a [f64],
    /// Picks the distance that `distances_km` cuts, such as `|d| d.rrup()`.
    pub(crate) distance: for<'b> fn(&Distances<'b>) -> &'b [f64],
    pub(crate) distances_km: &'a [f64],
}

/// The hazard integrals of a job. `Sync`. The caller has already checked measures and site parameters against each
/// model, that sources and sites use one kind of coordinates, and that `Place::Shape` in space meets only models that
/// need no more than Rrup, Rhypo, magnitude, rake and dip (and a level `Place::Shape` with a dip other than 90 meets none that needs Rx).
#[derive(Debug)]
pub(crate) struct Engine {}

impl Engine {
    /// Plans the work, cheaply. Levels are positive and ascending.
    pub(crate) fn new(
        regions: Vec<Region>,
        levels: Vec<(Measure, Vec<f64>)>,
        sites: Arc<[Site]>,
        options: Options,
    ) -> Result<Self, Error> {
        unimplemented!()
    }

    /// The row of `Rates::values` for this variant and model. Rows run by region, group, variant and model, the last fastest.
    pub(crate) fn row(&self, region: usize, group: usize, variant: usize, model: usize) -> usize {
        unimplemented!()
    }

    /// Computes the sites of `range` and passes each one's rates to `reduce`, on the engine's threads. Results are in site order.
    pub(crate) fn map<T: Send>(
        &self,
        range: Range<usize>,
        reduce: impl Fn(usize, &Rates) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        unimplemented!()
    }

    /// Runs `work` for each index on the engine's threads, in order of results.
    pub(crate) fn each<T: Send>(
        &self,
        range: Range<usize>,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        unimplemented!()
    }

    /// One site's rates at other levels (any measures that the models support; ascending; may be empty). May be called
    /// inside `map` or `each`. With `apart`, the tolerance holds for each group by itself rather than for their sum.
    pub(crate) fn rates_at(&self, site: usize, levels: &[(Measure, Vec<f64>)], apart: bool) -> Result<Rates, Error> {
        unimplemented!()
    }

    /// Shows `visitor` every quadrature node within the maximum distance of a site, on the caller's thread in a fixed
    /// order, on a rule fine enough that the sum of rate times exceedance meets the tolerance.
    pub(crate) fn visit(
        &self,
        site: usize,
        measure: Measure,
        cuts: Cuts<'_>,
        visitor: &mut dyn FnMut(&Batch<'_>),
    ) -> Result<(), Error> {
        unimplemented!()
    }

    /// A site's rough cost, in about microseconds of one core. Cheap.
    pub(crate) fn cost(&self, site: usize) -> f64 {
        unimplemented!()
    }

    /// The rough cost of `rates_at` with a few levels, in the same unit.
    pub(crate) fn cost_at(&self, site: usize) -> f64 {
        unimplemented!()
    }
}
