//! What to disaggregate, and into which bins.

use std::sync::Mutex;

use libc::{c_char, c_int};
use psha::{DisaggregationRequest, Edges, Epsilon, MapMethod, Target, limits};

use super::inputs::to_input;
use super::job::distdist_job;
use super::{lock, to_measure};
use crate::boundary::{Out, call, count, finite, finites, free, handle};
use crate::status::{Failure, Result, distdist_status};

/// The value is a level, in g or for PGV in cm/s.
pub const DISTDIST_TARGET_LEVEL: c_int = 1;
/// The value is a mean probability of exceedance within the job's years, whose level is solved for.
pub const DISTDIST_TARGET_PROBABILITY: c_int = 2;
/// The value is such a probability, whose level is interpolated between the job's, as OpenQuake does.
pub const DISTDIST_TARGET_INTERPOLATED_PROBABILITY: c_int = 3;

/// The axis of the sources' ids. Add axes together to split by several at once.
pub const DISTDIST_AXIS_SOURCE: c_int = 1;
/// The axis of tectonic regions.
pub const DISTDIST_AXIS_REGION: c_int = 2;
/// The axis of magnitude.
pub const DISTDIST_AXIS_MAGNITUDE: c_int = 4;
/// The axis of distance, in km.
pub const DISTDIST_AXIS_DISTANCE: c_int = 8;
/// The axis of epsilon, the number of standard deviations above the median.
pub const DISTDIST_AXIS_EPSILON: c_int = 16;

/// Epsilon is that of the ground motion that exceeds the level, so one rupture is spread over several bins.
pub const DISTDIST_EPSILON_EXCEEDING: c_int = 1;
/// Epsilon is that of the level itself, so one rupture falls in one bin.
pub const DISTDIST_EPSILON_THRESHOLD: c_int = 2;

/// A disaggregation to make at any site.
#[derive(Debug)]
pub struct distdist_disaggregation_request(pub(super) Mutex<DisaggregationRequest>);

/// Makes a request for `measure`, at the `value` that a `DISTDIST_TARGET_` constant explains.
/// Free it with `distdist_disaggregation_request_free`.
///
/// It starts with magnitude bins 0.5 wide, rupture distance in bins of 10 km that widen beyond 100 km, and
/// `DISTDIST_EPSILON_EXCEEDING` cut at each whole number from -3 to 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_new(
    measure: *const c_char,
    target: c_int,
    value: f64,
    out: *mut *mut distdist_disaggregation_request,
) -> distdist_status {
    call(|| {
        let (measure, value, out) = unsafe { (to_measure(measure)?, finite(value, "value")?, Out::new(out, "out")?) };
        let target = match target {
            DISTDIST_TARGET_LEVEL => Target::Level(value),
            DISTDIST_TARGET_PROBABILITY => Target::Probability(value, MapMethod::Solve),
            DISTDIST_TARGET_INTERPOLATED_PROBABILITY => Target::Probability(value, MapMethod::Interpolate),
            _ => return Err(Failure::unknown("target", target, "DISTDIST_TARGET_")),
        };
        let request = DisaggregationRequest::new(measure, target).map_err(Failure::argument)?;
        out.give(distdist_disaggregation_request(request.into()))
    })
}

/// Frees a request. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_free(request: *mut distdist_disaggregation_request) {
    unsafe { free(request) }
}

unsafe fn edit(
    request: *mut distdist_disaggregation_request,
    change: impl FnOnce(DisaggregationRequest) -> Result<DisaggregationRequest>,
) -> distdist_status {
    call(|| {
        let mut request = lock(&unsafe { handle(request, "request") }?.0);
        *request = change(request.clone())?;
        Ok(())
    })
}

fn with_edges(
    request: DisaggregationRequest,
    axis: c_int,
    edges: std::result::Result<Edges, psha::Error>,
) -> Result<DisaggregationRequest> {
    let edges = edges.map_err(Failure::argument)?;
    match axis {
        DISTDIST_AXIS_MAGNITUDE => Ok(request.with_magnitude_edges(edges)),
        DISTDIST_AXIS_DISTANCE => Ok(request.with_distance_edges(edges)),
        DISTDIST_AXIS_EPSILON => Ok(request.with_epsilon_edges(edges)),
        _ => Err(Failure::unknown("axis", axis, "DISTDIST_AXIS_")),
    }
}

/// Cuts the axis of magnitude, distance (in km) or epsilon at the ascending `edges[n]`.
///
/// A bin holds its lower edge and not its upper one. What lies outside goes into a bin with an infinite edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_set_edges(
    request: *mut distdist_disaggregation_request,
    axis: c_int,
    edges: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(request, |request| {
            let edges = finites(edges, count(n, limits::DISAGGREGATION_BINS + 1, "edges")?, "edges")?;
            with_edges(request, axis, Edges::at(edges.iter().copied()))
        })
    }
}

/// Cuts the axis of magnitude, distance (in km) or epsilon at each multiple of `width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_set_bin_width(
    request: *mut distdist_disaggregation_request,
    axis: c_int,
    width: f64,
) -> distdist_status {
    unsafe { edit(request, |request| with_edges(request, axis, Edges::every(finite(width, "width")?))) }
}

/// Chooses the distance: `DISTDIST_INPUT_RRUP`, `DISTDIST_INPUT_RJB`, `DISTDIST_INPUT_RHYPO` or `DISTDIST_INPUT_REPI`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_set_distance(
    request: *mut distdist_disaggregation_request,
    input: c_int,
) -> distdist_status {
    unsafe { edit(request, |request| request.with_distance(to_input(input, "input")?).map_err(Failure::argument)) }
}

/// Chooses what epsilon means, by a `DISTDIST_EPSILON_` constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_set_epsilon(
    request: *mut distdist_disaggregation_request,
    epsilon: c_int,
) -> distdist_status {
    unsafe {
        edit(request, |request| match epsilon {
            DISTDIST_EPSILON_EXCEEDING => Ok(request.with_epsilon(Epsilon::Exceeding)),
            DISTDIST_EPSILON_THRESHOLD => Ok(request.with_epsilon(Epsilon::Threshold)),
            _ => Err(Failure::unknown("epsilon", epsilon, "DISTDIST_EPSILON_")),
        })
    }
}

unsafe fn of_file(job: *const distdist_job) -> Result<Option<std::sync::Arc<psha_io::Job>>> {
    Ok(lock(&unsafe { handle(job, "job") }?.0).file.clone())
}

/// Writes the number of disaggregations that the job's file asks for at each site: 0 if it has no file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_disaggregation_count(
    job: *const distdist_job,
    out: *mut usize,
) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(of_file(job)?.map_or(0, |file| file.disaggregations().len())) })
}

/// Makes a copy of the request with this index in the job's file. Free it with `distdist_disaggregation_request_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_request_from_job_new(
    job: *const distdist_job,
    index: usize,
    out: *mut *mut distdist_disaggregation_request,
) -> distdist_status {
    call(|| {
        let (file, out) = unsafe { (of_file(job)?, Out::new(out, "out")?) };
        let all = file.as_ref().map_or(&[][..], |file| file.disaggregations());
        let fault =
            || Failure::length(format!("`index` is {index}, but the job asks for {} disaggregations", all.len()));
        out.give(distdist_disaggregation_request(all.get(index).ok_or_else(fault)?.clone().into()))
    })
}
