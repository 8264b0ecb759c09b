//! The levels of ground motion that have given probabilities: design levels, maps and spectra.

use libc::{c_char, c_int};
use psha::{DesignLevel, MapMethod, limits};

use super::results::{distdist_hazard, expect_length};
use super::to_measure;
use crate::boundary::{Out, call, count, finites, handle, optional};
use crate::status::{DISTDIST_ERROR_NO_SOLUTION, Failure, Result, distdist_status};

/// `DISTDIST_METHOD_INTERPOLATE` for a job read from a job.ini, and otherwise `DISTDIST_METHOD_SOLVE`.
pub const DISTDIST_METHOD_DEFAULT: c_int = 0;
/// Root finding on the true curve, so that the job's levels do not matter.
pub const DISTDIST_METHOD_SOLVE: c_int = 1;
/// A straight line between the job's levels, in the logarithms of both axes, as OpenQuake draws it.
pub const DISTDIST_METHOD_INTERPOLATE: c_int = 2;

/// The level was found.
pub const DISTDIST_OUTCOME_FOUND: c_int = 0;
/// The level lies above the end of the curve, whose last level is given in its place.
pub const DISTDIST_OUTCOME_ABOVE: c_int = 1;
/// The level, if there is one, lies below the start of the curve. 0 is given in its place.
pub const DISTDIST_OUTCOME_BELOW: c_int = 2;
/// No level has the probability, since even the weakest shaking is less likely. 0 is given in its place.
pub const DISTDIST_OUTCOME_UNREACHED: c_int = 3;

fn outcome(level: DesignLevel) -> c_int {
    match level {
        DesignLevel::At(_) => DISTDIST_OUTCOME_FOUND,
        DesignLevel::Above(_) => DISTDIST_OUTCOME_ABOVE,
        DesignLevel::Below(_) => DISTDIST_OUTCOME_BELOW,
        _ => DISTDIST_OUTCOME_UNREACHED,
    }
}

/// The level, or the reason why a site has none.
pub(super) fn found(level: DesignLevel, site: usize, probability: f64) -> Result<f64> {
    let cause = match level {
        DesignLevel::At(level) => return Ok(level),
        DesignLevel::Above(end) => format!("the curve ends above it, at the level {end}"),
        DesignLevel::Below(start) => format!("the curve starts below it, at the level {start}"),
        _ => "even the weakest shaking is less likely".into(),
    };
    let message = format!("no level has the probability {probability} at `sites[{site}]`: {cause}");
    Err(Failure::new(DISTDIST_ERROR_NO_SOLUTION, message))
}

/// The method and the probabilities that a caller asks for.
pub(super) unsafe fn request<'a>(
    hazard: &distdist_hazard,
    method: c_int,
    probabilities: *const f64,
    n: usize,
) -> Result<(MapMethod, &'a [f64])> {
    let method = match method {
        DISTDIST_METHOD_DEFAULT => hazard.default_method(),
        DISTDIST_METHOD_SOLVE => MapMethod::Solve,
        DISTDIST_METHOD_INTERPOLATE => MapMethod::Interpolate,
        _ => return Err(Failure::unknown("method", method, "DISTDIST_METHOD_")),
    };
    let n = count(n, limits::PROBABILITIES, "probabilities")?;
    let targets = unsafe { finites(probabilities, n, "probabilities") }?;
    if let Some(i) = targets.iter().position(|&target| target <= 0.0 || target >= 1.0) {
        return Err(Failure::argument(format!("`probabilities[{i}]` is {}, but must be between 0 and 1", targets[i])));
    }
    Ok((method, targets))
}

/// Writes the level of `measure` that is exceeded with each of `probabilities[n]` within the job's years to
/// `out[sites][n]`, in g or for PGV in cm/s. One probability at all sites is a map, and across measures a spectrum.
///
/// `statistic` is `DISTDIST_MEAN` or one of the job's quantiles, and `method` a `DISTDIST_METHOD_` constant.
/// `outcomes[sites][n]` gets a `DISTDIST_OUTCOME_` constant for each level. If it is null, a level that was not found
/// fails the call with `DISTDIST_ERROR_NO_SOLUTION`. Solving runs callbacks and threads as `distdist_hazard_new` did.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_design_levels(
    hazard: *const distdist_hazard,
    measure: *const c_char,
    statistic: f64,
    method: c_int,
    probabilities: *const f64,
    n: usize,
    out: *mut f64,
    outcomes: *mut c_int,
    length: usize,
) -> distdist_status {
    call(|| {
        let hazard = unsafe { handle(hazard, "hazard") }?;
        let (measure, statistic) = (hazard.measure(unsafe { to_measure(measure) }?)?, hazard.statistic(statistic)?);
        let (method, targets) = unsafe { request(hazard, method, probabilities, n) }?;
        let length = expect_length(length, [(hazard.curves.sites().len(), "sites"), (n, "probabilities")])?;
        let out = unsafe { Out::array(out, length, "out") }?;
        let outcomes = optional(outcomes, || unsafe { Out::array(outcomes, length, "outcomes") })?;

        let maps = hazard.maps(targets, method)?;
        let levels = || maps.sites().flat_map(|site| maps.levels(site, statistic, measure)).copied();
        match outcomes {
            Some(outcomes) => outcomes.copy(&levels().map(outcome).collect::<Vec<_>>())?,
            None => levels().enumerate().try_for_each(|(i, level)| found(level, i / n, targets[i % n]).map(drop))?,
        }
        out.copy(&levels().map(DesignLevel::value).collect::<Vec<_>>())
    })
}
