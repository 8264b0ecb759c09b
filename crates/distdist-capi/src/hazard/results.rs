//! The hazard curves of a job.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use libc::{c_char, c_int};
use psha::gmm::Measure;
use psha::{Calculation, Contribution, Curves, MapMethod, Maps, Statistic};
use psha_io::{Job, JobFormat};

use super::job::{JobState, distdist_job};
use super::lists::Lists;
use super::warnings::{of_file, shortfall};
use super::{lock, to_measure};
use crate::boundary::{Out, call, free, handle, product, zeros};
use crate::geometry::to_threads;
use crate::status::{Failure, Result, distdist_status};

/// As a `statistic`, the weighted mean over the logic tree. Any other must be one of the job's quantiles, such as 0.84.
pub const DISTDIST_MEAN: f64 = -1.0;

/// A job's hazard curves, and the means to find its design levels and disaggregations. It never changes once made.
///
/// Each function that writes an array of its results takes `length`, the room in that array, which must be exact.
#[derive(Debug)]
pub struct distdist_hazard {
    pub(super) calculation: Calculation,
    pub(super) curves: Curves,
    pub(super) file: Option<Arc<Job>>,
    pub(super) lists: Lists,
    /// Callers ask for one measure or statistic at a time, and these are computed for all at once.
    last_maps: Last<(Vec<f64>, MapMethod), Maps>,
    last_contributions: Last<usize, Vec<Contribution>>,
}

/// The latest result of a costly function, and its argument.
#[derive(Debug)]
struct Last<K, V>(Mutex<Option<(K, Arc<V>)>>);

impl<K: PartialEq, V> Last<K, V> {
    /// Computes without the lock, so that threads with other keys do not wait.
    fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if let Some((_, value)) = lock(&self.0).as_ref().filter(|last| last.0 == key) {
            return Ok(value.clone());
        }
        let value = Arc::new(compute()?);
        *lock(&self.0) = Some((key, value.clone()));
        Ok(value)
    }
}

impl distdist_hazard {
    fn new(job: JobState, threads: usize) -> Result<Self> {
        let built = job.builder.build()?;
        let mut warnings: Vec<String> = job.file.iter().flat_map(|file| of_file(file)).collect();
        warnings.extend_from_slice(built.warnings());
        let serial = job.serial_callbacks.values().flatten().next().filter(|_| threads > 1);
        warnings
            .extend(serial.map(|name| {
                format!("one thread was used, since the callback {name:?} must run on the calling thread")
            }));
        product(&[built.sites().len(), built.levels().values().len()], "sites times levels")?;

        let calculation = built.calculation(if serial.is_some() { 1 } else { threads })?;
        let curves = calculation.curves(0..calculation.sites().len())?;
        warnings.extend_from_slice(calculation.warnings());
        warnings.extend(shortfall(&curves));
        let named = job.file.as_deref().filter(|_| job.sites_from_file);
        let lists = Lists::new(&calculation, built.model(), named, &warnings);
        let (last_maps, last_contributions) = (Last(None.into()), Last(None.into()));
        Ok(Self { calculation, curves, file: job.file, lists, last_maps, last_contributions })
    }

    /// The index of a measure among those computed.
    pub(super) fn measure(&self, measure: Measure) -> Result<usize> {
        let known = self.calculation.levels().measures();
        known.iter().position(|&known| known == measure).ok_or_else(|| {
            let known: Vec<_> = known.iter().map(Measure::to_string).collect();
            Failure::argument(format!("the job has no levels of {measure}, only of {}", known.join(", ")))
        })
    }

    pub(super) unsafe fn levels(&self, measure: *const c_char) -> Result<Range<usize>> {
        Ok(self.calculation.levels().range(self.measure(unsafe { to_measure(measure) }?)?))
    }

    pub(super) fn statistic(&self, statistic: f64) -> Result<Statistic> {
        if statistic == DISTDIST_MEAN {
            return Ok(Statistic::Mean);
        }
        let quantiles = self.calculation.settings().quantiles();
        // A quantile that passed through single precision, as Fortran's 0.84 does, is still found.
        let gaps = quantiles.iter().map(|quantile| (quantile - statistic).abs()).enumerate();
        let nearest = gaps.filter(|gap| gap.1 < 1e-7).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(index, _)| Statistic::Quantile(index)).ok_or_else(|| {
            let known = format!("neither DISTDIST_MEAN nor among the job's quantiles, {quantiles:?}");
            Failure::argument(format!("`statistic` is {statistic}, which is {known}"))
        })
    }

    pub(super) fn site(&self, site: usize) -> Result<usize> {
        match self.calculation.sites().len() {
            sites if site < sites => Ok(site),
            sites => Err(Failure::length(format!("`site` is {site}, but there are {sites} sites, counted from 0"))),
        }
    }

    pub(super) fn contributions(&self, site: usize) -> Result<Arc<Vec<Contribution>>> {
        self.last_contributions.get(site, || Ok(self.calculation.contributions(site)?))
    }

    pub(super) fn maps(&self, probabilities: &[f64], method: MapMethod) -> Result<Arc<Maps>> {
        let compute = || Ok(self.calculation.maps(&self.curves, probabilities, method)?);
        self.last_maps.get((probabilities.to_vec(), method), compute)
    }

    pub(super) fn default_method(&self) -> MapMethod {
        match self.file.as_ref().map(|file| file.format()) {
            Some(JobFormat::OpenQuake) => MapMethod::Interpolate,
            _ => MapMethod::Solve,
        }
    }
}

