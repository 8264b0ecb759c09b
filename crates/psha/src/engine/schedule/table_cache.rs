//! Keeps the tables that were used last, within a budget of memory.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::engine::accuracy::tolerance::Detail;
use crate::engine::gridded::{self, GridTable, Layout};
use crate::engine::rings::{Table, Tabulation};
use crate::error::Error;
use crate::gmm::SiteKey;
use crate::numeric::sort;
use crate::numeric::threads::Threads;

/// The memory for tables.
pub(crate) const CACHE_BYTES: usize = 384 << 20;

#[derive(Debug)]
pub(crate) enum SourceTable {
    Zone(Table),
    Points(GridTable),
}

#[derive(Debug, Default)]
pub(crate) struct TableCache(Mutex<Contents>);

#[derive(Debug, Default)]
struct Contents {
    tables: HashMap<(usize, Detail, SiteKey), Entry>,
    clock: u64,
}

#[derive(Debug)]
struct Entry {
    table: Arc<SourceTable>,
    bytes: usize,
    used: u64,
}

impl TableCache {
    /// The tables of the tabulation's sources, which are ascending and may be of several regions. Each source of the
    /// plan has its layout if it is of points, and the memory that its table will take.
    pub(crate) fn fetch(
        &self,
        tabulation: Tabulation<'_>,
        (layouts, bytes): (&[Option<Layout>], &[usize]),
        conditions: &SiteKey,
        threads: &Threads,
    ) -> Result<HashMap<usize, Arc<SourceTable>>, Error> {
        let Tabulation { plan, targets, .. } = tabulation;
        // A table of points is the same in either detail.
        let key = |i: usize| (i, if layouts[i].is_some() { Detail::Usual } else { plan.detail }, conditions.clone());
        let (mut tables, mut missing) = (HashMap::new(), Vec::new());
        let mut contents = self.lock();
        contents.clock += 1;
        let now = contents.clock;
        for &source in tabulation.sources {
            match contents.tables.get_mut(&key(source)) {
                Some(entry) => {
                    entry.used = now;
                    tables.insert(source, Arc::clone(&entry.table));
                }
                None => missing.push(source),
            }
        }
        contents.make_room(missing.iter().map(|&source| bytes[source]).sum());
        drop(contents);
        let mut keep = |source: usize, bytes: usize, table: SourceTable| {
            let table = Arc::clone(tables.entry(source).or_insert(Arc::new(table)));
            self.lock().tables.insert(key(source), Entry { bytes, table, used: now });
        };
        for (source, layout) in missing.iter().filter_map(|&source| Some((source, layouts[source].as_ref()?))) {
            let table = gridded::tabulate((layout, plan, targets), source, tabulation.conditions, threads)?;
            keep(source, table.bytes_held(), SourceTable::Points(table));
        }
        missing.retain(|&source| layouts[source].is_none());
        for sources in missing.chunk_by(|&a, &b| plan.sources[a].region == plan.sources[b].region) {
            for (&source, table) in sources.iter().zip(Tabulation { sources, ..tabulation }.tabulate(threads)?) {
                keep(source, table.bytes_held(), SourceTable::Zone(table));
            }
        }
        Ok(tables)
    }

    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Contents {
    fn make_room(&mut self, wanted: usize) {
        let mut held: usize = self.tables.values().map(|entry| entry.bytes).sum();
        let idle = self.tables.iter().filter(|(_, entry)| entry.used < self.clock);
        let mut idle: Vec<_> = idle.map(|(key, entry)| (entry.used, key.clone())).collect();
        sort::by(&mut idle, Ord::cmp);
        for (_, key) in idle {
            if held + wanted <= CACHE_BYTES {
                break;
            }
            held -= self.tables.remove(&key).map_or(0, |entry| entry.bytes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_is_made_by_dropping_the_tables_that_were_used_longest_ago() {
        let conditions = SiteKey::new(&Default::default(), Default::default());
        let entry = |used| Entry { table: Arc::new(SourceTable::Zone(Table::default())), bytes: CACHE_BYTES / 4, used };
        let tables = [3, 1, 4, 2]
            .into_iter()
            .enumerate()
            .map(|(zone, used)| ((zone, Detail::Usual, conditions.clone()), entry(used)))
            .collect();
        let mut contents = Contents { tables, clock: 4 };
        contents.make_room(CACHE_BYTES / 2);
        assert_eq!(
            [0, 1, 2, 3].map(|zone| contents.tables.contains_key(&(zone, Detail::Usual, conditions.clone()))),
            [true, false, true, false]
        );
    }
}
