//! Runs work on the caller's thread, or on a pool of the engine's own.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Error;

#[derive(Debug)]
pub(crate) struct Threads {
    count: usize,
    /// Started on first use. Without one, because the system refused the threads, the caller's does the work.
    pool: OnceLock<Option<(ThreadPool, Vec<JoinHandle<()>>)>>,
}

impl Threads {
    pub(crate) fn new(count: usize) -> Self {
        Self { count, pool: OnceLock::new() }
    }

    /// The results in order, or the first error in that order.
    pub(crate) fn each<T: Send>(
        &self,
        range: Range<usize>,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        match (self.count > 1 && range.len() > 1).then(|| self.pool.get_or_init(|| self.start()).as_ref()).flatten() {
            Some((pool, _)) => {
                let results: Vec<_> = range.clone().map(|_| Mutex::new(None)).collect();
                run(pool, results.len(), &|i| {
                    let result = work(range.start + i);
                    *results[i].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
                });
                results.into_iter().filter_map(|result| result.into_inner().ok().flatten()).collect()
            }
            None => range.map(work).collect(),
        }
    }

    fn start(&self) -> Option<(ThreadPool, Vec<JoinHandle<()>>)> {
        let mut handles = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(self.count).spawn_handler(|worker| {
            handles.push(thread::Builder::new().name(format!("psha-{}", worker.index())).spawn(|| worker.run())?);
            Ok(())
        });
        let pool = builder.build().ok()?;
        Some((pool, handles))
    }
}

/// It knows nothing of the results' type, so that rayon's machinery is compiled once.
fn run(pool: &ThreadPool, count: usize, work: &(dyn Fn(usize) + Sync)) {
    pool.install(|| (0..count).into_par_iter().with_max_len(1).for_each(work));
}

/// No thread outlives the engine, so a program may unload the library afterwards.
impl Drop for Threads {
    fn drop(&mut self) {
        if let Some((pool, handles)) = self.pool.take().flatten() {
            drop(pool);
            for handle in handles.into_iter().filter(|handle| handle.thread().id() != thread::current().id()) {
                // A worker's panic has already reached the caller of `each`.
                let _ = handle.join();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_and_the_first_error_come_in_order_on_any_number_of_threads() {
        for threads in [1, 3].map(Threads::new) {
            assert_eq!(threads.each(2..6, |i| Ok(i * i)).unwrap(), [4, 9, 16, 25]);
            let failed = threads.each(0..50, |i| if i < 7 { Ok(()) } else { Err(Error::invalid("at", i.to_string())) });
            assert_eq!(failed.unwrap_err().to_string(), "at: 7");
        }
    }
}
