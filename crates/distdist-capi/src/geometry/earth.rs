//! Shapes on and in the Earth.

use distdist::earth::{self, AtDepth, Circle, Embedded, Point, Polygon, Trace};

use super::shape::{self, distdist_shape, make, split_rings};
use crate::boundary::{Out, call, finite, handle, point, points, zeros};
use crate::status::{Failure, distdist_status};

/// The radius of the sphere that stands for the Earth.
pub const DISTDIST_EARTH_RADIUS_KM: f64 = 6371.0;

const _: () = assert!(DISTDIST_EARTH_RADIUS_KM == earth::RADIUS_KM);

/// Makes a polygon on the Earth's surface from `lon_lat[vertices][2]`, in degrees. Free it with `distdist_shape_free`.
///
/// Rings are given as to `distdist_polygon_with_holes_new`. Edges are great circles, a ring bounds its smaller side,
/// and distance runs along the surface, in km.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_polygon_new(
    lon_lat: *const f64,
    vertices: usize,
    ring_sizes: *const usize,
    rings: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let all = shape::vertices::<2>(lon_lat, vertices, "lon_lat")?;
            let (outer, holes) = split_rings(all, ring_sizes, rings)?;
            let polygon = Polygon::with_holes(outer, holes)?;
            Ok(distdist_shape { zone: Some(vec![polygon.clone()]), ..distdist_shape::new(polygon) })
        })
    }
}

/// Makes a single point on the Earth's surface, in degrees. Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[lon_lat;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_point_new(
    lon_lat: *const f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let position = point::<2>(lon_lat, "lon_lat")?;
            Ok(distdist_shape { epicentre: Some(position), ..distdist_shape::new(Point::new(position)?) })
        })
    }
}

/// Makes the zone within `radius_km` of a point, in degrees, along the Earth's surface.
/// Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[lon_lat;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_circle_new(
    lon_lat: *const f64,
    radius_km: f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            Ok(distdist_shape::new(Circle::new(point::<2>(lon_lat, "lon_lat")?, finite(radius_km, "radius_km")?)?))
        })
    }
}

/// Makes a fault trace of great-circle arcs through `lon_lat[vertices][2]`, in degrees.
/// Free it with `distdist_shape_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_trace_new(
    lon_lat: *const f64,
    vertices: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            Ok(distdist_shape::new(Trace::new(shape::vertices::<2>(lon_lat, vertices, "lon_lat")?.iter().copied())?))
        })
    }
}

/// Makes a fault plane from `lon_lat_depth[4][3]`: its corners in order round it, in degrees and km downwards.
/// Distance to a point of it is a straight line, in km. Free it with `distdist_shape_free`.
///
/// The corners are moved onto the plane that fits them best, and refused if that is by over 1% of the fault's breadth.
///
/// cbindgen:ptrs-as-arrays=[[lon_lat_depth;12]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_fault_plane_new(
    lon_lat_depth: *const f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let corners = points::<3>(lon_lat_depth, 4, "lon_lat_depth")?;
            Ok(distdist_shape::new(earth::fault_plane([0, 1, 2, 3].map(|i| corners[i]))?))
        })
    }
}

/// Makes a copy of a shape on the Earth's surface, lowered by `depth_km`. Distance to it is a straight line, in km.
/// Free it with `distdist_shape_free`; `shape` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_at_depth_new(
    shape: *const distdist_shape,
    depth_km: f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let shape = handle(shape, "shape")?;
            Ok(shape.wrapped(AtDepth::new(shape.shape.clone(), finite(depth_km, "depth_km")?)?))
        })
    }
}

/// Converts `lon_lat_depth[n][3]`, in degrees and km downwards, to `out[n][3]`, in km from the Earth's centre.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_to_cartesian(
    lon_lat_depth: *const f64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let positions = unsafe { points::<3>(lon_lat_depth, n, "lon_lat_depth") }?;
        let (out, mut converted) = (unsafe { Out::array(out, 3 * n, "out") }?, zeros(n)?);
        for (i, (xyz, &position)) in converted.iter_mut().zip(positions).enumerate() {
            *xyz = earth::try_to_cartesian(position).map_err(|error| Failure::from(error).at(format!("point {i}")))?;
        }
        out.copy(converted.as_flattened())
    })
}

/// Makes a geographic shape of a Cartesian one, such as a ball or a solid, whose points came from
/// `distdist_earth_to_cartesian`. Distance to it is a straight line, in km.
/// Free it with `distdist_shape_free`; `shape` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_earth_embedded_new(
    shape: *const distdist_shape,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let shape = handle(shape, "shape")?;
            Ok(shape.wrapped(Embedded::new(shape.shape.clone())?))
        })
    }
}
