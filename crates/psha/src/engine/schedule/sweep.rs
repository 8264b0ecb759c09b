//! Takes a window's sites down their paths, on the engine's threads.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::direct::{Direct, EVERYWHERE, Part, Task};
use crate::engine::exceedance::targets::Targets;
use crate::engine::rings::{MergedWeights, Rejected, RingEstimates, TableBuffers};
use crate::engine::schedule::table_cache::TABLE_BYTES;
use crate::engine::schedule::windows::{self, SiteRoute, Window};
use crate::engine::{Engine, FEW_SITES, Rates};
use crate::gmm::SiteKey;

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    pub(crate) direct: Direct,
    pub(crate) merged: MergedWeights,
    pub(crate) table_buffers: TableBuffers,
    pub(crate) all_estimates: Vec<RingEstimates>,
}

/// Workspaces that no thread is using.
#[derive(Debug, Default)]
pub(crate) struct WorkspacePool(Mutex<Vec<Workspace>>);

impl WorkspacePool {
    pub(crate) fn lend<T>(&self, work: impl FnOnce(&mut Workspace) -> T) -> T {
        let workspaces = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = workspaces().pop().unwrap_or_default();
        let result = work(&mut workspace);
        workspaces().push(workspace);
        result
    }
}

impl Engine {
    /// The routing of the window that holds this site. The last one is kept.
    pub(crate) fn window(&self, site: usize) -> Result<Arc<Window>, Error> {
        const CHUNK: usize = 256;
        let last = || self.window.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(window) = last().as_ref().filter(|window| window.sites.contains(&site)) {
            return Ok(Arc::clone(window));
        }
        let sites = Window::around(site, self.sites.len());
        let chunks = self.threads.each(0..sites.len().div_ceil(CHUNK), |chunk| {
            Ok(sites.clone().skip(chunk * CHUNK).take(CHUNK).map(|site| self.route(site)).collect::<Vec<_>>())
        })?;
        let window = Arc::new(Window::new(sites, chunks.into_iter().flatten().collect()));
        *last() = Some(Arc::clone(&window));
        Ok(window)
    }

    pub(crate) fn route(&self, site: usize) -> SiteRoute {
        let frame = SiteFrame::new(&self.sites[site]);
        let mut zones = self.reach.near(&self.plan.sources, &frame);
        let untabled =
            |&mut zone: &mut usize| !self.expansion.serves(zone, &frame) || self.table_bytes[zone] > TABLE_BYTES;
        let others = zones.extract_if(.., untabled).collect();
        let conditions = SiteKey::new(frame.site.conditions(), self.needs);
        SiteRoute { conditions, zones, others, key: windows::key(frame.site.position()) }
    }

    /// Appends what `reduce` makes of each site of `range`, which lies within the window.
    pub(crate) fn sweep<T: Send>(
        &self,
        window: &Window,
        range: Range<usize>,
        reduce: &(impl Fn(usize, &Rates) -> Result<T, Error> + Sync),
        results: &mut Vec<T>,
    ) -> Result<(), Error> {
        let (mut tabled, single): (Vec<usize>, Vec<usize>) = range.partition(|&site| window.is_tabled(site));
        let mut done = self.threads.each(0..single.len(), |i| {
            let (site, route) = (single[i], window.route(single[i]));
            let mut near = [&route.zones[..], &route.others[..]].concat();
            near.sort_unstable();
            let rates = self.workspaces.lend(|workspace| self.alone(site, &near, &self.targets, false, workspace))?;
            Ok((site, reduce(site, &rates)?))
        })?;
        tabled.sort_unstable_by_key(|&site| (&window.route(site).conditions, window.route(site).key, site));
        for sites in tabled.chunk_by(|&a, &b| window.route(a).conditions == window.route(b).conditions) {
            self.by_tables(window, sites, reduce, &mut done)?;
        }
        done.sort_unstable_by_key(|(site, _)| *site);
        results.extend(done.into_iter().map(|(_, result)| result));
        Ok(())
    }

