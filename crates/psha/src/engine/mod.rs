//! The hazard integrals: each site's annual rates of exceedance, by source group and ground-motion model.
//!
//! docs/method.md derives both paths. The direct path integrates each rupture about each site. The ring path shares
//! work among zones and sites, and hands the direct path whatever it cannot do within the tolerance.

mod direct;
mod exceedance;
#[cfg(test)]
mod fixtures;
mod plan;
mod rings;
mod ruptures;
mod schedule;
mod sources;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use crate::engine::direct::Task;
use crate::engine::direct::sampler::SiteFrame;
pub(crate) use crate::engine::direct::visit::{Batch, Cuts};
use crate::engine::exceedance::targets::Targets;
pub(crate) use crate::engine::plan::Roughness;
use crate::engine::plan::reach::Reach;
use crate::engine::plan::{Plan, Sampling};
use crate::engine::rings::{Expansion, Table};
use crate::engine::schedule::sweep::WorkspacePool;
use crate::engine::schedule::table_cache::TableCache;
use crate::engine::schedule::windows::Window;
use crate::gmm::{GroundMotionModel, Input, Measure, Needs};
use crate::numeric::threads::Threads;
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
    /// By source.
    table_bytes: Vec<usize>,
    cache: TableCache,
    window: Mutex<Option<Arc<Window>>>,
    workspaces: WorkspacePool,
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
        let (reach, targets) = (Reach::new(&plan.sources), Targets::new(&levels, options.truncation));
        let expansion = match options.direct_only {
            true => Expansion::none(&plan),
            false => Expansion::new(&plan, targets.normal, tolerance, sites.len() <= FEW_SITES),
        };
        let table_bytes = (0..plan.sources.len()).map(|i| Table::bytes(&expansion, &plan, &targets, i)).collect();
        let needs = plan.regions.iter().fold(needs, |needs, region| needs.union(region.needs));
        let (threads, (finer, cache, window, workspaces)) = (Threads::new(options.threads), Default::default());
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
            cache,
            window,
            workspaces,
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
        let near = self.reach.near(&self.plan.sources, &SiteFrame::new(&self.sites[site]));
        let targets = Targets::new(levels, self.options.truncation);
        self.workspaces.lend(|workspace| self.alone(site, &near, &targets, apart, workspace))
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
        let (plan, frame) = (Plan::new(&self.regions, sampling)?, SiteFrame::new(&self.sites[site]));
        let task = Task { plan: &plan, targets: &self.targets, frame: &frame, tolerance, thorough: true };
        let near = Reach::new(&plan.sources).near(&plan.sources, &frame);
        near.into_iter().try_for_each(|i| direct::visit::visit(&task, &plan.sources[i], measure, &cuts, visitor))
    }
}
