//! Shapes in the plane and in space, and unions of any shapes.

use std::sync::Arc;

use distdist::{Ball, Disk, MonteCarlo, Point, Polygon, Polyline, Segment, Solid, Surface, Union};
use libc::{c_int, c_void};

use super::shape::{self, DISTDIST_MAX_VERTICES, distdist_shape, make, runs, split_rings};
use crate::boundary::{callback, count, finite, finites, handles, optional, point, slice};
use crate::status::{DISTDIST_ERROR_CALLBACK, Failure, Result, distdist_status};

/// Makes a polygon in the plane z = 0 from `xy[vertices][2]`: x0, y0, x1, y1, ...
///
/// The ring may run either way, and be open or closed. Free the result with `distdist_shape_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_polygon_new(
    xy: *const f64,
    vertices: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe { distdist_polygon_with_holes_new(xy, vertices, std::ptr::null(), 0, out) }
}

/// Makes a polygon with holes in the plane z = 0. Free it with `distdist_shape_free`.
///
/// `xy[vertices][2]` holds the outer ring and then each hole, and `ring_sizes[rings]` the number of vertices in each.
/// If `rings` is 0, all the vertices are one ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_polygon_with_holes_new(
    xy: *const f64,
    vertices: usize,
    ring_sizes: *const usize,
    rings: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe { make(out, || polygon(shape::vertices::<2>(xy, vertices, "xy")?, ring_sizes, rings)) }
}

/// As `distdist_polygon_with_holes_new`, in any plane, from `xyz[vertices][3]`. Free it with `distdist_shape_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_polygon_in_space_new(
    xyz: *const f64,
    vertices: usize,
    ring_sizes: *const usize,
    rings: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe { make(out, || polygon(shape::vertices::<3>(xyz, vertices, "xyz")?, ring_sizes, rings)) }
}

unsafe fn polygon<const D: usize>(all: &[[f64; D]], ring_sizes: *const usize, rings: usize) -> Result<distdist_shape>
where
    [f64; D]: distdist::Position,
{
    let (outer, holes) = unsafe { split_rings(all, ring_sizes, rings) }?;
    Ok(distdist_shape::new(Polygon::with_holes(outer, holes)?))
}

/// Makes a single point. Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[position;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_point_new(position: *const f64, out: *mut *mut distdist_shape) -> distdist_status {
    unsafe { make(out, || Ok(distdist_shape::new(Point::new(point::<3>(position, "position")?)?))) }
}

/// Makes a disk across `normal`, which has any length, or is null for a horizontal disk.
/// Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[center;3], [normal;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_disk_new(
    center: *const f64,
    radius: f64,
    normal: *const f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let (center, radius) = (point::<3>(center, "center")?, finite(radius, "radius")?);
            let normal = optional(normal, || point(normal, "normal"))?.unwrap_or([0.0, 0.0, 1.0]);
            Ok(distdist_shape::new(Disk::with_normal(center, radius, normal)?))
        })
    }
}

/// Makes a solid ball. Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[center;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_ball_new(
    center: *const f64,
    radius: f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || Ok(distdist_shape::new(Ball::new(point::<3>(center, "center")?, finite(radius, "radius")?)?)))
    }
}

/// Makes the segment from `a` to `b`. Free it with `distdist_shape_free`.
///
/// cbindgen:ptrs-as-arrays=[[a;3], [b;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_segment_new(
    a: *const f64,
    b: *const f64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe { make(out, || Ok(distdist_shape::new(Segment::new(point::<3>(a, "a")?, point::<3>(b, "b")?)?))) }
}

/// Makes the line through `xyz[vertices][3]`, uniform by length. Free it with `distdist_shape_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_polyline_new(
    xyz: *const f64,
    vertices: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            Ok(distdist_shape::new(Polyline::new(shape::vertices::<3>(xyz, vertices, "xyz")?.iter().copied())?))
        })
    }
}

/// Makes the surface of a polyhedron, or any mesh of flat faces, uniform by area. Free it with `distdist_shape_free`.
///
/// `indices[corners]` lists the corners of each face in turn, as rows of `xyz[vertices][3]` counted from 0, and
/// `face_sizes[faces]` says how many each face has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_surface_new(
    xyz: *const f64,
    vertices: usize,
    indices: *const usize,
    corners: usize,
    face_sizes: *const usize,
    faces: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let xyz = shape::vertices::<3>(xyz, vertices, "xyz")?.iter().copied();
            Ok(distdist_shape::new(Surface::new(xyz, split_faces(indices, corners, face_sizes, faces)?)?))
        })
    }
}