    /// A site's rates from these sources, without tables. With `apart`, each group meets the tolerance by itself.
    pub(crate) fn alone(
        &self,
        site: usize,
        near: &[usize],
        targets: &Targets,
        apart: bool,
        Workspace { direct, merged, all_estimates, .. }: &mut Workspace,
    ) -> Result<Rates, Error> {
        let (frame, mut rates) = (SiteFrame::new(&self.sites[site]), self.no_rates(targets));
        if targets.width() == 0 {
            return Ok(rates);
        }
        all_estimates.resize_with(all_estimates.len().max(1), RingEstimates::default);
        for sources in near.chunk_by(|&a, &b| !apart || self.together(a, b)) {
            all_estimates[0].clear();
            self.finish(&self.task(&frame, targets), sources, (&mut all_estimates[0], merged, direct), &mut rates)?;
        }
        Ok(tidied(rates, targets))
    }

    /// Adds the sources and whatever the ring estimates holds already to `rates`.
    pub(crate) fn finish(
        &self,
        task: &Task<'_>,
        sources: &[usize],
        (estimates, merged, direct): (&mut RingEstimates, &mut MergedWeights, &mut Direct),
        rates: &mut Rates,
    ) -> Result<(), Error> {
        // Isotropic ruptures need one dimension only, and there the direct path is as fast.
        let by_rings = |&i: &usize| self.expansion.serves(i, task.frame) && !self.plan.sources[i].ruptures.isotropic;
        let (zones, others): (Vec<usize>, Vec<usize>) = sources.iter().partition(|i| by_rings(i));
        for group in zones.chunk_by(|&a, &b| self.together(a, b)) {
            merged.add(&self.expansion, task, group, None, estimates)?;
        }
        let part = |source: usize, range_km| Part { source: &self.plan.sources[source], range_km };
        let mut parts: Vec<_> = others.iter().map(|&source| part(source, EVERYWHERE)).collect();
        // A piece whose error is too large goes to the finer basis, and from there to the direct path.
        let mut elsewhere = vec![0.0; task.targets.width()];
        let balance = loop {
            let (rejected, balance) = estimates.audit(task, !parts.is_empty(), &mut elsewhere);
            if rejected.is_empty() {
                break balance;
            }
            for Rejected { sources, panel_group, refined } in rejected {
                if refined || self.plan.sources[sources[0]].ruptures.isotropic {
                    let range_km = self.expansion.group_km(self.plan.sources[sources[0]].region, panel_group);
                    parts.extend(sources.into_iter().map(|source| part(source, range_km)));
                } else {
                    let finer = self.finer.get_or_init(|| self.expansion.refined(&self.plan));
                    merged.add(finer, task, &sources, Some(panel_group), estimates)?;
                }
            }
        };
        estimates.post(task, &mut rates.values);
        if parts.is_empty() {
            return Ok(());
        }
        let shortfall = direct.add(task, &parts, (&balance.known, &balance.spent), &mut rates.values)?;
        rates.shortfall = rates.shortfall.into_iter().chain(shortfall).reduce(f64::max);
        Ok(())
    }

    /// Whether two sources are of one group.
    fn together(&self, a: usize, b: usize) -> bool {
        self.plan.sources[a].first_row == self.plan.sources[b].first_row
    }

    pub(crate) fn task<'a>(&'a self, frame: &'a SiteFrame<'a>, targets: &'a Targets) -> Task<'a> {
        Task {
            plan: &self.plan,
            targets,
            frame,
            tolerance: self.options.tolerance,
            thorough: self.sites.len() <= FEW_SITES,
        }
    }

    pub(crate) fn no_rates(&self, targets: &Targets) -> Rates {
        Rates { values: vec![0.0; self.plan.row_weights.len() * targets.width()], shortfall: None }
    }
}

pub(crate) fn tidied(mut rates: Rates, targets: &Targets) -> Rates {
    rates.values.chunks_exact_mut(targets.width()).for_each(|row| targets.tidy(row));
    rates
}
