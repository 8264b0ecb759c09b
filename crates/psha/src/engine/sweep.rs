//! Takes a window's sites down their paths, on the engine's threads.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::direct::{Direct, EVERYWHERE, Part, Task};
use super::rings::{Ledger, Lookup, Merged, Rejected};
use super::route::{self, Ground, Stop, Window};
use super::sampler::Spot;
use super::shelf::TABLE_BYTES;
use super::targets::Targets;
use super::{Engine, FEW_SITES, Rates};
use crate::Error;

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    pub(super) direct: Direct,
    pub(super) merged: Merged,
    pub(super) lookup: Lookup,
    pub(super) ledgers: Vec<Ledger>,
}

/// Workspaces that no thread is using.
#[derive(Debug, Default)]
pub(super) struct Spares(Mutex<Vec<Workspace>>);

impl Spares {
    pub(super) fn lend<T>(&self, work: impl FnOnce(&mut Workspace) -> T) -> T {
        let spares = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = spares().pop().unwrap_or_default();
        let result = work(&mut workspace);
        spares().push(workspace);
        result
    }
}

impl Engine {
    /// The routing of the window that holds this site. The last one is kept.
    pub(super) fn window(&self, site: usize) -> Result<Arc<Window>, Error> {
        const CHUNK: usize = 256;
        let last = || self.window.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(window) = last().as_ref().filter(|window| window.sites.contains(&site)) {
            return Ok(Arc::clone(window));
        }
        let sites = Window::around(site, self.sites.len());
        let chunks = self.threads.each(0..sites.len().div_ceil(CHUNK), |chunk| {
            Ok(sites.clone().skip(chunk * CHUNK).take(CHUNK).map(|site| self.stop(site)).collect::<Vec<_>>())
        })?;
        let window = Arc::new(Window::new(sites, chunks.into_iter().flatten().collect()));
        *last() = Some(Arc::clone(&window));
        Ok(window)
    }

    pub(super) fn stop(&self, site: usize) -> Stop {
        let spot = Spot::new(&self.sites[site]);
        let mut zones = self.reach.near(&self.plan.emitters, &spot);
        let untabled =
            |&mut zone: &mut usize| !self.expansion.serves(zone, &spot) || self.table_bytes[zone] > TABLE_BYTES;
        let others = zones.extract_if(.., untabled).collect();
        let ground = Ground::new(&spot.site.conditions().restricted_to(self.needs));
        Stop { ground, zones, others, key: route::key(spot.site.position()) }
    }

    /// Appends what `reduce` makes of each site of `range`, which lies within the window.
    pub(super) fn sweep<T: Send>(
        &self,
        window: &Window,
        range: Range<usize>,
        reduce: &(impl Fn(usize, &Rates) -> Result<T, Error> + Sync),
        results: &mut Vec<T>,
    ) -> Result<(), Error> {
        let (mut tabled, single): (Vec<usize>, Vec<usize>) = range.partition(|&site| window.is_tabled(site));
        let mut done = self.threads.each(0..single.len(), |i| {
            let (site, stop) = (single[i], window.stop(single[i]));
            let mut near = [&stop.zones[..], &stop.others[..]].concat();
            near.sort_unstable();
            let rates = self.spares.lend(|workspace| self.alone(site, &near, &self.targets, false, workspace))?;
            Ok((site, reduce(site, &rates)?))
        })?;
        tabled.sort_unstable_by_key(|&site| (window.stop(site).ground, window.stop(site).key, site));
        for sites in tabled.chunk_by(|&a, &b| window.stop(a).ground == window.stop(b).ground) {
            self.by_tables(window, sites, reduce, &mut done)?;
        }
        done.sort_unstable_by_key(|(site, _)| *site);
        results.extend(done.into_iter().map(|(_, result)| result));
        Ok(())
    }

