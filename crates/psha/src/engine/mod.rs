//! The hazard integrals: each site's annual rates of exceedance, by source group and ground-motion model.
//!
//! docs/method.md derives both paths. The direct path integrates each rupture about each site. The ring path shares
//! work among zones and sites, and hands the direct path whatever it cannot do within the tolerance.

mod classes;
mod cost;
mod direct;
#[cfg(test)]
mod fixtures;
pub(crate) mod gauss;
mod lanes;
mod limit;
mod nodes;
mod normal;
mod outline;
mod plan;
mod radial;
mod rays;
mod reach;
mod rings;
mod route;
mod rupture;
mod sampler;
mod scatter;
mod shelf;
mod sphere;
mod sweep;
mod targets;
#[cfg(test)]
mod tests;
mod threads;
mod tiles;
mod visit;

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use self::direct::Task;
pub(crate) use self::plan::Roughness;
use self::plan::{Plan, Sampling};
use self::reach::Reach;
use self::rings::{Expansion, Table};
use self::route::Window;
use self::sampler::Spot;
use self::shelf::Shelf;
use self::sweep::Spares;
use self::targets::Targets;
use self::threads::Threads;
pub(crate) use self::visit::{Batch, Cuts};
use crate::gmm::{GroundMotionModel, Input, Measure, Needs};
use crate::{Error, Magnitudes, MaximumDistance, Site, Source};

/// So few sites take little time, and get more margin on the tolerance.
const FEW_SITES: usize = 20;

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
    /// Leaves out the ring path, so that it can be checked.
    pub(crate) direct_only: bool,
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

/// The hazard integrals of a job.
///
/// The caller has checked measures and site parameters against each model, that sources and sites use one kind of
/// coordinates, and that no model needs a distance that a source's shape cannot give.
#[derive(Debug)]
pub(crate) struct Engine {
    regions: Vec<Region>,
    plan: Plan,
    reach: Reach,
    targets: Targets,
    sites: Arc<[Site]>,
    options: Options,
    threads: Threads,
    /// What any model reads.
    needs: Needs,
    expansion: Expansion,
    /// Twice as fine, for the pieces that need it.
    finer: OnceLock<Expansion>,
    /// By emitter.
    table_bytes: Vec<usize>,
    shelf: Shelf,
    window: Mutex<Option<Arc<Window>>>,
    spares: Spares,
}

impl Engine {
    /// Plans the work, cheaply. Levels are positive and ascending.
    pub(crate) fn new(
        regions: Vec<Region>,
        levels: Vec<(Measure, Vec<f64>)>,
        sites: Arc<[Site]>,
        options: Options,
    ) -> Result<Self, Error> {
        let measures: Vec<Measure> = levels.iter().map(|(measure, _)| *measure).collect();
        let (tolerance, needs) = (options.tolerance, Needs::of(&[]));
        let plan = Plan::new(
            &regions,
            Sampling {
                measures: &measures,
                tolerance,
                truncation: options.truncation,
                magnitude_cuts: &[],
                needs,
                gather: true,
            },
        )?;
        let (reach, targets) = (Reach::new(&plan.emitters), Targets::new(&levels, options.truncation));
        let expansion = match options.direct_only {
            true => Expansion::none(&plan),
            false => Expansion::new(&plan, targets.scatter, tolerance, sites.len() <= FEW_SITES),
        };
        let table_bytes = (0..plan.emitters.len()).map(|i| Table::bytes(&expansion, &plan, &targets, i)).collect();
        let needs = plan.regions.iter().fold(needs, |needs, region| needs.union(region.needs));
        let (threads, (finer, shelf, window, spares)) = (Threads::new(options.threads), Default::default());
        Ok(Self {
            regions,
            plan,
            reach,
            targets,
            sites,
            options,
            threads,
            needs,
            expansion,
            finer,
            table_bytes,
            shelf,
            window,
            spares,
        })
    }

    /// The row of [`Rates::values`] for this variant and model. Rows run by region, group, variant and model.
    pub(crate) fn row(&self, region: usize, group: usize, variant: usize, model: usize) -> usize {
        let region = &self.plan.regions[region];
        region.first_rows[group] + variant * region.models.len() + model
    }

    /// Computes the sites of `range` and passes each one's rates to `reduce`, on the engine's threads.
    pub(crate) fn map<T: Send>(
        &self,
        range: Range<usize>,
        reduce: impl Fn(usize, &Rates) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let mut results = Vec::with_capacity(range.len());
        while results.len() < range.len() {
            let start = range.start + results.len();
            let window = self.window(start)?;
            self.sweep(&window, start..range.end.min(window.sites.end), &reduce, &mut results)?;
        }
        Ok(results)
    }

    /// Runs `work` for each index on the engine's threads.
    pub(crate) fn each<T: Send>(
        &self,
        range: Range<usize>,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.threads.each(range, work)
    }

    /// One site's rates at other levels, which are ascending. With `apart`, the tolerance holds for each group by
    /// itself rather than for their sum.
    pub(crate) fn rates_at(&self, site: usize, levels: &[(Measure, Vec<f64>)], apart: bool) -> Result<Rates, Error> {
        let near = self.reach.near(&self.plan.emitters, &Spot::new(&self.sites[site]));
        let targets = Targets::new(levels, self.options.truncation);
        self.spares.lend(|workspace| self.alone(site, &near, &targets, apart, workspace))
    }

    /// Shows `visitor` every quadrature node within the maximum distance of a site, on the caller's thread.
    pub(crate) fn visit(
        &self,
        site: usize,
        measure: Measure,
        cuts: Cuts<'_>,
        visitor: &mut dyn FnMut(&Batch<'_>),
    ) -> Result<(), Error> {
        let (tolerance, needs) = (self.options.tolerance, Needs::of(&[Input::Rhypo, Input::Rjb]));
        let sampling = Sampling {
            measures: &[measure],
            tolerance,
            truncation: self.options.truncation,
            magnitude_cuts: cuts.magnitudes,
            needs,
            gather: false,
        };
        let (plan, spot) = (Plan::new(&self.regions, sampling)?, Spot::new(&self.sites[site]));
        let task = Task { plan: &plan, targets: &self.targets, spot: &spot, tolerance, thorough: true };
        let near = Reach::new(&plan.emitters).near(&plan.emitters, &spot);
        near.into_iter().try_for_each(|i| visit::visit(&task, &plan.emitters[i], measure, &cuts, visitor))
    }
}
