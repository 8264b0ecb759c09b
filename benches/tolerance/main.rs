//! The campaign that holds random jobs, at the default tolerance, to an independent and far finer reference.
//!
//! `cargo bench -p distdist-benches --bench tolerance -- [FIRST_SEED END_SEED]` prints each result that comes near the
//! tolerance, and then a table. It fails on any miss without a warning, or on warnings at 1 result in 1,000.

mod compare;
mod fault;
mod grids;
mod jobs;
mod mesh;
mod reference;
mod rupture;
mod sphere;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use compare::Outcome;

type Failure = Box<dyn Error + Send + Sync>;

const SEEDS: [u64; 2] = [0, 470];
/// A job's sites are checked until there are this many, or their references have taken this many predictions.
const MOST_SITES: usize = 20;
const MOST_WORK: u64 = 4_000_000;

fn main() -> Result<ExitCode, Failure> {
    let given: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let [first, end] = given.try_into().unwrap_or(SEEDS);
    let mut by_kind: BTreeMap<&str, Vec<Outcome>> = BTreeMap::new();
    let next = AtomicU64::new(first);
    let work = || {
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&seed| seed < end);
        seeds.map(job).collect::<Result<Vec<_>, Failure>>()
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let by_thread: Vec<_> = thread::scope(|scope| {
        let threads: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        threads.into_iter().map(|thread| thread.join()).collect()
    });
    for jobs in by_thread {
        for outcome in jobs.map_err(|_| "a job panicked")??.into_iter().flatten() {
            by_kind.entry(outcome.kind).or_default().push(outcome);
        }
    }
    println!("| Result | Checked | Missed unwarned | Warned | Error in tolerances: median | 99th percentile | worst |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    let mut passed = true;
    for (kind, mut outcomes) in by_kind {
        outcomes.sort_by(|a, b| a.error.total_cmp(&b.error));
        let (count, misses) = (outcomes.len(), outcomes.iter().filter(|outcome| outcome.is_miss()).count());
        let warnings = outcomes.iter().filter(|outcome| !outcome.estimate.meets_tolerance()).count();
        let [median, high, worst] = [50, 99, 100].map(|percent| outcomes[(count - 1) * percent / 100].error);
        println!("| {kind} | {count} | {misses} | {warnings} | {median:.3} | {high:.2} | {worst:.2} |");
        passed &= misses == 0 && 1_000 * warnings < count;
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn job(seed: u64) -> Result<Vec<Outcome>, Failure> {
    let outcomes = if seed >= grids::FIRST_GRID { grids::job(seed)? } else { with_references(seed)? };
    for Outcome { kind, site, error, estimate } in &outcomes {
        if *error > 0.7 || !estimate.meets_tolerance() {
            println!("seed {seed}, site {site}, {kind}: off by {error:.2} tolerances, estimated {estimate}");
        }
    }
    Ok(outcomes)
}

/// The references take most of the time, so they are kept in Cargo's target folder. Delete them if the jobs change.
fn with_references(seed: u64) -> Result<Vec<Outcome>, Failure> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tolerance");
    let file = folder.join(format!("{seed}.json"));
    let mut references = match fs::read(&file) {
        Ok(json) => serde_json::from_slice(&json)?,
        Err(_) => reference::first_sites(&jobs::Case::new(seed)?, MOST_SITES, MOST_WORK),
    };
    let outcomes = compare::job(seed, &mut references)?;
    fs::create_dir_all(folder)?;
    fs::write(file, serde_json::to_vec(&references)?)?;
    Ok(outcomes)
}