/// Checks that `length` is that of `extents[0]` rows of `extents[1]` results.
pub(super) fn expect_length(length: usize, extents: [(usize, &str); 2]) -> Result<usize> {
    let [(rows, row_name), (columns, column_name)] = extents;
    match product(&[rows, columns], "out")? {
        expected if expected == length => Ok(length),
        expected => Err(Failure::length(format!(
            "`length` is {length}, but {rows} {row_name} by {columns} {column_name} make {expected} results"
        ))),
    }
}

/// Checks a job, and computes its curves at all its sites. Free the result with `distdist_hazard_free`; `job` stays
/// yours, and later changes to it do not reach the result. Then read `distdist_hazard_warnings`.
///
/// With `threads` at 1, or with a callback that must run on the calling thread, no thread is started. Otherwise they
/// idle between calls, and end once the hazard is freed. The results do not depend on their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_new(
    job: *const distdist_job,
    threads: c_int,
    out: *mut *mut distdist_hazard,
) -> distdist_status {
    call(|| {
        let (job, out) = unsafe { (handle(job, "job")?, Out::new(out, "out")?) };
        let job = lock(&job.0).clone();
        out.give(distdist_hazard::new(job, to_threads(threads)?)?)
    })
}

/// Frees a hazard, and the lists that it lent. Null is fine. Disaggregations made from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_free(hazard: *mut distdist_hazard) {
    unsafe { free(hazard) }
}

unsafe fn write_curves(
    hazard: *const distdist_hazard,
    measure: *const c_char,
    (out, length): (*mut f64, usize),
    curve: impl Fn(&distdist_hazard, usize) -> Result<&[f64]>,
) -> distdist_status {
    call(|| {
        let hazard = unsafe { handle(hazard, "hazard") }?;
        let (levels, sites) = (unsafe { hazard.levels(measure) }?, hazard.curves.sites().len());
        let out =
            unsafe { Out::array(out, expect_length(length, [(sites, "sites"), (levels.len(), "levels")])?, "out") }?;
        let mut values = zeros(length)?;
        for (site, row) in values.chunks_mut(levels.len()).enumerate() {
            row.copy_from_slice(&curve(hazard, site)?[levels.clone()]);
        }
        out.copy(&values)
    })
}

/// Writes the annual rate at which each level of `measure` is exceeded to `out[sites][levels]`, as a weighted mean
/// over the logic tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_rates(
    hazard: *const distdist_hazard,
    measure: *const c_char,
    out: *mut f64,
    length: usize,
) -> distdist_status {
    unsafe { write_curves(hazard, measure, (out, length), |hazard, site| Ok(hazard.curves.rates(site))) }
}

/// Writes the probability that each level of `measure` is exceeded within the job's years to `out[sites][levels]`.
///
/// `statistic` is `DISTDIST_MEAN` or one of the job's quantiles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_probabilities(
    hazard: *const distdist_hazard,
    measure: *const c_char,
    statistic: f64,
    out: *mut f64,
    length: usize,
) -> distdist_status {
    unsafe {
        write_curves(hazard, measure, (out, length), |hazard, site| {
            Ok(hazard.curves.probabilities(site, hazard.statistic(statistic)?))
        })
    }
}

unsafe fn write_sources(
    hazard: *const distdist_hazard,
    site: usize,
    measure: *const c_char,
    (out, length): (*mut f64, usize),
    curve: fn(&Contribution) -> Vec<f64>,
) -> distdist_status {
    call(|| {
        let hazard = unsafe { handle(hazard, "hazard") }?;
        let (site, levels, ids) = (hazard.site(site)?, unsafe { hazard.levels(measure) }?, &hazard.lists.source_ids);
        let length = expect_length(length, [(ids.len(), "sources"), (levels.len(), "levels")])?;
        let out = unsafe { Out::array(out, length, "out") }?;
        let all = hazard.contributions(site)?;
        let by_id: HashMap<_, _> = all.iter().map(|source| (source.id(), source)).collect();
        let mut values = zeros(length)?;
        for (row, id) in values.chunks_mut(levels.len()).zip(ids) {
            // A source that no realization takes adds nothing.
            if let Some(source) = by_id.get(id.as_str()) {
                row.copy_from_slice(&curve(source)[levels.clone()]);
            }
        }
        out.copy(&values)
    })
}

/// Writes each source's part in the annual rates at the site with this index to `out[sources][levels]`, in the order
/// of `distdist_hazard_sources`. It is computed now, on the calling thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_source_rates(
    hazard: *const distdist_hazard,
    site: usize,
    measure: *const c_char,
    out: *mut f64,
    length: usize,
) -> distdist_status {
    unsafe { write_sources(hazard, site, measure, (out, length), |source| source.rates().to_vec()) }
}

/// As `distdist_hazard_source_rates`, for the probability that one earthquake of each source exceeds each level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_source_probabilities(
    hazard: *const distdist_hazard,
    site: usize,
    measure: *const c_char,
    out: *mut f64,
    length: usize,
) -> distdist_status {
    unsafe { write_sources(hazard, site, measure, (out, length), Contribution::probabilities) }
}
