//! The distribution of the distance from one site to one shape.

use distdist::Distribution;
use libc::{c_int, c_void};

use super::query::{
    DISTDIST_NORM_L2, DISTDIST_QUERY_BINS, DISTDIST_QUERY_CDF, DISTDIST_QUERY_INVERSE_CDF, DISTDIST_QUERY_PDF,
    DISTDIST_QUERY_SF, Query, to_norm,
};
use super::shape::distdist_shape;
use crate::boundary::{Out, call, callback, free, handle, point, zeros};
use crate::status::{DISTDIST_ERROR_CALLBACK, Failure, distdist_status};

/// The distribution of the distance D from a site to a shape's random point, in the shape's unit of distance. It never
/// changes once made.
#[derive(Debug)]
pub struct distdist_distance(Box<dyn Distribution>);

/// Prepares a shape for one site: x, y and z, or longitude and latitude in degrees and depth in km.
///
/// Free the result with `distdist_distance_free`, before or after the shape.
///
/// cbindgen:ptrs-as-arrays=[[site;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_new(
    shape: *const distdist_shape,
    site: *const f64,
    out: *mut *mut distdist_distance,
) -> distdist_status {
    unsafe { distdist_distance_with_norm_new(shape, site, DISTDIST_NORM_L2, out) }
}

/// As `distdist_distance_new`, in one of the `DISTDIST_NORM_` norms. Free the result with `distdist_distance_free`.
///
/// cbindgen:ptrs-as-arrays=[[site;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_with_norm_new(
    shape: *const distdist_shape,
    site: *const f64,
    norm: c_int,
    out: *mut *mut distdist_distance,
) -> distdist_status {
    call(|| {
        let (shape, site, out) = unsafe { (handle(shape, "shape")?, point(site, "site")?, Out::new(out, "out")?) };
        out.give(distdist_distance(shape.shape.distribution(site, to_norm(norm)?)?))
    })
}

/// Frees a distribution. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_free(distance: *mut distdist_distance) {
    unsafe { free(distance) }
}

unsafe fn ask<const QUERY: c_int>(
    distance: *const distdist_distance,
    (at, name): (*const f64, &str),
    n: usize,
    out: *mut f64,
) -> distdist_status {
    if n == 1 {
        // A loop over single distances is common, and an allocation would be a large part of its cost.
        return call(|| {
            let (distance, out) = unsafe { (&*handle(distance, "distance")?.0, Out::new(out, "out")?) };
            out.set(unsafe { Query::new(QUERY, at, 1, name) }?.answer_one(distance))
        });
    }
    call(|| {
        let (distance, out) = unsafe { (&*handle(distance, "distance")?.0, Out::array(out, n, "out")?) };
        let (query, mut values) = (unsafe { Query::new(QUERY, at, n, name) }?, zeros(n)?);
        query.answer(distance, &mut values);
        out.copy(&values)
    })
}

/// Writes P(D <= `at[i]`) to `out[i]`, for `n` distances in any order, negative and infinite ones too.
///
/// One call with many distances is far faster than many calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_cdf(
    distance: *const distdist_distance,
    at: *const f64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    unsafe { ask::<DISTDIST_QUERY_CDF>(distance, (at, "at"), n, out) }
}

/// Writes P(D > `at[i]`) to `out[i]`, for `n` distances. It keeps the digits that 1 - CDF loses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_sf(
    distance: *const distdist_distance,
    at: *const f64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    unsafe { ask::<DISTDIST_QUERY_SF>(distance, (at, "at"), n, out) }
}

/// Writes the density at `at[i]`, per unit of distance, to `out[i]`, for `n` distances.
///
/// It is infinite where the CDF is vertical, as at the foot of the perpendicular to a segment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_pdf(
    distance: *const distdist_distance,
    at: *const f64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    unsafe { ask::<DISTDIST_QUERY_PDF>(distance, (at, "at"), n, out) }
}

/// Writes the least distance at which the CDF reaches `probabilities[i]` to `out[i]`, for `n` values in [0, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_inverse_cdf(
    distance: *const distdist_distance,
    probabilities: *const f64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    unsafe { ask::<DISTDIST_QUERY_INVERSE_CDF>(distance, (probabilities, "probabilities"), n, out) }
}

/// Writes P(`edges[i]` < D <= `edges[i + 1]`) to `out[i]`: the exact histogram of distance.
///
/// There are `bins` results and `bins + 1` edges, which ascend and may be infinite. An edge at 0 counts D = 0 in the
/// bin above it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_bins(
    distance: *const distdist_distance,
    edges: *const f64,
    bins: usize,
    out: *mut f64,
) -> distdist_status {
    unsafe { ask::<DISTDIST_QUERY_BINS>(distance, (edges, "edges"), bins, out) }
}

/// Writes the distances to the shape's nearest and farthest points.
///
/// cbindgen:ptrs-as-arrays=[[out;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_support(
    distance: *const distdist_distance,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (distance, out) = unsafe { (handle(distance, "distance")?, Out::array(out, 2, "out")?) };
        out.copy(&[distance.0.min(), distance.0.max()])
    })
}

/// Writes the mean distance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_mean(distance: *const distdist_distance, out: *mut f64) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(distance, "distance")?.0.mean()) })
}

/// Writes the variance of the distance, in the square of its unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_variance(
    distance: *const distdist_distance,
    out: *mut f64,
) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(distance, "distance")?.0.variance()) })
}

/// A function of distance. It returns NaN to fail.
pub type distdist_integrand_fn = Option<unsafe extern "C" fn(distance: f64, user: *mut c_void) -> f64>;

/// Writes the expected value of `integrand(D, user)`, by adaptive quadrature, to about 1e-11 of its mean size.
///
/// `integrand` runs on the calling thread, during this call only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_distance_expect(
    distance: *const distdist_distance,
    integrand: distdist_integrand_fn,
    user: *mut c_void,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (distance, out) = unsafe { (handle(distance, "distance")?, Out::new(out, "out")?) };
        let (integrand, mut failed) = (callback(integrand, "integrand")?, None);
        let expected = distance.0.expect_dyn(&mut |at| {
            if failed.is_some() {
                return f64::NAN;
            }
            let value = unsafe { integrand(at, user) };
            failed = (!value.is_finite()).then(|| format!("`integrand` returned {value} at distance {at}"));
            value
        });
        match failed.or_else(|| (!expected.is_finite()).then(|| "the values of `integrand` overflow".into())) {
            Some(message) => Err(Failure::new(DISTDIST_ERROR_CALLBACK, message)),
            None => out.set(expected),
        }
    })
}
