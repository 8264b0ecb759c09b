//! Ruptures that float over a flat fault.

use distdist::{FloatingRupture, Metric, earth};
use libc::c_int;

use super::shape::{distdist_shape, make};
use crate::boundary::{finite, point};
use crate::hazard::{DISTDIST_INPUT_RJB, DISTDIST_INPUT_RRUP};
use crate::status::{Failure, Result, distdist_status};

fn to_metric(metric: c_int) -> Result<Metric> {
    match metric {
        DISTDIST_INPUT_RRUP => Ok(Metric::Rrup),
        DISTDIST_INPUT_RJB => Ok(Metric::Rjb),
        _ => Err(Failure::unknown("metric", metric, "DISTDIST_INPUT_")),
    }
}

/// Makes a rectangular rupture that is equally likely at every position within a rectangular fault.
/// Free it with `distdist_shape_free`.
///
/// The fault's horizontal top edge runs from `a` to `b`, with z pointing up. It dips to the right of that by 0 to 90
/// degrees, and is `width` wide along its dip. `rupture` is a length and a width, each from 0 to the fault's.
///
/// Distance is to the whole rupture, and `metric` is `DISTDIST_INPUT_RRUP` or `DISTDIST_INPUT_RJB`. The least distance
/// may have a probability of its own, which is the CDF there. A sample is a rupture's centre, and the measure is the
/// fault's area. It is not a shape for `distdist_source_new`.
///
/// cbindgen:ptrs-as-arrays=[[a;3], [b;3], [rupture;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_floating_rupture_new(
    a: *const f64,
    b: *const f64,
    dip_deg: f64,
    width: f64,
    rupture: *const f64,
    metric: c_int,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let (top, rupture) = ([point::<3>(a, "a")?, point(b, "b")?], point(rupture, "rupture")?);
            let (dip_deg, width) = (finite(dip_deg, "dip_deg")?, finite(width, "width")?);
            Ok(distdist_shape::new(FloatingRupture::new(top, dip_deg, width, rupture, to_metric(metric)?)?))
        })
    }
}

/// As `distdist_floating_rupture_new`, in the Earth: `a` and `b` are a longitude and a latitude in degrees, and one
/// depth in km. Free it with `distdist_shape_free`.
///
/// The fault is flat, so its top edge is the straight line from `a` to `b`. Rrup is a straight line too, and Rjb runs
/// along the surface.
///
/// cbindgen:ptrs-as-arrays=[[a;3], [b;3], [rupture_km;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_floating_rupture_new(
    a: *const f64,
    b: *const f64,
    dip_deg: f64,
    width_km: f64,
    rupture_km: *const f64,
    metric: c_int,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let (top, rupture_km) = ([point::<3>(a, "a")?, point(b, "b")?], point(rupture_km, "rupture_km")?);
            let (dip_deg, width_km) = (finite(dip_deg, "dip_deg")?, finite(width_km, "width_km")?);
            let rupture = earth::FloatingRupture::new(top, dip_deg, width_km, rupture_km, to_metric(metric)?)?;
            Ok(distdist_shape::new(rupture))
        })
    }
}