    /// A site's rates from these emitters, without tables. With `apart`, each group meets the tolerance by itself.
    pub(super) fn alone(
        &self,
        site: usize,
        near: &[usize],
        targets: &Targets,
        apart: bool,
        Workspace { direct, merged, ledgers, .. }: &mut Workspace,
    ) -> Result<Rates, Error> {
        let (spot, mut rates) = (Spot::new(&self.sites[site]), self.no_rates(targets));
        if targets.width() == 0 {
            return Ok(rates);
        }
        ledgers.resize_with(ledgers.len().max(1), Ledger::default);
        for emitters in near.chunk_by(|&a, &b| !apart || self.together(a, b)) {
            ledgers[0].clear();
            self.finish(&self.task(&spot, targets), emitters, (&mut ledgers[0], merged, direct), &mut rates)?;
        }
        Ok(tidied(rates, targets))
    }

    /// Adds the emitters and whatever the ledger holds already to `rates`.
    pub(super) fn finish(
        &self,
        task: &Task<'_>,
        emitters: &[usize],
        (ledger, merged, direct): (&mut Ledger, &mut Merged, &mut Direct),
        rates: &mut Rates,
    ) -> Result<(), Error> {
        // Round ruptures need one dimension only, and there the direct path is as fast.
        let by_rings = |&i: &usize| self.expansion.serves(i, task.spot) && !self.plan.emitters[i].recipe.round;
        let (zones, others): (Vec<usize>, Vec<usize>) = emitters.iter().partition(|i| by_rings(i));
        for group in zones.chunk_by(|&a, &b| self.together(a, b)) {
            merged.add(&self.expansion, task, group, None, ledger)?;
        }
        let part = |emitter: usize, range_km| Part { emitter: &self.plan.emitters[emitter], range_km };
        let mut parts: Vec<_> = others.iter().map(|&emitter| part(emitter, EVERYWHERE)).collect();
        // A piece whose error is too large goes to the finer basis, and from there to the direct path.
        let mut elsewhere = vec![0.0; task.targets.width()];
        let balance = loop {
            let (rejected, balance) = ledger.audit(task, !parts.is_empty(), &mut elsewhere);
            if rejected.is_empty() {
                break balance;
            }
            for Rejected { emitters, belt, refined } in rejected {
                if refined || self.plan.emitters[emitters[0]].recipe.round {
                    let range_km = self.expansion.belt_km(self.plan.emitters[emitters[0]].region, belt);
                    parts.extend(emitters.into_iter().map(|emitter| part(emitter, range_km)));
                } else {
                    let finer = self.finer.get_or_init(|| self.expansion.refined(&self.plan));
                    merged.add(finer, task, &emitters, Some(belt), ledger)?;
                }
            }
        };
        ledger.post(task, &mut rates.values);
        if parts.is_empty() {
            return Ok(());
        }
        let shortfall = direct.add(task, &parts, (&balance.known, &balance.spent), &mut rates.values)?;
        rates.shortfall = rates.shortfall.into_iter().chain(shortfall).reduce(f64::max);
        Ok(())
    }

    /// Whether two emitters are of one group.
    fn together(&self, a: usize, b: usize) -> bool {
        self.plan.emitters[a].first_row == self.plan.emitters[b].first_row
    }

    pub(super) fn task<'a>(&'a self, spot: &'a Spot<'a>, targets: &'a Targets) -> Task<'a> {
        Task {
            plan: &self.plan,
            targets,
            spot,
            tolerance: self.options.tolerance,
            thorough: self.sites.len() <= FEW_SITES,
        }
    }

    pub(super) fn no_rates(&self, targets: &Targets) -> Rates {
        Rates { values: vec![0.0; self.plan.row_weights.len() * targets.width()], shortfall: None }
    }
}

pub(super) fn tidied(mut rates: Rates, targets: &Targets) -> Rates {
    rates.values.chunks_exact_mut(targets.width()).for_each(|row| targets.tidy(row));
    rates
}
