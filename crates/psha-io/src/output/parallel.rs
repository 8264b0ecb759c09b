//! Spreads a few large tasks over threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

/// Runs `work` for each index below `count` on up to `threads` threads, the caller's among them. The results are in
/// order, and the error is that of the lowest index that fails.
pub(super) fn map<T: Send, E: Send>(
    threads: usize,
    count: usize,
    work: impl Fn(usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    map_after(|| (), threads, count, work)
}

/// As [`map`], but the caller's thread does `first` while the others begin.
pub(super) fn map_after<T: Send, E: Send>(
    first: impl FnOnce(),
    threads: usize,
    count: usize,
    work: impl Fn(usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let next = AtomicUsize::new(0);
    let drain = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&i| i < count);
        indices.map(|i| (i, work(i).inspect_err(|_| next.store(count, Ordering::Relaxed)))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, drain).ok();
        let others: Vec<_> = (1..threads.min(count)).filter_map(spawn).collect();
        first();
        let mut results = drain();
        results
            .extend(others.into_iter().flat_map(|other| other.join().unwrap_or_else(|why| panic::resume_unwind(why))));
        results
    });
    psha::sort::by_key(&mut results, |(i, _)| *i);
    results.into_iter().map(|(_, result)| result).collect()
}
