//! The bounds of a job's hazard integral, its accuracy and its statistics.

use libc::{c_char, c_int};
use psha::{MaximumDistance, limits};

use super::job::{distdist_job, edit};
use super::to_region;
use crate::boundary::{count, finite, finites, number};
use crate::status::{Failure, Result, distdist_status};

/// Cuts ground motion off this many standard deviations above and below its median. At 0 it is the median, and at
/// infinity it is not cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_truncation(job: *mut distdist_job, sigmas: f64) -> distdist_status {
    unsafe {
        edit(job, |job| {
            Ok(job
                .builder
                .settings_mut()
                .set_truncation(Some(number(sigmas, "sigmas")?).filter(|&s| s != f64::INFINITY))?)
        })
    }
}

unsafe fn set_distance(
    job: *mut distdist_job,
    region: *const c_char,
    distance: impl FnOnce() -> Result<MaximumDistance>,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let region = to_region(region)?;
            job.builder.set_maximum_distance(region, distance()?);
            Ok(())
        })
    }
}

/// Leaves out ruptures beyond `distance_km`, which may be infinite, in a tectonic region or, if `region` is null, in
/// all regions without a maximum of their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_maximum_distance(
    job: *mut distdist_job,
    region: *const c_char,
    distance_km: f64,
) -> distdist_status {
    let distance = || match number(distance_km, "distance_km")? {
        f64::INFINITY => Ok(MaximumDistance::default()),
        km => Ok(MaximumDistance::constant(km)?),
    };
    unsafe { set_distance(job, region, distance) }
}

/// As `distdist_job_set_maximum_distance`, linear between `distances_km[n]` at the ascending `magnitudes[n]`.
/// As in OpenQuake, magnitudes outside that range are left out at every distance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_maximum_distance_by_magnitude(
    job: *mut distdist_job,
    region: *const c_char,
    magnitudes: *const f64,
    distances_km: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        set_distance(job, region, || {
            let magnitudes = finites(magnitudes, count(n, limits::MAGNITUDE_BINS, "magnitudes")?, "magnitudes")?;
            let distances_km = finites(distances_km, n, "distances_km")?;
            Ok(MaximumDistance::by_magnitude(magnitudes.iter().copied().zip(distances_km.iter().copied()))?)
        })
    }
}

/// Leaves out smaller magnitudes in a tectonic region or, if `region` is null, in all regions without a minimum of
/// their own. A bin of magnitudes is kept whole if its middle is at least `magnitude`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_minimum_magnitude(
    job: *mut distdist_job,
    region: *const c_char,
    magnitude: f64,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let region = to_region(region)?;
            Ok(job.builder.set_minimum_magnitude(region, finite(magnitude, "magnitude")?)?)
        })
    }
}

/// Sets the relative error aimed at in annual rates, from 1e-5 to 0.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_tolerance(job: *mut distdist_job, tolerance: f64) -> distdist_status {
    unsafe { edit(job, |job| Ok(job.builder.settings_mut().set_tolerance(finite(tolerance, "tolerance")?)?)) }
}

/// Asks for `quantiles[n]`, from 0 to 1, of the logic tree's realizations beside their mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_quantiles(
    job: *mut distdist_job,
    quantiles: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let quantiles = finites(quantiles, count(n, limits::QUANTILES, "quantiles")?, "quantiles")?;
            Ok(job.builder.settings_mut().set_quantiles(quantiles)?)
        })
    }
}

/// Takes quantiles over `samples` realizations drawn from `seed` or, if `samples` is 0, over all of them.
/// The mean is always exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_sampling(
    job: *mut distdist_job,
    samples: usize,
    seed: u64,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let settings = job.builder.settings_mut();
            settings.set_samples(Some(count(samples, limits::REALIZATIONS, "samples")?).filter(|&n| n > 0))?;
            settings.set_seed(seed);
            Ok(())
        })
    }
}

/// With `of_rates` at 1, takes the mean and quantiles of the realizations' annual rates, as OpenQuake's use_rates does,
/// and at 0 those of their probabilities, as at first. Either way the results are probabilities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_rate_statistics(job: *mut distdist_job, of_rates: c_int) -> distdist_status {
    unsafe {
        edit(job, |job| {
            if !matches!(of_rates, 0 | 1) {
                return Err(Failure::argument(format!("`of_rates` is {of_rates}, but must be 0 or 1")));
            }
            job.builder.settings_mut().set_rate_statistics(of_rates == 1);
            Ok(())
        })
    }
}
