//! The handle of a shape, and what can be asked of a shape without a site.

use std::iter::Copied;
use std::slice::Iter;
use std::sync::Arc;

use distdist::{Shape, earth};
use libc::c_int;

use crate::boundary::{Out, call, count, finite, free, handle, points, product, slice, zeros};
use crate::status::{Failure, Result, distdist_status};

/// The most vertices, indices, parts or Monte Carlo samples in one shape.
pub const DISTDIST_MAX_VERTICES: usize = 10_000_000;

/// A set over which a point is spread uniformly. It never changes once made.
///
/// A Cartesian shape has coordinates x, y and z in any one unit, which is also that of distance. A geographic shape,
/// made by a `distdist_earth_` function, has longitude and latitude in degrees and depth in km, and distances in km.
#[derive(Debug)]
pub struct distdist_shape {
    pub(crate) shape: Arc<dyn Shape>,
    /// The polygons, if the shape is uniform over polygons on the Earth's surface, as finite ruptures need.
    pub(crate) zone: Option<Vec<earth::Polygon>>,
    /// The position, if the shape is one point on the Earth's surface, which takes finite ruptures too.
    pub(crate) epicentre: Option<[f64; 2]>,
    /// Two parts of a union that were found to overlap.
    pub(crate) overlap: Option<[usize; 2]>,
    pub(super) sampled: Option<Arc<distdist::MonteCarlo>>,
}

impl distdist_shape {
    pub(super) fn shared(shape: Arc<dyn Shape>) -> Self {
        Self { shape, zone: None, epicentre: None, overlap: None, sampled: None }
    }

    pub(super) fn new(shape: impl Shape + 'static) -> Self {
        Self::shared(Arc::new(shape))
    }

    /// The same points as this shape, placed differently.
    pub(super) fn wrapped(&self, wrapper: impl Shape + 'static) -> Self {
        Self { overlap: self.overlap, sampled: self.sampled.clone(), ..Self::new(wrapper) }
    }
}

/// The body of every constructor of a shape.
pub(super) unsafe fn make(
    out: *mut *mut distdist_shape,
    build: impl FnOnce() -> Result<distdist_shape>,
) -> distdist_status {
    call(|| unsafe { Out::new(out, "out") }?.give(build()?))
}

pub(super) unsafe fn vertices<'a, const D: usize>(xyz: *const f64, n: usize, name: &str) -> Result<&'a [[f64; D]]> {
    unsafe { points(xyz, count(n, DISTDIST_MAX_VERTICES, name)?, name) }
}

/// Cuts an array into `n` runs of the given sizes, which must add up to the array's length.
pub(crate) unsafe fn runs<'a, T>(mut all: &'a [T], sizes: *const usize, n: usize, name: &str) -> Result<Vec<&'a [T]>> {
    let sizes = unsafe { slice(sizes, count(n, DISTDIST_MAX_VERTICES, name)?, name) }?;
    let total = sizes.iter().fold(0_usize, |total, &size| total.saturating_add(size));
    if total != all.len() {
        return Err(Failure::length(format!("`{name}` add up to {total}, but must add up to {}", all.len())));
    }
    Ok(sizes.iter().filter_map(|&size| all.split_off(..size)).collect())
}

type Ring<'a, const D: usize> = Copied<Iter<'a, [f64; D]>>;

/// A polygon's outer ring and its holes. No sizes mean a single ring.
pub(super) unsafe fn split_rings<const D: usize>(
    all: &[[f64; D]],
    ring_sizes: *const usize,
    rings: usize,
) -> Result<(Ring<'_, D>, Vec<Ring<'_, D>>)> {
    let rings = if rings == 0 { vec![all] } else { unsafe { runs(all, ring_sizes, rings, "ring_sizes") }? };
    Ok((rings[0].iter().copied(), rings[1..].iter().map(|ring| ring.iter().copied()).collect()))
}

/// Frees a shape. Null is fine. Whatever was made from the shape stays valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_free(shape: *mut distdist_shape) {
    unsafe { free(shape) }
}

/// Writes 0 for a point, 1 for a curve, 2 for a surface and 3 for a solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_dimension(shape: *const distdist_shape, out: *mut c_int) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(shape, "shape")?.shape.dimension() as c_int) })
}

/// Writes the shape's length, area or volume, by its dimension: in km, km^2 or km^3 if it is geographic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_measure(shape: *const distdist_shape, out: *mut f64) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(shape, "shape")?.shape.measure()) })
}

/// Draws `n` points into `out[n][3]`, in the shape's own coordinates. The same seed gives the same points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_sample(
    shape: *const distdist_shape,
    seed: u64,
    n: usize,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (shape, length) = (unsafe { handle(shape, "shape") }?, product(&[n, 3], "out")?);
        let out = unsafe { Out::array(out, length, "out") }?;
        let (mut coordinates, mut rng) = (zeros(length)?, distdist::seeded_rng(seed));
        coordinates.as_chunks_mut().0.fill_with(|| shape.shape.sample(&mut rng));
        out.copy(&coordinates)
    })
}

/// Writes 1 if the shape is a union whose parts were found to overlap, and otherwise 0.
///
/// The test is a cheap one: it raises no false alarm, but can miss a small overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_overlaps(shape: *const distdist_shape, out: *mut c_int) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(shape, "shape")?.overlap.is_some().into()) })
}

/// Writes the half-width of a band that holds a Monte Carlo shape's whole true CDF with probability `confidence`,
/// such as 0.95. Other shapes are refused with `DISTDIST_ERROR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_shape_confidence_band(
    shape: *const distdist_shape,
    confidence: f64,
    out: *mut f64,
) -> distdist_status {
    call(|| {
        let (shape, out) = unsafe { (handle(shape, "shape")?, Out::new(out, "out")?) };
        if finite(confidence, "confidence")? <= 0.0 || confidence >= 1.0 {
            return Err(Failure::argument(format!("`confidence` is {confidence}, but must be between 0 and 1")));
        }
        let sampled = shape.sampled.as_ref();
        out.set(
            sampled
                .ok_or_else(|| Failure::unsupported("`shape` is not a Monte Carlo shape"))?
                .confidence_band(confidence),
        )
    })
}
