//! One question about one shape, asked at many sites.

use std::sync::Mutex;
use std::thread;

use libc::c_int;

use super::query::{Query, to_norm};
use super::shape::distdist_shape;
use crate::boundary::{Out, call, contain, handle, points, product, zeros};
use crate::status::{Failure, Result, distdist_status};

/// The most threads that can be asked for.
pub const DISTDIST_MAX_THREADS: c_int = 1024;

/// Zero is refused, so that a variable that nobody set cannot start a thread for each core.
pub(crate) fn to_threads(threads: c_int) -> Result<usize> {
    match threads {
        1..=DISTDIST_MAX_THREADS => Ok(threads as usize),
        _ => Err(Failure::argument(format!("`threads` is {threads}, but must be from 1 to {DISTDIST_MAX_THREADS}"))),
    }
}

/// Answers one of the `DISTDIST_QUERY_` questions at each of `sites[site_count][3]`, into `out[site_count][n]`.
///
/// Sites are as for `distdist_distance_new`. `at` holds `n` distances or probabilities, or `n + 1` edges for
/// `DISTDIST_QUERY_BINS`. With `threads` at 1, only the calling thread works; any others have ended when the call
/// returns. The results do not depend on their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_query(
    shape: *const distdist_shape,
    norm: c_int,
    query: c_int,
    sites: *const f64,
    site_count: usize,
    at: *const f64,
    n: usize,
    threads: c_int,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (norm, threads, length) = (to_norm(norm)?, to_threads(threads)?, product(&[site_count, n], "out")?);
        let (shape, out) = unsafe { (&handle(shape, "shape")?.shape, Out::array(out, length, "out")?) };
        let (sites, query) = unsafe { (points(sites, site_count, "sites")?, Query::new(query, at, n, "at")?) };
        let mut values = zeros(length)?;
        fill_rows(&mut values, n, threads, |site, row| {
            let distance = shape.distribution(sites[site], norm);
            query.answer(&*distance.map_err(|error| Failure::from(error).at(format!("site {site}")))?, row);
            Ok(())
        })?;
        out.copy(&values)
    })
}

/// Scoped threads rather than a pool, so that none outlives the call. The failure is that of the first row to have one.
fn fill_rows(
    values: &mut [f64],
    width: usize,
    threads: usize,
    fill: impl Fn(usize, &mut [f64]) -> Result<()> + Sync,
) -> Result<()> {
    if values.is_empty() {
        return Ok(());
    }
    if threads == 1 {
        // Even an empty scope gives the caller's thread a record, which leak checkers report.
        return values.chunks_mut(width).enumerate().try_for_each(|(row, values)| fill(row, values));
    }
    let rows = values.len() / width;
    // Several blocks for each thread even out sites of unequal cost.
    let block = rows.div_ceil(8 * threads);
    let queue = Mutex::new(values.chunks_mut(block * width).enumerate());
    let work = || loop {
        let (index, values) = queue.lock().ok()?.next()?;
        let mut rows = values.chunks_mut(width).zip(index * block..);
        if let Err(failure) = contain(|| rows.try_for_each(|(values, row)| fill(row, values))) {
            return Some((index, failure));
        }
    };
    let first = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads.min(rows)).map_while(spawn).collect();
        let failures = work().into_iter().chain(helpers.into_iter().filter_map(|helper| helper.join().ok()?));
        failures.min_by_key(|(index, _)| *index)
    });
    first.map_or(Ok(()), |(_, failure)| Err(failure))
}
