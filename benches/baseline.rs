//! The scalar baseline in `baseline.c`.

#![expect(unsafe_code, reason = "it calls C")]

unsafe extern "C" {
    fn baseline_cdf(xy: *const f64, n: usize, site: *const f64, radii: *const f64, m: usize, cdf: *mut f64);
}

/// The CDF of distance from `site` to an open, anticlockwise ring, at each of `radii`.
pub fn cdf(ring: &[[f64; 2]], site: [f64; 2], radii: &[f64], values: &mut [f64]) {
    assert_eq!(radii.len(), values.len());
    // SAFETY: each pointer comes with its slice's length.
    unsafe {
        baseline_cdf(ring.as_ptr().cast(), ring.len(), site.as_ptr(), radii.as_ptr(), radii.len(), values.as_mut_ptr());
    }
}
