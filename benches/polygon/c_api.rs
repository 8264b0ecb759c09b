//! Owned handles of the C interface. Every pointer passed is that of a live handle or of a slice with its length.

#![expect(unsafe_code, reason = "it calls the C interface")]

use std::ptr::{null, null_mut};

use distdist_capi::*;

pub(crate) struct Shape(*mut distdist_shape);

impl Shape {
    pub(crate) fn in_plane(ring: &[[f64; 2]]) -> Self {
        let mut shape = null_mut();
        assert_eq!(unsafe { distdist_polygon_new(ring.as_ptr().cast(), ring.len(), &mut shape) }, DISTDIST_OK);
        Self(shape)
    }

    pub(crate) fn on_earth(ring: &[[f64; 2]]) -> Self {
        let mut shape = null_mut();
        let status = unsafe { distdist_earth_polygon_new(ring.as_ptr().cast(), ring.len(), null(), 0, &mut shape) };
        assert_eq!(status, DISTDIST_OK);
        Self(shape)
    }

    pub(crate) fn distance_from(&self, [x, y]: [f64; 2]) -> Distance {
        let mut distance = null_mut();
        assert_eq!(unsafe { distdist_distance_new(self.0, [x, y, 0.0].as_ptr(), &mut distance) }, DISTDIST_OK);
        Distance(distance)
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        unsafe { distdist_shape_free(self.0) }
    }
}

pub(crate) struct Distance(*mut distdist_distance);

impl Distance {
    pub(crate) fn cdf(&self, radii: &[f64], values: &mut [f64]) {
        assert_eq!(radii.len(), values.len());
        let status = unsafe { distdist_distance_cdf(self.0, radii.as_ptr(), radii.len(), values.as_mut_ptr()) };
        assert_eq!(status, DISTDIST_OK);
    }
}

impl Drop for Distance {
    fn drop(&mut self) {
        unsafe { distdist_distance_free(self.0) }
    }
}
