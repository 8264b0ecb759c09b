//! The estimated errors of results.

use libc::c_int;
use psha::{Contribution, Estimate};

use super::design::request;
use super::disaggregation::{distdist_disaggregation, get};
use super::results::distdist_hazard;
use crate::boundary::{Out, call, handle};
use crate::status::{Failure, Result, distdist_status};

/// The greatest estimated error of a result, and the level at which it has it.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct distdist_estimate {
    /// The error in the mean annual rate, as a share of that rate plus 5e-7 a year, like the tolerance.
    pub error: f64,
    /// The level, in g or for PGV in cm/s.
    pub level: f64,
    /// The level's measure, as an index from 0 in `distdist_hazard_measures`. It is 0 for a disaggregation.
    pub measure: c_int,
    /// 1 if the error is within the tolerance, and otherwise 0. Tell the user when it is 0.
    pub meets_tolerance: c_int,
}

fn convert(estimate: Estimate, measure: usize) -> distdist_estimate {
    let (error, level, measure) = (estimate.error(), estimate.level(), measure as c_int);
    distdist_estimate { error, level, measure, meets_tolerance: estimate.meets_tolerance().into() }
}

unsafe fn write(
    hazard: *const distdist_hazard,
    site: usize,
    out: *mut distdist_estimate,
    estimate: impl FnOnce(&distdist_hazard, usize) -> Result<Option<Estimate>>,
) -> distdist_status {
    call(|| {
        let (hazard, out) = unsafe { (handle(hazard, "hazard")?, Out::new(out, "out")?) };
        let estimate = estimate(hazard, hazard.site(site)?)?;
        let estimate = estimate.ok_or_else(|| Failure::argument("`n` is 0, so there is no result to estimate"))?;
        out.set(convert(estimate, hazard.measure(estimate.measure())?))
    })
}

/// Writes the greatest estimated error of the curves at the site with this index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_estimate(
    hazard: *const distdist_hazard,
    site: usize,
    out: *mut distdist_estimate,
) -> distdist_status {
    unsafe { write(hazard, site, out, |hazard, site| Ok(Some(hazard.curves.estimate(site)))) }
}

/// As `distdist_hazard_estimate`, for the worst of the sources' rates in `distdist_hazard_source_rates`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_source_estimate(
    hazard: *const distdist_hazard,
    site: usize,
    out: *mut distdist_estimate,
) -> distdist_status {
    let worst = |all: &[Contribution]| Estimate::worst(all.iter().map(Contribution::estimate));
    unsafe { write(hazard, site, out, |hazard, site| Ok(worst(&hazard.contributions(site)?))) }
}

/// As `distdist_hazard_estimate`, for the curves at the levels that `distdist_hazard_design_levels` finds with this
/// `method` and these `probabilities[n]`. The error of interpolating between the job's levels is not estimated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_design_estimate(
    hazard: *const distdist_hazard,
    site: usize,
    method: c_int,
    probabilities: *const f64,
    n: usize,
    out: *mut distdist_estimate,
) -> distdist_status {
    let estimate = |hazard: &distdist_hazard, site| {
        let (method, targets) = unsafe { request(hazard, method, probabilities, n) }?;
        Ok(hazard.maps(targets, method)?.estimate(site))
    };
    unsafe { write(hazard, site, out, estimate) }
}

/// Writes the estimated error of the whole rate or, if that is greater, of the share of any bin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_estimate(
    disaggregation: *const distdist_disaggregation,
    out: *mut distdist_estimate,
) -> distdist_status {
    unsafe { get(disaggregation, out, |this| Ok(convert(this.result.estimate(), 0))) }
}
