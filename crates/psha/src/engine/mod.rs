//! The hazard integrals: each site's annual rates of exceedance, by source group and ground-motion model.
//!
//! The parts are in the order of a run, and each imports only from those above it. docs/method.md derives the paths.
//!
//! | Part | What it holds |
//! | --- | --- |
//! | `input` | What the engine is given, and what it returns |
//! | `accuracy` | The tolerance, and the one loop that accepts or refines |
//! | `ruptures` | A rupture's surface and distances, and the distinct ruptures of a region |
//! | `exceedance` | From distances to ground motion, and to the probability of exceeding each level |
//! | `sources` | One file for each geometry |
//! | `plan` | The job rearranged, what is within reach, and the choice of path |
//! | `direct`, `rings`, `gridded` | The direct path, and the ring paths of zones and of smoothed seismicity |
//! | `schedule` | Windows, tiles, threads and caches |

mod accuracy;
mod direct;
mod exceedance;
#[cfg(test)]
pub(crate) mod fixtures;
mod gridded;
mod input;
mod plan;
mod rings;
mod ruptures;
mod schedule;
mod sources;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

pub use accuracy::estimate::Estimate;
use exceedance::targets::Targets;
pub(crate) use input::{Batch, Bins, Group, Options, Rates, Region};
pub use plan::path::Path;
use plan::path::{Choice, Sharing};
use plan::rows::Task;
use schedule::job::Job;
use schedule::site::{self, WorkspacePool};
use schedule::windows::Window;
use schedule::{cost, tiles};

use crate::error::Error;
use crate::gmm::Measure;
use crate::model::{Site, Source};
use crate::numeric::sort;

/// The hazard integrals of a job.
///
/// The caller has checked measures and site parameters against each model, that sources and sites use one kind of
/// coordinates, and that no model needs a distance that a source's shape cannot give.
#[derive(Debug)]
pub(crate) struct Engine {
    job: Job,
    /// The one that was used last.
    window: Mutex<Option<Arc<Window>>>,
    workspaces: WorkspacePool,
}

impl Engine {
    /// Plans the work, cheaply. Levels are positive and ascending.
    pub(crate) fn new(
        regions: &[Region],
        levels: &[(Measure, Vec<f64>)],
        sites: Arc<[Site]>,
        options: Options,
    ) -> Result<Self, Error> {
        let job = Job::new(regions, levels, sites, options)?;
        Ok(Self { job, window: Mutex::default(), workspaces: WorkspacePool::default() })
    }

    /// The regions that it was given.
    pub(crate) fn regions(&self) -> &[Region] {
        &self.job.regions
    }

    /// The row of [`Rates::values`] for this variant and model.
    pub(crate) fn row(&self, region: usize, group: usize, variant: usize, model: usize) -> usize {
        let region = &self.job.plan.regions[region];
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
            let window = self.window(range.start + results.len())?;
            let sites = range.start + results.len()..range.end.min(window.sites.end);
            let (tabled, single): (Vec<usize>, Vec<usize>) = sites.partition(|&site| window.is_tabled(site));
            let mut done = self.each(0..single.len(), |i| {
                let (site, sources) = (single[i], window.route(single[i]).sources());
                Ok((site, reduce(site, &self.without_tables(site, &self.job.targets, &sources, None)?)?))
            })?;
            for sites in window.by_conditions(tabled) {
                tiles::by_tables((&self.job, &self.workspaces), &window, &sites, &reduce, &mut done)?;
            }
            sort::by_key(&mut done, |(site, _)| *site);
            results.extend(done.into_iter().map(|(_, result)| result));
        }
        Ok(results)
    }

    /// Runs `work` for each index on the engine's threads.
    pub(crate) fn each<T: Send>(
        &self,
        range: Range<usize>,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.job.threads.each(range, work)
    }

    /// One site's rates at other levels, which are ascending.
    pub(crate) fn rates_at(&self, site: usize, levels: &[(Measure, Vec<f64>)]) -> Result<Rates, Error> {
        let targets = Targets::new(levels, self.job.options.truncation);
        self.without_tables(site, &targets, &self.job.near(&self.job.frame(site)), None)
    }

    /// For each id within reach of a site, its mean rates over the logic tree, which meet the tolerance by themselves.
    /// No group may mix ids.
    pub(crate) fn rates_by_id(&self, site: usize) -> Result<BTreeMap<&str, Rates>, Error> {
        let Job { plan, targets, .. } = &self.job;
        let mut by_id: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for source in self.job.near(&self.job.frame(site)) {
            by_id.entry(plan.sources[source].source.id()).or_default().push(source);
        }
        let mean = |sources: &[usize]| {
            let [first, last] = [0, sources.len() - 1].map(|i| &plan.sources[sources[i]]);
            let rows = first.first_row..last.first_row + last.rows;
            let Rates { values, errors } = self.without_tables(site, targets, sources, Some(rows.clone()))?;
            let mut mean = vec![0.0; errors.len()];
            for (row, weight) in values.chunks_exact(errors.len()).zip(&plan.row_weights[rows]) {
                mean.iter_mut().zip(row).for_each(|(mean, rate)| *mean += weight * rate);
            }
            Ok(Rates { values: mean, errors })
        };
        by_id.into_iter().map(|(id, sources)| Ok((id, mean(&sources)?))).collect()
    }

    /// See [`site::visit`]. No group may mix ids.
    pub(crate) fn visit<V>(
        &self,
        site: usize,
        level: (Measure, f64, f64),
        bins: &Bins<'_>,
        visitor: (impl Fn() -> V, impl Fn(&mut V, &Batch<'_>)),
    ) -> Result<(V, f64), Error> {
        site::visit(&self.job, site, level, bins, visitor)
    }

    /// The path that [`map`](Self::map) takes for each source within reach of a site.
    pub(crate) fn paths(&self, site: usize) -> Result<Vec<(&Source, Choice)>, Error> {
        let (window, frame) = (self.window(site)?, self.job.frame(site));
        let path =
            |i: usize| (&*self.job.plan.sources[i].source, self.job.choose(i, &frame, Some(window.sharing(site))));
        Ok(window.route(site).sources().into_iter().map(path).collect())
    }

    /// The cost of a site in [`map`](Self::map), in microseconds.
    pub(crate) fn cost(&self, site: usize) -> f64 {
        let work = (self.job.targets.measures.len(), self.job.targets.width());
        self.window(site).map_or(1.0, |window| cost::of_site(&self.job, site, window.sharing(site), work))
    }

    /// The cost of [`rates_at`](Self::rates_at) with a few levels of one measure.
    pub(crate) fn cost_at(&self, site: usize) -> f64 {
        cost::of_site(&self.job, site, Sharing::NONE, (1, 4))
    }

    fn window(&self, site: usize) -> Result<Arc<Window>, Error> {
        let last = || self.window.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(window) = last().as_ref().filter(|window| window.sites.contains(&site)) {
            return Ok(Arc::clone(window));
        }
        let window = Arc::new(Window::around(&self.job, site)?);
        Ok(Arc::clone(last().insert(window)))
    }

    /// The rates in some rows, or else in all.
    fn without_tables(
        &self,
        site: usize,
        targets: &Targets,
        sources: &[usize],
        rows: Option<Range<usize>>,
    ) -> Result<Rates, Error> {
        let task = Task { plan: &self.job.plan, targets, frame: &self.job.frame(site) };
        let rows = rows.unwrap_or(0..self.job.plan.row_weights.len());
        self.workspaces.lend(|workspace| site::without_tables(&self.job, &task, (sources, rows), workspace))
    }
}
