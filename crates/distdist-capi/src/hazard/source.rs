//! Seismic sources, described step by step.

use std::sync::Mutex;

use libc::c_char;
use psha::builder::SourceBuilder;
use psha::{Depths, NodalPlane, Ruptures, Source, limits};

use super::magnitudes::distdist_magnitudes;
use super::{lock, weighted};
use crate::boundary::{Out, call, count, finite, finites, free, handle, optional, points, text};
use crate::geometry::distdist_shape;
use crate::status::{Failure, Result, distdist_status};

/// Earthquakes that are spread over a shape, or that break faults.
#[derive(Debug)]
pub struct distdist_source(pub(super) Mutex<SourceBuilder>);

impl distdist_source {
    pub(super) fn build(&self) -> Result<Source> {
        Ok(lock(&self.0).build()?)
    }
}

/// Makes a source of point ruptures at depth 0, which ground-motion models see as vertical strike-slip, until setters
/// say otherwise. Free it with `distdist_source_free`; `shape` and `magnitudes` stay yours.
///
/// Cartesian lengths are in km. A shape that is horizontal, or on the Earth's surface, holds epicentres; any other
/// holds hypocentres. `region` names the tectonic region, or is null. Sources that share an `id`, such as the points
/// of a multi-point source, are reported as one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_new(
    id: *const c_char,
    region: *const c_char,
    shape: *const distdist_shape,
    magnitudes: *const distdist_magnitudes,
    out: *mut *mut distdist_source,
) -> distdist_status {
    call(|| {
        let (id, region) = unsafe { (text(id, "id")?, optional(region, || text(region, "region"))?) };
        let (shape, magnitudes) = unsafe { (handle(shape, "shape")?, handle(magnitudes, "magnitudes")?) };
        // A zone merges its polygons' rates, so an overlap would double the hazard there unnoticed.
        if let (Some(_), Some([first, second])) = (&shape.zone, shape.overlap) {
            let message =
                format!("source {id:?}: parts {first} and {second} overlap; give the union weights to allow it");
            return Err(Failure::model(message));
        }
        let magnitudes = magnitudes.0.clone();
        let mut source = match (&shape.zone, shape.epicentre) {
            (Some(polygons), _) => SourceBuilder::zone(id, polygons.clone(), magnitudes),
            (_, Some(epicentre)) => SourceBuilder::point(id, epicentre, magnitudes),
            _ => SourceBuilder::shape(id, shape.shape.clone(), magnitudes),
        };
        source.set_region(region.unwrap_or_default());
        unsafe { Out::new(out, "out") }?.give(distdist_source(source.into()))
    })
}

/// Puts hypocentres at `depths_km[n]` below the epicentres, with `weights[n]` that sum to 1, or null for equal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_set_depths(
    source: *mut distdist_source,
    depths_km: *const f64,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    call(|| {
        let source = unsafe { handle(source, "source") }?;
        let depths_km = unsafe { finites(depths_km, count(n, limits::DEPTHS, "depths_km")?, "depths_km") }?;
        let depths = Depths::discrete(unsafe { weighted(depths_km.to_vec(), weights) }?)?;
        lock(&source.0).set_depths(depths);
        Ok(())
    })
}

/// Spreads hypocentres evenly from `top_km` to `bottom_km` below the epicentres.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_set_depth_range(
    source: *mut distdist_source,
    top_km: f64,
    bottom_km: f64,
) -> distdist_status {
    call(|| {
        let source = unsafe { handle(source, "source") }?;
        let depths = Depths::uniform(finite(top_km, "top_km")?, finite(bottom_km, "bottom_km")?)?;
        lock(&source.0).set_depths(depths);
        Ok(())
    })
}

/// Gives the source rectangular ruptures within the layer from `upper_km` to `lower_km`, placed as OpenQuake does.
///
/// `scaling` is OpenQuake's name for the magnitude-area relation, such as "WC1994", and `aspect_ratio` is length over
/// width. `planes_deg[n][3]` holds strike, dip and rake, with `weights[n]` that sum to 1, or null for equal ones.
/// Any shape takes "PointMSR"; the other relations need a geographic point, polygon or unweighted union of polygons.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_set_ruptures(
    source: *mut distdist_source,
    scaling: *const c_char,
    aspect_ratio: f64,
    upper_km: f64,
    lower_km: f64,
    planes_deg: *const f64,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    call(|| {
        let (source, scaling) = unsafe { (handle(source, "source")?, text(scaling, "scaling")?.parse()?) };
        let planes = unsafe { points(planes_deg, count(n, limits::NODAL_PLANES, "planes_deg")?, "planes_deg") }?;
        let planes = planes.iter().map(|&[strike, dip, rake]| Ok(NodalPlane::new(strike, dip, rake)?));
        let ruptures = Ruptures::new(
            scaling,
            finite(aspect_ratio, "aspect_ratio")?,
            finite(upper_km, "upper_km")?,
            finite(lower_km, "lower_km")?,
            unsafe { weighted(planes.collect::<Result<_>>()?, weights) }?,
        )?;
        lock(&source.0).set_ruptures(ruptures);
        Ok(())
    })
}

/// Frees a source. Null is fine. Jobs that it was added to stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_source_free(source: *mut distdist_source) {
    unsafe { free(source) }
}
