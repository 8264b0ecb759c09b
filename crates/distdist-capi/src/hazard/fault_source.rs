//! Sources on faults.

use libc::c_char;
use psha::builder::SourceBuilder;
use psha::fault::{Floating, ListedRupture};
use psha::limits;

use super::fault::{distdist_fault, surfaces};
use super::magnitudes::distdist_magnitudes;
use super::source::distdist_source;
use super::{lock, to_region, weighted};
use crate::boundary::{Out, call, count, finite, finites, handle, optional, points, product, text};
use crate::status::{Failure, Result, distdist_status};

/// The body of each constructor. `start` is given the id.
unsafe fn make(
    id: *const c_char,
    region: *const c_char,
    out: *mut *mut distdist_source,
    start: impl FnOnce(&str) -> Result<SourceBuilder>,
) -> distdist_status {
    call(|| {
        let (id, region, out) = unsafe { (text(id, "id")?, to_region(region)?, Out::new(out, "out")?) };
        let mut source = start(id)?;
        source.set_region(region.unwrap_or_default());
        // It is complete, so what is wrong with it need not wait for a job.
        source.build()?;
        out.give(distdist_source(source.into()))
    })
}

/// Makes a source of ruptures that float on a simple, complex or kite fault. Free it with `distdist_source_free`;
/// `fault` and `magnitudes` stay yours. `id` and `region` are as for `distdist_source_new`.
///
/// `scaling` is OpenQuake's name for the magnitude-area relation, such as "WC1994", and `aspect_ratio` is length over
/// width. A magnitude that is too large for a simple or complex fault breaks all of it. One that is too large for a
/// kite fault is left out, with a warning. Each hypocentre is its rupture's middle, until a setter says otherwise.
///
/// A job refuses any source on faults that was given depths or ruptures by the setters for shapes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_floating_source_new(
    id: *const c_char,
    region: *const c_char,
    fault: *const distdist_fault,
    magnitudes: *const distdist_magnitudes,
    scaling: *const c_char,
    aspect_ratio: f64,
    rake_deg: f64,
    out: *mut *mut distdist_source,
) -> distdist_status {
    unsafe {
        make(id, region, out, |id| {
            let (fault, magnitudes) = (handle(fault, "fault")?, handle(magnitudes, "magnitudes")?);
            let (aspect_ratio, rake_deg) = (finite(aspect_ratio, "aspect_ratio")?, finite(rake_deg, "rake_deg")?);
            let floating = Floating::new(text(scaling, "scaling")?.parse()?, aspect_ratio, rake_deg)?;
            Ok(SourceBuilder::fault(id, fault.0.clone(), magnitudes.0.clone(), floating))
        })
    }
}

/// As `distdist_floating_source_new`, for earthquakes that each break the whole of any fault, whatever their magnitude.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_characteristic_source_new(
    id: *const c_char,
    region: *const c_char,
    fault: *const distdist_fault,
    magnitudes: *const distdist_magnitudes,
    rake_deg: f64,
    out: *mut *mut distdist_source,
) -> distdist_status {
    unsafe {
        make(id, region, out, |id| {
            let (fault, magnitudes) = (handle(fault, "fault")?, handle(magnitudes, "magnitudes")?);
            Ok(SourceBuilder::characteristic(id, fault.0.clone(), magnitudes.0.clone(), finite(rake_deg, "rake_deg")?))
        })
    }
}

/// Makes a non-parametric or multi-fault source of `n` independent ruptures. Free it with `distdist_source_free`.
///
/// Each breaks the whole of one of `faults[n]`, which stay yours, with one of `magnitudes[n]` and of `rakes_deg[n]`.
/// `probabilities[n][columns]` are those of 0, 1, 2... occurrences in `years`, which must be the job's own span. Each
/// row sums to 1, and may end in zeros. `hypocentres[n][3]` are in degrees and km downwards, or null for the middles of
/// the faults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_listed_source_new(
    id: *const c_char,
    region: *const c_char,
    years: f64,
    faults: *const *mut distdist_fault,
    magnitudes: *const f64,
    rakes_deg: *const f64,
    hypocentres: *const f64,
    probabilities: *const f64,
    n: usize,
    columns: usize,
    out: *mut *mut distdist_source,
) -> distdist_status {
    unsafe {
        make(id, region, out, |id| {
            let faults = surfaces(faults, n, limits::RUPTURES, "faults")?;
            let (magnitudes, rakes_deg) = (finites(magnitudes, n, "magnitudes")?, finites(rakes_deg, n, "rakes_deg")?);
            let hypocentres = optional(hypocentres, || points::<3>(hypocentres, n, "hypocentres"))?;
            let length = product(&[n, count(columns, limits::OCCURRENCES, "columns")?], "probabilities")?;
            let probabilities = finites(probabilities, length, "probabilities")?;
            let rupture = |(i, fault)| {
                let row = &probabilities[i * columns..(i + 1) * columns];
                ListedRupture::new(fault, magnitudes[i], rakes_deg[i], row)
                    .and_then(|rupture| match hypocentres {
                        Some(all) => rupture.with_hypocentre(all[i]),
                        None => Ok(rupture),
                    })
                    .map_err(|error| Failure::from(error).at(format!("rupture {i}")))
            };
            let ruptures = faults.into_iter().enumerate().map(rupture).collect::<Result<_>>()?;
            Ok(SourceBuilder::listed(id, finite(years, "years")?, ruptures)?)
        })
    }
}

/// Puts a floating source's hypocentres at `shares[n][2]` of each rupture's length and width, from the start of its top
/// edge (OpenQuake's hypoList). `weights[n]` sum to 1, or are null for equal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_set_hypocentres(
    source: *mut distdist_source,
    shares: *const f64,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    call(|| {
        let source = unsafe { handle(source, "source") }?;
        let shares = unsafe { points::<2>(shares, count(n, limits::DEPTHS, "shares")?, "shares") }?;
        let places = unsafe { weighted(shares.to_vec(), weights) }?;
        Ok(lock(&source.0).set_hypocentres(places)?)
    })
}

/// Puts the hypocentres of a floating source on a simple fault halfway along each rupture, at those of `depths_km[n]`
/// that it spans, in place of any earlier list. Every rupture must span one.
///
/// `weights[n]` sum to 1, or are null for equal ones, and are scaled up for a rupture that spans only some depths.
/// `shares[n]` may be null. Each is the share of the rupture's width at which to put the hypocentre instead, or -1 to
/// keep it at its depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_set_hypocentre_depths(
    source: *mut distdist_source,
    depths_km: *const f64,
    shares: *const f64,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    call(|| {
        let source = unsafe { handle(source, "source") }?;
        let depths_km = unsafe { finites(depths_km, count(n, limits::DEPTHS, "depths_km")?, "depths_km") }?;
        let shares = optional(shares, || unsafe { finites(shares, n, "shares") })?;
        let share = |i: usize| shares.map(|all| all[i]).filter(|&share| share != -1.0);
        let depths = unsafe { weighted(depths_km.to_vec(), weights) }?.into_iter().enumerate();
        Ok(lock(&source.0).set_hypocentre_depths(depths.map(|(i, (km, weight))| (km, share(i), weight)).collect())?)
    })
}
