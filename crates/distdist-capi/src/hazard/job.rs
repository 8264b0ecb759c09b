//! A hazard job, read from files or described step by step.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use libc::{c_char, c_int};
use psha::gmm::Measure;
use psha::{Levels, Settings, Site, limits};
use psha_io::{Job, ReadOptions};

use super::gmm::distdist_gmm;
use super::inputs::{to_input, with_input};
use super::tree::Tree;
use super::{lock, to_measure};
use crate::boundary::{Out, call, count, finite, finites, free, handle, path, points, slice, text};
use crate::status::{Failure, Result, distdist_status};

/// The most sites in one job.
pub const DISTDIST_MAX_SITES: usize = 10_000_000;

/// Leaves out the sources that are not supported, such as faults, where otherwise the job is refused.
/// `distdist_hazard_warnings` then names them.
pub const DISTDIST_READ_SKIP_UNSUPPORTED: c_int = 1;

const MAX_OVERRIDES: usize = 10_000;

/// What to compute: sources, ground-motion models, levels, sites and settings, given in any order.
#[derive(Debug)]
pub struct distdist_job(pub(super) Mutex<Draft>);

#[derive(Clone, Debug)]
pub(super) struct Draft {
    /// The files that the job started from. Their model is the base of `tree`.
    pub(super) file: Option<Arc<Job>>,
    pub(super) tree: Tree,
    /// The ground-motion models given here, with the default under the empty name.
    pub(super) gmms: BTreeMap<String, Vec<(distdist_gmm, f64)>>,
    pub(super) levels: Vec<(Measure, Vec<f64>)>,
    pub(super) sites: Vec<Site>,
    /// Whether the sites are still the file's, and so have its names.
    pub(super) sites_from_file: bool,
    pub(super) settings: Settings,
    /// The regions that were given a setting here.
    pub(super) regions: BTreeSet<String>,
}

impl Draft {
    fn new(settings: Settings) -> Self {
        let (tree, gmms, levels, sites, regions) = Default::default();
        Self { file: None, tree, gmms, levels, sites, sites_from_file: false, settings, regions }
    }
}

/// The body of every function that changes a job. `change` must fail before it stores anything.
pub(super) unsafe fn edit(job: *mut distdist_job, change: impl FnOnce(&mut Draft) -> Result<()>) -> distdist_status {
    call(|| change(&mut lock(&unsafe { handle(job, "job") }?.0)))
}

/// Makes an empty job whose probabilities are those of exceedance in `years`. Free it with `distdist_job_free`.
///
/// It needs a source, a ground-motion model, levels and sites. Until set otherwise, ground motion is not truncated,
/// every magnitude and distance counts, and the tolerance is 0.001.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_new(years: f64, out: *mut *mut distdist_job) -> distdist_status {
    call(|| {
        let out = unsafe { Out::new(out, "out") }?;
        out.give(distdist_job(Draft::new(Settings::new(finite(years, "years")?)?).into()))
    })
}

/// Reads OpenQuake's job.ini or a native job.toml, and the files that it names. Free the job with `distdist_job_free`.
///
/// `overrides[n]` are strings "key=value" that replace the file's keys. `flags` is 0 or a sum of `DISTDIST_READ_`
/// constants. The message of a failure has a line for each problem. The job can then be changed like any other, except
/// that it takes no more sources.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_read(
    path: *const c_char,
    overrides: *const *const c_char,
    n: usize,
    flags: c_int,
    out: *mut *mut distdist_job,
) -> distdist_status {
    call(|| {
        let (path, out) = unsafe { (self::path(path, "path")?, Out::new(out, "out")?) };
        if flags & !DISTDIST_READ_SKIP_UNSUPPORTED != 0 {
            return Err(Failure::unknown("flags", flags, "DISTDIST_READ_"));
        }
        let mut options = ReadOptions::new().with_skip_unsupported(flags != 0);
        let overrides = unsafe { slice(overrides, count(n, MAX_OVERRIDES, "overrides")?, "overrides") }?;
        for (i, &pair) in overrides.iter().enumerate() {
            let name = format!("overrides[{i}]");
            let pair = unsafe { text(pair, &name) }?;
            let fault = || Failure::argument(format!("`{name}` is {pair:?}, but must be \"key=value\""));
            let (key, value) = pair.split_once('=').ok_or_else(fault)?;
            options = options.with_override(key.trim(), value.trim());
        }
        let file = Arc::new(Job::read(path, &options)?);
        let draft = Draft {
            levels: file.levels().iter().map(|(measure, levels)| (measure, levels.to_vec())).collect(),
            sites: file.sites().to_vec(),
            sites_from_file: true,
            file: Some(file.clone()),
            ..Draft::new(file.settings().clone())
        };
        out.give(distdist_job(draft.into()))
    })
}

/// Frees a job. Null is fine. Hazards computed from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_free(job: *mut distdist_job) {
    unsafe { free(job) }
}

/// Asks for a curve of `measure`, which is "PGA", "PGV" or such as "SA(1.0)", at the ascending `levels[n]`: in g, or
/// for PGV in cm/s. Each measure keeps its own levels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_levels(
    job: *mut distdist_job,
    measure: *const c_char,
    levels: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let measure = to_measure(measure)?;
            let levels = finites(levels, count(n, limits::LEVELS, "levels")?, "levels")?;
            Levels::new([(measure, levels)])?;
            match job.levels.iter_mut().find(|known| known.0 == measure) {
                Some(known) => known.1 = levels.to_vec(),
                None => job.levels.push((measure, levels.to_vec())),
            }
            Ok(())
        })
    }
}

/// Replaces the sites, and their conditions, with `sites[n][2]` at the surface: longitude and latitude in degrees or,
/// among Cartesian sources, x and y in km.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_sites(
    job: *mut distdist_job,
    sites: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let positions = points(sites, count(n, DISTDIST_MAX_SITES, "sites")?, "sites")?;
            (job.sites, job.sites_from_file) = (positions.iter().copied().map(Site::new).collect(), false);
            Ok(())
        })
    }
}

/// Sets one condition of the sites that the job has: `DISTDIST_INPUT_VS30` or a later one, in the unit stated there.
///
/// `values[n]` holds one value for each site, or one for all. A basin depth of -999 leaves a site as it is, as in
/// OpenQuake's files.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_site_condition(
    job: *mut distdist_job,
    input: c_int,
    values: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let (input, sites) = (to_input(input, "input")?, job.sites.len());
            if sites == 0 || (n != 1 && n != sites) {
                return Err(Failure::length(format!("there are {n} `values`, but the job has {sites} sites")));
            }
            let values = finites(values, n, "values")?;
            let basin = matches!(input, psha::gmm::Input::Z1pt0 | psha::gmm::Input::Z2pt5);
            let set = |(i, site): (usize, &Site)| match values[i % n] {
                -999.0 if basin => Ok(*site),
                value => with_input(*site.conditions(), input, value)
                    .map(|conditions| site.with_conditions(conditions))
                    .map_err(|failure| failure.at(format!("`values[{}]`", i % n))),
            };
            job.sites = job.sites.iter().enumerate().map(set).collect::<Result<_>>()?;
            Ok(())
        })
    }
}
