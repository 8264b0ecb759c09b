//! The distribution of an increasing function of another distance: how a surface is seen from above it.

use std::fmt::Debug;

use crate::Distribution;
use crate::distribution::paired;

/// An increasing map from a distance within a surface, the radius, to the straight-line distance from the site.
pub(crate) trait DistanceMap: Debug + Send + Sync {
    fn distance(&self, radius: f64) -> f64;

    /// The inverse of [`distance`](Self::distance), and its derivative, which may be infinite at the map's ends.
    fn radius_and_slope(&self, distance: f64) -> (f64, f64);
}

#[derive(Debug)]
pub(crate) struct Mapped<D, M> {
    inner: D,
    map: M,
    radii: [f64; 2],
    min: f64,
    max: f64,
}

impl<D: Distribution, M: DistanceMap> Mapped<D, M> {
    pub(crate) fn new(inner: D, map: M) -> Self {
        let radii = [inner.min(), inner.max()];
        let [min, max] = radii.map(|radius| map.distance(radius));
        Self { inner, map, radii, min, max: max.max(min) }
    }

    /// The radius at which the inner CDF has this one's value. The supports' ends correspond exactly.
    fn radius(&self, distance: f64) -> f64 {
        if distance >= self.max {
            self.radii[1]
        } else if distance < self.min {
            -1.0
        } else if distance == self.min {
            self.radii[0]
        } else if distance.is_nan() {
            distance
        } else {
            self.map.radius_and_slope(distance).0.max(self.radii[0]).min(self.radii[1])
        }
    }

    /// The radius at which to take the inner density, and the factor on it.
    fn density_rule(&self, distance: f64) -> (f64, f64) {
        if distance.is_nan() {
            return (-1.0, distance);
        } else if distance < self.min || distance > self.max {
            return (-1.0, 0.0);
        }
        let (mut radius, mut slope) = self.map.radius_and_slope(distance);
        // Right under the site an area's density is 0 × ∞, and the next float inwards has its limit. A line's is ∞.
        if slope.is_infinite() && (radius > 0.0 || self.inner.pdf(0.0) == 0.0) {
            let inwards = if distance < self.max { distance.next_up() } else { distance.next_down() };
            (radius, slope) = self.map.radius_and_slope(inwards);
        }
        (radius.max(self.radii[0]).min(self.radii[1]), slope)
    }

    fn radii_of(&self, distances: &[f64]) -> Vec<f64> {
        distances.iter().map(|&distance| self.radius(distance)).collect()
    }
}

/// A product in which zero wins over infinity.
fn scaled(density: f64, slope: f64) -> f64 {
    if slope == 0.0 || (density == 0.0 && slope.is_infinite()) { 0.0 } else { density * slope }
}

impl<D: Distribution, M: DistanceMap> Distribution for Mapped<D, M> {
    fn min(&self) -> f64 {
        self.min
    }

    fn max(&self) -> f64 {
        self.max
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.inner.cdf(self.radius(distance))
    }

    fn sf(&self, distance: f64) -> f64 {
        self.inner.sf(self.radius(distance))
    }

    fn pdf(&self, distance: f64) -> f64 {
        let (radius, slope) = self.density_rule(distance);
        scaled(self.inner.pdf(radius), slope)
    }

    fn kinks(&self) -> Vec<f64> {
        self.inner.kinks().into_iter().map(|radius| self.map.distance(radius)).collect()
    }

    fn cdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.inner.cdf_into(&self.radii_of(distances), values);
    }

    fn sf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.inner.sf_into(&self.radii_of(distances), values);
    }

    fn pdf_into(&self, distances: &[f64], values: &mut [f64]) {
        let (distances, values) = paired(distances, values);
        let (radii, slopes): (Vec<f64>, Vec<f64>) = distances.iter().map(|&d| self.density_rule(d)).unzip();
        self.inner.pdf_into(&radii, values);
        values.iter_mut().zip(slopes).for_each(|(value, slope)| *value = scaled(*value, slope));
    }

    fn inverse_cdf(&self, probability: f64) -> f64 {
        let radius = self.inner.inverse_cdf(probability);
        if radius.is_nan() { radius } else { self.map.distance(radius).max(self.min).min(self.max) }
    }

    fn expect_dyn(&self, function: &mut dyn FnMut(f64) -> f64) -> f64 {
        self.inner.expect_dyn(&mut |radius| function(self.map.distance(radius)))
    }
}
