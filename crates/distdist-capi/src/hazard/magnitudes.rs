//! How often a source has earthquakes of each size.

use psha::Magnitudes;

use crate::boundary::{Out, call, count, finite, finites, free, handle};
use crate::status::{Result, distdist_status};

/// Annual rates of earthquakes by moment magnitude. They never change once made.
#[derive(Debug)]
pub struct distdist_magnitudes(pub(super) Magnitudes);

/// The body of each constructor, given its scalar arguments with their names.
unsafe fn make(
    out: *mut *mut distdist_magnitudes,
    scalars: &[(f64, &str)],
    build: impl FnOnce() -> Result<Magnitudes>,
) -> distdist_status {
    call(|| {
        let out = unsafe { Out::new(out, "out") }?;
        scalars.iter().try_for_each(|&(value, name)| finite(value, name).map(drop))?;
        out.give(distdist_magnitudes(build()?))
    })
}

unsafe fn bins<'a>(values: *const f64, n: usize, name: &str) -> Result<&'a [f64]> {
    unsafe { finites(values, count(n, psha::limits::MAGNITUDE_BINS, name)?, name) }
}

/// Makes the continuous truncated Gutenberg-Richter law, with `rate` events a year between magnitudes `min` and `max`.
/// Free it with `distdist_magnitudes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_gutenberg_richter_new(
    rate: f64,
    b: f64,
    min: f64,
    max: f64,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars = [(rate, "rate"), (b, "b"), (min, "min"), (max, "max")];
    unsafe { make(out, &scalars, || Ok(Magnitudes::gutenberg_richter(rate, b, min, max)?)) }
}

/// Makes the truncated Gutenberg-Richter law in bins, as OpenQuake does. Free it with `distdist_magnitudes_free`.
///
/// The bin from m1 to m2 has 10^(a - b m1) - 10^(a - b m2) events a year, all at its middle. `min` and `max` are first
/// rounded to multiples of `bin_width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_gutenberg_richter_binned_new(
    a: f64,
    b: f64,
    min: f64,
    max: f64,
    bin_width: f64,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars = [(a, "a"), (b, "b"), (min, "min"), (max, "max"), (bin_width, "bin_width")];
    unsafe { make(out, &scalars, || Ok(Magnitudes::binned_gutenberg_richter(a, b, min, max, bin_width)?)) }
}

/// Makes `rates[i]` events a year of magnitude `first + i * bin_width`, for `n` bins.
/// Free the result with `distdist_magnitudes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_incremental_magnitudes_new(
    first: f64,
    bin_width: f64,
    rates: *const f64,
    n: usize,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars = [(first, "first"), (bin_width, "bin_width")];
    unsafe { make(out, &scalars, || Ok(Magnitudes::incremental(first, bin_width, bins(rates, n, "rates")?)?)) }
}

/// Makes `rates[i]` events a year of magnitude `magnitudes[i]`, for `n` magnitudes in any order.
/// Free the result with `distdist_magnitudes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_arbitrary_magnitudes_new(
    magnitudes: *const f64,
    rates: *const f64,
    n: usize,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    unsafe {
        make(out, &[], || {
            let pairs = bins(magnitudes, n, "magnitudes")?.iter().zip(bins(rates, n, "rates")?);
            Ok(Magnitudes::arbitrary(pairs.map(|(&magnitude, &rate)| (magnitude, rate)))?)
        })
    }
}

/// Makes the model of Youngs and Coppersmith (1985) in bins, with `rate` events a year within 0.25 of the magnitude
/// `characteristic`. Free it with `distdist_magnitudes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_youngs_coppersmith_new(
    rate: f64,
    b: f64,
    min: f64,
    characteristic: f64,
    bin_width: f64,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars =
        [(rate, "rate"), (b, "b"), (min, "min"), (characteristic, "characteristic"), (bin_width, "bin_width")];
    unsafe { make(out, &scalars, || Ok(Magnitudes::youngs_coppersmith(min, b, characteristic, rate, bin_width)?)) }
}

/// As `distdist_youngs_coppersmith_new`, scaled to release `moment_rate_nm` newton metres a year.
/// Free the result with `distdist_magnitudes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_youngs_coppersmith_moment_new(
    moment_rate_nm: f64,
    b: f64,
    min: f64,
    characteristic: f64,
    bin_width: f64,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars = [
        (moment_rate_nm, "moment_rate_nm"),
        (b, "b"),
        (min, "min"),
        (characteristic, "characteristic"),
        (bin_width, "bin_width"),
    ];
    let build =
        || Ok(Magnitudes::youngs_coppersmith_from_moment_rate(min, b, characteristic, moment_rate_nm, bin_width)?);
    unsafe { make(out, &scalars, build) }
}

/// Makes a copy of `magnitudes` with every rate scaled, so that it releases `moment_rate_nm` newton metres a year,
/// where log10 M0 = 1.5 M + 9.05. Earthquakes below its least magnitude are taken to release none.
/// Free the result with `distdist_magnitudes_free`; `magnitudes` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_scaled_magnitudes_new(
    magnitudes: *const distdist_magnitudes,
    moment_rate_nm: f64,
    out: *mut *mut distdist_magnitudes,
) -> distdist_status {
    let scalars = [(moment_rate_nm, "moment_rate_nm")];
    unsafe { make(out, &scalars, || Ok(handle(magnitudes, "magnitudes")?.0.with_moment_rate(moment_rate_nm)?)) }
}

/// Frees a distribution of magnitudes. Null is fine. Sources made from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_magnitudes_free(magnitudes: *mut distdist_magnitudes) {
    unsafe { free(magnitudes) }
}
