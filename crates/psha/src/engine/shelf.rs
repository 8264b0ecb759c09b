//! Keeps the tables that were used last, within a budget of memory.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::rings::{Order, Table};
use super::route::Ground;
use super::threads::Threads;
use crate::Error;

/// The memory for tables.
pub(super) const SHELF_BYTES: usize = 384 << 20;
/// A zone whose table would be larger gets none.
pub(super) const TABLE_BYTES: usize = SHELF_BYTES / 6;

#[derive(Debug, Default)]
pub(super) struct Shelf(Mutex<Contents>);

#[derive(Debug, Default)]
struct Contents {
    tables: HashMap<(usize, Ground), Entry>,
    clock: u64,
}

#[derive(Debug)]
struct Entry {
    table: Arc<Table>,
    bytes: usize,
    used: u64,
}

impl Shelf {
    /// The tables of the order's emitters, which are ascending and may be of several regions.
    pub(super) fn fetch(
        &self,
        order: Order<'_>,
        ground: Ground,
        threads: &Threads,
    ) -> Result<HashMap<usize, Arc<Table>>, Error> {
        let bytes = |emitter: usize| Table::bytes(order.expansion, order.plan, order.targets, emitter);
        let (mut tables, mut missing) = (HashMap::new(), Vec::new());
        let mut contents = self.lock();
        contents.clock += 1;
        let now = contents.clock;
        for &emitter in order.emitters {
            match contents.tables.get_mut(&(emitter, ground)) {
                Some(entry) => {
                    entry.used = now;
                    tables.insert(emitter, Arc::clone(&entry.table));
                }
                None => missing.push(emitter),
            }
        }
        contents.make_room(missing.iter().map(|&emitter| bytes(emitter)).sum());
        drop(contents);
        for emitters in missing.chunk_by(|&a, &b| order.plan.emitters[a].region == order.plan.emitters[b].region) {
            for (&emitter, table) in emitters.iter().zip(Order { emitters, ..order }.tabulate(threads)?) {
                let table = Arc::new(table);
                tables.insert(emitter, Arc::clone(&table));
                self.lock().tables.insert((emitter, ground), Entry { bytes: table.bytes_held(), table, used: now });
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
        let mut idle: Vec<_> = idle.map(|(&key, entry)| (entry.used, key)).collect();
        idle.sort_unstable();
        for (_, key) in idle {
            if held + wanted <= SHELF_BYTES {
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
        let ground = Ground::new(&Default::default());
        let entry = |used| Entry { table: Arc::default(), bytes: SHELF_BYTES / 4, used };
        let tables = [3, 1, 4, 2].into_iter().enumerate().map(|(zone, used)| ((zone, ground), entry(used))).collect();
        let mut contents = Contents { tables, clock: 4 };
        contents.make_room(SHELF_BYTES / 2);
        assert_eq!([0, 1, 2, 3].map(|zone| contents.tables.contains_key(&(zone, ground))), [true, false, true, false]);
    }
}