/// Makes the interior of a polyhedron, from the same arguments as `distdist_surface_new`.
///
/// The mesh must be closed, and its faces must all turn the same way. Free the result with `distdist_shape_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_solid_new(
    xyz: *const f64,
    vertices: usize,
    indices: *const usize,
    corners: usize,
    face_sizes: *const usize,
    faces: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let xyz = shape::vertices::<3>(xyz, vertices, "xyz")?.iter().copied();
            Ok(distdist_shape::new(Solid::new(xyz, split_faces(indices, corners, face_sizes, faces)?)?))
        })
    }
}

unsafe fn split_faces<'a>(
    indices: *const usize,
    corners: usize,
    face_sizes: *const usize,
    faces: usize,
) -> Result<Vec<&'a [usize]>> {
    let corners = count(corners, DISTDIST_MAX_VERTICES, "indices")?;
    unsafe { runs(slice(indices, corners, "indices")?, face_sizes, faces, "face_sizes") }
}

/// Makes the union of `parts[n]`, all Cartesian or all geographic. Free it with `distdist_shape_free`; the parts stay
/// yours.
///
/// `weights[n]` are relative. If it is null the parts, which must then be of one dimension, are weighted by length,
/// area or volume. Where parts overlap, each counts: see `distdist_shape_overlaps`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_union_new(
    parts: *const *mut distdist_shape,
    weights: *const f64,
    n: usize,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let parts = handles(parts, n, DISTDIST_MAX_VERTICES, "parts")?;
            let shapes = parts.iter().map(|part| part.shape.clone());
            let (union, zone) = match optional(weights, || finites(weights, n, "weights"))? {
                Some(weights) => (Union::weighted(shapes, weights.iter().copied())?, None),
                None => (Union::new(shapes)?, parts.iter().map(|part| part.zone.clone()).collect::<Option<Vec<_>>>()),
            };
            let overlap = union.overlap();
            Ok(distdist_shape { zone: zone.map(|zones| zones.concat()), overlap, ..distdist_shape::new(union) })
        })
    }
}

/// Returns 1 if `point[3]` is in the shape, 0 if it is not, and a negative number to fail.
pub type distdist_membership_fn = Option<unsafe extern "C" fn(point: *const f64, user: *mut c_void) -> c_int>;

/// Makes a shape known only by a membership test, from `samples` points drawn in the box from `lower` to `upper`.
/// Free it with `distdist_shape_free`.
///
/// Equal z bounds make it planar. `contains` runs on the calling thread, during this call only, and is handed `user`.
/// Its distributions are estimates: see `distdist_shape_confidence_band`.
///
/// cbindgen:ptrs-as-arrays=[[lower;3], [upper;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_monte_carlo_new(
    contains: distdist_membership_fn,
    user: *mut c_void,
    lower: *const f64,
    upper: *const f64,
    samples: usize,
    seed: u64,
    out: *mut *mut distdist_shape,
) -> distdist_status {
    unsafe {
        make(out, || {
            let (contains, samples) =
                (callback(contains, "contains")?, count(samples, DISTDIST_MAX_VERTICES, "samples")?);
            let mut failed = None;
            // Accepting every point after a failure ends the sampling soonest.
            let test = |point: [f64; 3]| {
                failed.is_some() || {
                    let answer = contains(point.as_ptr(), user);
                    failed = (answer < 0).then_some((answer, point));
                    answer != 0
                }
            };
            let sampled =
                MonteCarlo::new(test, point::<3>(lower, "lower")?, point::<3>(upper, "upper")?, samples, seed);
            if let Some((answer, point)) = failed {
                return Err(Failure::new(
                    DISTDIST_ERROR_CALLBACK,
                    format!("`contains` returned {answer} at {point:?}"),
                ));
            }
            let sampled = Arc::new(sampled?);
            Ok(distdist_shape { sampled: Some(sampled.clone()), ..distdist_shape::shared(sampled) })
        })
    }
}
