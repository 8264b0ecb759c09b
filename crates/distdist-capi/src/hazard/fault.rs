//! The surfaces of faults.

use libc::c_int;
use psha::fault::FaultSurface;
use psha::limits;

use crate::boundary::{Out, call, count, finite, free, handle, handles, points};
use crate::geometry::runs;
use crate::status::{DISTDIST_ERROR_GEOMETRY, Failure, Result, distdist_status};

/// The lines are the top edge, any intermediate edges and the bottom edge, which all run the same way.
pub const DISTDIST_FAULT_COMPLEX: c_int = 1;
/// The lines are profiles in order along strike, each from the top down.
pub const DISTDIST_FAULT_KITE: c_int = 2;
/// One line holds the top left, top right, bottom right and bottom left corners of a plane with level top and bottom
/// edges. Strike runs from left to right.
pub const DISTDIST_FAULT_PLANE: c_int = 3;
/// One line holds points on the surface, in any order, and Rrup is to the nearest. Ground-motion models that read Rjb,
/// Rx, Ry0, the dip or the width are refused.
pub const DISTDIST_FAULT_POINTS: c_int = 4;

/// The surface of a fault or of one rupture, in the Earth. It never changes once made.
///
/// Unlike other messages, those about a fault's geometry count its vertices and lines from 1.
#[derive(Debug)]
pub struct distdist_fault(pub(super) FaultSurface);

/// The body of each constructor. `build` fails outright for a bad argument, and inwardly for a bad surface.
unsafe fn make(
    out: *mut *mut distdist_fault,
    build: impl FnOnce() -> Result<std::result::Result<FaultSurface, psha::Error>>,
) -> distdist_status {
    call(|| {
        let out = unsafe { Out::new(out, "out") }?;
        out.give(distdist_fault(build()?.map_err(|error| Failure::new(DISTDIST_ERROR_GEOMETRY, error))?))
    })
}

pub(super) unsafe fn surfaces(
    faults: *const *mut distdist_fault,
    n: usize,
    limit: usize,
    name: &str,
) -> Result<Vec<FaultSurface>> {
    Ok(unsafe { handles(faults, n, limit, name) }?.into_iter().map(|fault| fault.0.clone()).collect())
}

/// Makes a fault that dips to the right of its trace, `lon_lat[vertices][2]` in degrees, and lies from `upper_km` to
/// `lower_km` deep. Free it with `distdist_fault_free`.
///
/// The trace is where the fault would reach the ground. It is carried down dip square to the line from its first vertex
/// to its last, so a bent fault is a chain of parallelograms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_simple_fault_new(
    lon_lat: *const f64,
    vertices: usize,
    dip_deg: f64,
    upper_km: f64,
    lower_km: f64,
    out: *mut *mut distdist_fault,
) -> distdist_status {
    unsafe {
        make(out, || {
            let trace = points::<2>(lon_lat, count(vertices, limits::FAULT_VERTICES, "lon_lat")?, "lon_lat")?;
            let (upper_km, lower_km) = (finite(upper_km, "upper_km")?, finite(lower_km, "lower_km")?);
            Ok(FaultSurface::simple(trace.iter().copied(), finite(dip_deg, "dip_deg")?, upper_km, lower_km))
        })
    }
}

/// Makes a fault of `lon_lat_depth[vertices][3]`, in degrees and km downwards. Free it with `distdist_fault_free`.
///
/// The vertices are those of lines, end to end, with `line_sizes[lines]` in each. If `lines` is 0 they are all one
/// line. `form` is a `DISTDIST_FAULT_` constant, which says what the lines are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fault_new(
    form: c_int,
    lon_lat_depth: *const f64,
    vertices: usize,
    line_sizes: *const usize,
    lines: usize,
    out: *mut *mut distdist_fault,
) -> distdist_status {
    unsafe {
        make(out, || {
            let vertices = count(vertices, limits::FAULT_POINTS, "lon_lat_depth")?;
            let all = points::<3>(lon_lat_depth, vertices, "lon_lat_depth")?;
            let lines = count(lines, limits::FAULT_VERTICES, "line_sizes")?;
            let lines = if lines == 0 { vec![all] } else { runs(all, line_sizes, lines, "line_sizes")? };
            let each = || lines.iter().map(|line| line.to_vec()).collect::<Vec<_>>();
            Ok(match form {
                DISTDIST_FAULT_COMPLEX => FaultSurface::complex(&each()),
                DISTDIST_FAULT_KITE => FaultSurface::kite(&each()),
                DISTDIST_FAULT_PLANE | DISTDIST_FAULT_POINTS if lines.len() > 1 => {
                    return Err(Failure::length(format!("`lines` is {}, but this form has one", lines.len())));
                }
                DISTDIST_FAULT_PLANE => {
                    let failure = |_| Failure::length(format!("a plane has 4 corners, not {vertices}"));
                    FaultSurface::plane(all.try_into().map_err(failure)?)
                }
                DISTDIST_FAULT_POINTS => FaultSurface::points(all.iter().copied()),
                _ => return Err(Failure::unknown("form", form, "DISTDIST_FAULT_")),
            })
        })
    }
}

/// Makes one surface of `parts[n]` that break together. Free it with `distdist_fault_free`; the parts stay yours.
///
/// Rx and Ry0 come from GC2 (Spudich and Chiou, 2015). It shares the parts' memory, so many ruptures can be made of the
/// same sections.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_joined_fault_new(
    parts: *const *mut distdist_fault,
    n: usize,
    out: *mut *mut distdist_fault,
) -> distdist_status {
    unsafe { make(out, || Ok(FaultSurface::joined(surfaces(parts, n, limits::FAULT_SECTIONS, "parts")?))) }
}

/// Writes the area in square km. That of a simple fault is the length of its trace times its width, and that of points
/// is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fault_area(fault: *const distdist_fault, out: *mut f64) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(fault, "fault")?.0.area_km2()) })
}

/// Writes the seismic moment that builds up in a year, in newton metres: rigidity times area times the slip in a year.
/// The crust's rigidity is usually taken as 30 GPa.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fault_moment_rate(
    fault: *const distdist_fault,
    slip_rate_mm: f64,
    rigidity_gpa: f64,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (fault, out) = unsafe { (handle(fault, "fault")?, Out::new(out, "out")?) };
        out.set(fault.0.moment_rate_nm(finite(slip_rate_mm, "slip_rate_mm")?, finite(rigidity_gpa, "rigidity_gpa")?)?)
    })
}

/// Frees a fault. Null is fine. What was made from it stays valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fault_free(fault: *mut distdist_fault) {
    unsafe { free(fault) }
}
