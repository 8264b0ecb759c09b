//! Takes sites that share their ground through the tables, a tile of neighbours at a time.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::rings::{Ledger, Lookup, Order, Table};
use super::route::{self, Window};
use super::sampler::Spot;
use super::shelf::SHELF_BYTES;
use super::sweep::{Workspace, tidied};
use super::{Engine, Rates};
use crate::Error;

/// Sites that go through a table together, unless their ledgers would take more than this.
const TILE: usize = 48;
const TILE_BYTES: usize = 32 << 20;
/// The memory for the ledgers of sites that wait for more tables.
const WAITING_BYTES: usize = 256 << 20;
/// About what a ledger holds for each rate of each zone within reach.
const ENTRY_BYTES: usize = 48;

type Tables = HashMap<usize, Arc<Table>>;

impl Engine {
    /// Appends each site with what `reduce` makes of it.
    ///
    /// If the sites' tables do not fit in memory together, they are fetched in rounds while the sites' ledgers wait.
    pub(super) fn by_tables<T: Send>(
        &self,
        window: &Window,
        sites: &[usize],
        reduce: &(impl Fn(usize, &Rates) -> Result<T, Error> + Sync),
        done: &mut Vec<(usize, T)>,
    ) -> Result<(), Error> {
        let zones = route::distinct(sites.iter().map(|&site| window.stop(site)));
        let rounds = self.rounds(&zones);
        let rows =
            |&site: &usize| window.stop(site).zones.iter().map(|&zone| self.plan.emitters[zone].rows).sum::<usize>();
        let ledger_bytes =
            sites.iter().map(rows).sum::<usize>().saturating_mul(ENTRY_BYTES * self.targets.width()).max(1);
        if rounds.len() > 1 && sites.len() > 1 && ledger_bytes > WAITING_BYTES {
            let size = sites.len().div_ceil(ledger_bytes.div_ceil(WAITING_BYTES));
            return sites.chunks(size).try_for_each(|sites| self.by_tables(window, sites, reduce, done));
        }
        let tiles: Vec<&[usize]> = sites.chunks((TILE_BYTES * sites.len() / ledger_bytes).clamp(1, TILE)).collect();
        let waiting: Vec<Mutex<Vec<Ledger>>> = tiles.iter().map(|_| Mutex::default()).collect();
        for (round, emitters) in rounds.iter().enumerate() {
            let (plan, targets, ground) = (&self.plan, &self.targets, self.sites[sites[0]].conditions());
            let order = Order { expansion: &self.expansion, plan, targets, emitters, ground };
            let tables = self.shelf.fetch(order, window.stop(sites[0]).ground, &self.threads)?;
            let work = |tile: usize, workspace: &mut Workspace| {
                let (sites, mut waiting) = (tiles[tile], waiting[tile].lock().unwrap_or_else(PoisonError::into_inner));
                let Workspace { direct, merged, lookup, ledgers } = workspace;
                let ledgers = if rounds.len() > 1 { &mut *waiting } else { ledgers };
                if round == 0 {
                    ledgers.resize_with(sites.len().max(ledgers.len()), Ledger::default);
                    ledgers.iter_mut().for_each(Ledger::clear);
                }
                let spots: Vec<Spot<'_>> = sites.iter().map(|&site| Spot::new(&self.sites[site])).collect();
                self.enter(window, (sites, &spots), &tables, ledgers, lookup);
                let finish = |((&site, spot), ledger): ((&usize, &Spot<'_>), &mut Ledger)| {
                    let mut rates = self.no_rates(targets);
                    self.finish(
                        &self.task(spot, targets),
                        &window.stop(site).others,
                        (ledger, merged, direct),
                        &mut rates,
                    )?;
                    Ok((site, reduce(site, &tidied(rates, targets))?))
                };
                let finished = if round + 1 == rounds.len() { sites } else { &[] };
                finished.iter().zip(&spots).zip(ledgers).map(finish).collect::<Result<Vec<_>, Error>>()
            };
            let results =
                self.threads.each(0..tiles.len(), |tile| self.spares.lend(|workspace| work(tile, workspace)))?;
            done.extend(results.into_iter().flatten());
        }
        Ok(())
    }

    /// Cuts the zones into runs whose tables fit on the shelf.
    fn rounds<'z>(&self, mut zones: &'z [usize]) -> Vec<&'z [usize]> {
        let mut rounds = Vec::new();
        while !zones.is_empty() {
            let totals = zones.iter().scan(0, |total, &zone| {
                *total += self.table_bytes[zone];
                Some(*total)
            });
            let (round, rest) = zones.split_at(totals.take_while(|&total| total <= SHELF_BYTES).count().max(1));
            rounds.push(round);
            zones = rest;
        }
        rounds
    }

    /// Enters those of the sites' zones that have one of these tables in their ledgers.
    fn enter(
        &self,
        window: &Window,
        (sites, spots): (&[usize], &[Spot<'_>]),
        tables: &Tables,
        ledgers: &mut [Ledger],
        lookup: &mut Lookup,
    ) {
        for zone in route::distinct(sites.iter().map(|&site| window.stop(site))) {
            let Some(table) = tables.get(&zone) else { continue };
            let users = spots.iter().zip(ledgers.iter_mut()).zip(sites);
            let users = users.filter(|&(_, &site)| window.stop(site).zones.binary_search(&zone).is_ok());
            let mut users: Vec<_> = users.map(|(user, _)| user).collect();
            table.add((&self.expansion, &self.plan, &self.targets), zone, &mut users, lookup);
        }
    }
}
