//! Takes sites that share their ground through the tables, a tile of neighbours at a time.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::rings::{RingEstimates, Table, TableBuffers, Tabulation};
use crate::engine::schedule::sweep::{Workspace, tidied};
use crate::engine::schedule::table_cache::CACHE_BYTES;
use crate::engine::schedule::windows::{self, Window};
use crate::engine::{Engine, Rates};

/// Sites that go through a table together, unless their estimates would take more than this.
const TILE: usize = 48;
const TILE_BYTES: usize = 32 << 20;
/// The memory for the estimates of sites that wait for more tables.
const WAITING_BYTES: usize = 256 << 20;
/// About what a ring estimates holds for each rate of each zone within reach.
const ENTRY_BYTES: usize = 48;

type Tables = HashMap<usize, Arc<Table>>;

impl Engine {
    /// Appends each site with what `reduce` makes of it.
    ///
    /// If the sites' tables do not fit in memory together, they are fetched in rounds while the sites' estimates wait.
    pub(crate) fn by_tables<T: Send>(
        &self,
        window: &Window,
        sites: &[usize],
        reduce: &(impl Fn(usize, &Rates) -> Result<T, Error> + Sync),
        done: &mut Vec<(usize, T)>,
    ) -> Result<(), Error> {
        let zones = windows::distinct(sites.iter().map(|&site| window.route(site)));
        let rounds = self.rounds(&zones);
        let rows =
            |&site: &usize| window.route(site).zones.iter().map(|&zone| self.plan.sources[zone].rows).sum::<usize>();
        let estimate_bytes =
            sites.iter().map(rows).sum::<usize>().saturating_mul(ENTRY_BYTES * self.targets.width()).max(1);
        if rounds.len() > 1 && sites.len() > 1 && estimate_bytes > WAITING_BYTES {
            let size = sites.len().div_ceil(estimate_bytes.div_ceil(WAITING_BYTES));
            return sites.chunks(size).try_for_each(|sites| self.by_tables(window, sites, reduce, done));
        }
        let tiles: Vec<&[usize]> = sites.chunks((TILE_BYTES * sites.len() / estimate_bytes).clamp(1, TILE)).collect();
        let waiting: Vec<Mutex<Vec<RingEstimates>>> = tiles.iter().map(|_| Mutex::default()).collect();
        for (round, sources) in rounds.iter().enumerate() {
            let (plan, targets, conditions) = (&self.plan, &self.targets, self.sites[sites[0]].conditions());
            let tabulation = Tabulation { expansion: &self.expansion, plan, targets, sources, conditions };
            let tables = self.cache.fetch(tabulation, &window.route(sites[0]).conditions, &self.threads)?;
            let work = |tile: usize, workspace: &mut Workspace| {
                let (sites, mut waiting) = (tiles[tile], waiting[tile].lock().unwrap_or_else(PoisonError::into_inner));
                let Workspace { direct, merged, table_buffers, all_estimates } = workspace;
                let all_estimates = if rounds.len() > 1 { &mut *waiting } else { all_estimates };
                if round == 0 {
                    all_estimates.resize_with(sites.len().max(all_estimates.len()), RingEstimates::default);
                    all_estimates.iter_mut().for_each(RingEstimates::clear);
                }
                let frames: Vec<SiteFrame<'_>> = sites.iter().map(|&site| SiteFrame::new(&self.sites[site])).collect();
                self.enter(window, (sites, &frames), &tables, all_estimates, table_buffers);
                let finish = |((&site, frame), estimates): ((&usize, &SiteFrame<'_>), &mut RingEstimates)| {
                    let mut rates = self.no_rates(targets);
                    self.finish(
                        &self.task(frame, targets),
                        &window.route(site).others,
                        (estimates, merged, direct),
                        &mut rates,
                    )?;
                    Ok((site, reduce(site, &tidied(rates, targets))?))
                };
                let finished = if round + 1 == rounds.len() { sites } else { &[] };
                finished.iter().zip(&frames).zip(all_estimates).map(finish).collect::<Result<Vec<_>, Error>>()
            };
            let results =
                self.threads.each(0..tiles.len(), |tile| self.workspaces.lend(|workspace| work(tile, workspace)))?;
            done.extend(results.into_iter().flatten());
        }
        Ok(())
    }

    /// Cuts the zones into runs whose tables fit on the cache.
    fn rounds<'z>(&self, mut zones: &'z [usize]) -> Vec<&'z [usize]> {
        let mut rounds = Vec::new();
        while !zones.is_empty() {
            let totals = zones.iter().scan(0, |total, &zone| {
                *total += self.table_bytes[zone];
                Some(*total)
            });
            let (round, rest) = zones.split_at(totals.take_while(|&total| total <= CACHE_BYTES).count().max(1));
            rounds.push(round);
            zones = rest;
        }
        rounds
    }

    /// Enters those of the sites' zones that have one of these tables in their estimates.
    fn enter(
        &self,
        window: &Window,
        (sites, frames): (&[usize], &[SiteFrame<'_>]),
        tables: &Tables,
        all_estimates: &mut [RingEstimates],
        table_buffers: &mut TableBuffers,
    ) {
        for zone in windows::distinct(sites.iter().map(|&site| window.route(site))) {
            let Some(table) = tables.get(&zone) else { continue };
            let users = frames.iter().zip(all_estimates.iter_mut()).zip(sites);
            let users = users.filter(|&(_, &site)| window.route(site).zones.binary_search(&zone).is_ok());
            let mut users: Vec<_> = users.map(|(user, _)| user).collect();
            table.add((&self.expansion, &self.plan, &self.targets), zone, &mut users, table_buffers);
        }
    }
}
