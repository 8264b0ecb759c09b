//! Which earthquakes exceed one level at one site.

use std::collections::HashMap;
use std::ffi::CString;

use libc::{c_char, c_int};
use psha::{Axis, Bin, Disaggregation, Target};

use super::design::found;
use super::lock;
use super::request::{
    DISTDIST_AXIS_DISTANCE, DISTDIST_AXIS_EPSILON, DISTDIST_AXIS_MAGNITUDE, DISTDIST_AXIS_REGION, DISTDIST_AXIS_SOURCE,
    distdist_disaggregation_request,
};
use super::results::distdist_hazard;
use crate::boundary::{Out, call, free, handle};
use crate::status::{DISTDIST_ERROR_NO_SOLUTION, Failure, Result, c_string, distdist_status};

/// The hazard at one site and level, shared out among earthquakes. It never changes once made.
///
/// Each branch of the logic tree counts by its weight, so the rates add up to that of the mean curve.
#[derive(Debug)]
pub struct distdist_disaggregation {
    pub(super) result: Disaggregation,
    measure: CString,
    /// The ids and regions that bins point to.
    names: HashMap<String, CString>,
}

/// One share of a disaggregation. Along an axis that it was not split by, its name is null or its edges are infinite.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct distdist_bin {
    /// The source's id. The disaggregation owns the string.
    pub source: *const c_char,
    /// The tectonic region. The disaggregation owns the string.
    pub region: *const c_char,
    /// The lower edge, which the bin holds, and the upper. In a job.ini's requests it holds the upper, as in OpenQuake.
    pub magnitude: [f64; 2],
    /// The lower edge, which the bin holds, and the upper.
    pub distance_km: [f64; 2],
    /// The edges, likewise.
    pub epsilon: [f64; 2],
    /// The annual rate at which the bin's earthquakes exceed the level.
    pub rate: f64,
    /// That rate as a share of the whole, from 0 to 1.
    pub share: f64,
    /// The mean within the bin, weighted by the rate of exceedance.
    pub mean_magnitude: f64,
    /// The mean, likewise.
    pub mean_distance_km: f64,
    /// The mean, likewise.
    pub mean_epsilon: f64,
}

impl distdist_disaggregation {
    fn convert(&self, bin: &Bin<'_>) -> distdist_bin {
        let name = |name: Option<&str>| name.map_or(std::ptr::null(), |name| self.names[name].as_ptr());
        let edges = |index: Option<usize>, all: &[f64]| {
            index.map_or([f64::NEG_INFINITY, f64::INFINITY], |i| [all[i], all[i + 1]])
        };
        distdist_bin {
            source: name(bin.source),
            region: name(bin.region),
            magnitude: edges(bin.magnitude, self.result.magnitude_edges()),
            distance_km: edges(bin.distance, self.result.distance_edges_km()),
            epsilon: edges(bin.epsilon, self.result.epsilon_edges()),
            rate: bin.rate,
            share: bin.share,
            mean_magnitude: bin.mean.magnitude,
            mean_distance_km: bin.mean.distance_km,
            mean_epsilon: bin.mean.epsilon,
        }
    }
}

fn to_axes(axes: c_int) -> Result<Vec<Axis>> {
    let all = [
        (DISTDIST_AXIS_SOURCE, Axis::Source),
        (DISTDIST_AXIS_REGION, Axis::Region),
        (DISTDIST_AXIS_MAGNITUDE, Axis::Magnitude),
        (DISTDIST_AXIS_DISTANCE, Axis::Distance),
        (DISTDIST_AXIS_EPSILON, Axis::Epsilon),
    ];
    if all.iter().fold(axes, |rest, (bit, _)| rest & !bit) != 0 {
        return Err(Failure::argument(format!("`axes` is {axes}, which is not a sum of DISTDIST_AXIS_ constants")));
    }
    Ok(all.into_iter().filter(|(bit, _)| axes & bit != 0).map(|(_, axis)| axis).collect())
}

