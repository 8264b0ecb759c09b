//! Seismic hazard: the parts of a job, its results, and their disaggregation.
//!
//! cbindgen writes the header in the order of these modules.

mod magnitudes;

mod source;

mod inputs;

mod fault;

mod fault_source;

mod nodes;

mod gmm;

mod callback;

mod job;

mod settings;

mod tree;

mod results;

mod lists;

mod design;

mod request;

mod disaggregation;

mod estimates;

mod errors;
mod warnings;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use callback::*;
pub use design::*;
pub use disaggregation::*;
pub use estimates::*;
pub use fault::*;
pub use fault_source::*;
pub use gmm::*;
pub use inputs::*;
pub use job::*;
use libc::c_char;
pub use lists::*;
pub use magnitudes::*;
pub use nodes::*;
use psha::gmm::Measure;
pub use request::*;
pub use results::*;
pub use settings::*;
pub use source::*;
pub use tree::*;

use crate::boundary::{finites, optional, text};
use crate::status::{Failure, Result};

/// A handle changes only by storing a value that is already built, so a panic cannot leave one half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Pairs each item with its weight. Null weights are equal.
unsafe fn weighted<T>(items: Vec<T>, weights: *const f64) -> Result<Vec<(T, f64)>> {
    let n = items.len();
    let weights = optional(weights, || unsafe { finites(weights, n, "weights") })?;
    Ok(items.into_iter().enumerate().map(|(i, item)| (item, weights.map_or(1.0 / n as f64, |all| all[i]))).collect())
}

unsafe fn to_measure(measure: *const c_char) -> Result<Measure> {
    unsafe { text(measure, "measure") }?.parse().map_err(Failure::argument)
}

/// Null and the empty name both stand for every region that has no setting of its own.
unsafe fn to_region<'a>(region: *const c_char) -> Result<Option<&'a str>> {
    Ok(optional(region, || unsafe { text(region, "region") })?.filter(|name| !name.is_empty()))
}