/// Disaggregates the hazard at the site with this index, on the calling thread.
/// Free the result with `distdist_disaggregation_free`; `hazard` and `request` stay yours.
///
/// A probability that no level has is `DISTDIST_ERROR_NO_SOLUTION`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_new(
    hazard: *const distdist_hazard,
    site: usize,
    request: *const distdist_disaggregation_request,
    out: *mut *mut distdist_disaggregation,
) -> distdist_status {
    call(|| {
        let (hazard, request, out) =
            unsafe { (handle(hazard, "hazard")?, handle(request, "request")?, Out::new(out, "out")?) };
        let request = lock(&request.0).clone();
        let result = hazard.calculation.disaggregate(hazard.site(site)?, &request)?;
        if let Target::Probability(probability, _) = request.target() {
            found(result.level(), site, probability)?;
        }
        let names = result.bins(&[Axis::Source, Axis::Region]).into_iter().flat_map(|bin| [bin.source, bin.region]);
        let names = names.flatten().map(|name| (name.to_owned(), c_string(name))).collect();
        out.give(distdist_disaggregation { measure: c_string(&request.measure().to_string()), names, result })
    })
}

/// Frees a disaggregation, and the strings that it lent. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_free(disaggregation: *mut distdist_disaggregation) {
    unsafe { free(disaggregation) }
}

pub(super) unsafe fn get<T: Copy>(
    disaggregation: *const distdist_disaggregation,
    out: *mut T,
    value: impl FnOnce(&distdist_disaggregation) -> Result<T>,
) -> distdist_status {
    call(|| {
        let (disaggregation, out) = unsafe { (handle(disaggregation, "disaggregation")?, Out::new(out, "out")?) };
        out.set(value(disaggregation)?)
    })
}

/// Lends the name of the measure. The disaggregation owns the string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_measure(
    disaggregation: *const distdist_disaggregation,
    out: *mut *const c_char,
) -> distdist_status {
    unsafe { get(disaggregation, out, |this| Ok(this.measure.as_ptr())) }
}

/// Writes the level that was disaggregated, in g or for PGV in cm/s.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_level(
    disaggregation: *const distdist_disaggregation,
    out: *mut f64,
) -> distdist_status {
    unsafe { get(disaggregation, out, |this| Ok(this.result.level().value())) }
}

/// Writes the mean probability that the level is exceeded within the job's years.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_probability(
    disaggregation: *const distdist_disaggregation,
    out: *mut f64,
) -> distdist_status {
    unsafe { get(disaggregation, out, |this| Ok(this.result.probability())) }
}

/// Writes the whole as one bin, whose means are the mean scenario and whose rate is the curve's.
///
/// If nothing exceeds the level, that is `DISTDIST_ERROR_NO_SOLUTION`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_mean(
    disaggregation: *const distdist_disaggregation,
    out: *mut distdist_bin,
) -> distdist_status {
    unsafe { distdist_disaggregation_mode(disaggregation, 0, out) }
}

/// Writes the bin with the largest share when split by `axes`, a sum of `DISTDIST_AXIS_` constants. Its means are the
/// modal scenario.
///
/// If nothing exceeds the level, that is `DISTDIST_ERROR_NO_SOLUTION`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_mode(
    disaggregation: *const distdist_disaggregation,
    axes: c_int,
    out: *mut distdist_bin,
) -> distdist_status {
    unsafe {
        get(disaggregation, out, |this| {
            let mode = this.result.mode(&to_axes(axes)?).map(|bin| this.convert(&bin));
            let level = this.result.level().value();
            mode.ok_or_else(|| {
                Failure::new(DISTDIST_ERROR_NO_SOLUTION, format!("no earthquake exceeds the level {level}"))
            })
        })
    }
}

/// Writes the number of bins that are not empty when split by `axes`, a sum of `DISTDIST_AXIS_` constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_bin_count(
    disaggregation: *const distdist_disaggregation,
    axes: c_int,
    out: *mut usize,
) -> distdist_status {
    unsafe { get(disaggregation, out, |this| Ok(this.result.bins(&to_axes(axes)?).len())) }
}

/// Writes those bins to `out[length]`, where `length` is their number. Their shares add up to 1.
///
/// They are ordered by source, region, magnitude, distance and epsilon.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disaggregation_bins(
    disaggregation: *const distdist_disaggregation,
    axes: c_int,
    out: *mut distdist_bin,
    length: usize,
) -> distdist_status {
    call(|| {
        let (this, out) = unsafe { (handle(disaggregation, "disaggregation")?, Out::array(out, length, "out")?) };
        let bins: Vec<_> = this.result.bins(&to_axes(axes)?).iter().map(|bin| this.convert(bin)).collect();
        if bins.len() != length {
            return Err(Failure::length(format!("`length` is {length}, but there are {} bins", bins.len())));
        }
        out.copy(&bins)
    })
}
