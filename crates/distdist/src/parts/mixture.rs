//! A weighted sum of distributions.

use crate::Distribution;
use crate::arithmetic::{Real, Wide};
use crate::distribution::{map_into, paired};

/// With fewer distances than this, sorting them costs more than it saves.
const SORT_FROM: usize = 8;

#[derive(Debug)]
pub(crate) struct Mixture<D> {
    parts: Vec<(f64, D)>,
    min: f64,
    max: f64,
}

impl<D: Distribution> Mixture<D> {
    /// Takes parts with their relative weights, of which at least one is positive.
    pub(crate) fn new(mut parts: Vec<(f64, D)>) -> Self {
        let total = parts.iter().map(|(weight, _)| Wide::from(*weight)).sum::<Wide>().round();
        parts.iter_mut().for_each(|(weight, _)| *weight /= total);
        // After the division, which can underflow: no weight times an infinite density would be NaN.
        parts.retain(|(weight, _)| *weight > 0.0);
        let min = parts.iter().map(|(_, part)| part.min()).fold(f64::INFINITY, f64::min);
        let max = parts.iter().map(|(_, part)| part.max()).fold(0.0, f64::max);
        Self { parts, min, max }
    }

    fn sum(&self, mut value: impl FnMut(&D) -> f64) -> f64 {
        self.parts.iter().map(|(weight, part)| weight * value(part)).sum()
    }

    /// Sums `query` over the parts, asking each only for the distances within its support. Below its support a part
    /// is worth `outside[0]`, and above it `outside[1]`, so those terms are running sums of weights.
    fn sum_into(
        &self,
        distances: &[f64],
        values: &mut [f64],
        outside: [f64; 2],
        query: impl Fn(&D, &[f64], &mut [f64]),
    ) {
        let (distances, values) = paired(distances, values);
        values.fill(f64::NAN);
        let mut order: Vec<usize> = (0..distances.len()).filter(|&i| !distances[i].is_nan()).collect();
        order.sort_unstable_by(|&i, &j| distances[i].total_cmp(&distances[j]));
        let sorted: Vec<f64> = order.iter().map(|&i| distances[i]).collect();
        let [mut sums, mut scratch, mut starting, mut ended] = [(); 4].map(|()| vec![0.0; sorted.len() + 1]);
        for (weight, part) in &self.parts {
            let (min, max) = (part.min(), part.max());
            let start = sorted.partition_point(|&distance| distance < min);
            let end = start + sorted[start..].partition_point(|&distance| distance <= max);
            starting[start] += weight;
            ended[end] += weight;
            if start < end {
                query(part, &sorted[start..end], &mut scratch[start..end]);
                sums[start..end].iter_mut().zip(&scratch[start..end]).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        for k in (0..sorted.len()).rev() {
            starting[k] += starting[k + 1];
        }
        let mut done = 0.0;
        for (k, &i) in order.iter().enumerate() {
            done += ended[k];
            values[i] = sums[k] + outside[0] * starting[k + 1] + outside[1] * done;
        }
    }

    /// The weights add up to one only to rounding, but a probability outside the support must be exact.
    fn settle(&self, distance: f64, probability: f64, below: f64) -> f64 {
        if distance >= self.max {
            1.0 - below
        } else if distance < self.min {
            below
        } else {
            probability.clamp(0.0, 1.0)
        }
    }

    fn settle_all(&self, distances: &[f64], values: &mut [f64], below: f64) {
        values.iter_mut().zip(distances).for_each(|(value, &distance)| *value = self.settle(distance, *value, below));
    }
}

impl<D: Distribution> Distribution for Mixture<D> {
    fn min(&self) -> f64 {
        self.min
    }

    fn max(&self) -> f64 {
        self.max
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.settle(distance, self.sum(|part| part.cdf(distance)), 0.0)
    }

    fn sf(&self, distance: f64) -> f64 {
        self.settle(distance, self.sum(|part| part.sf(distance)), 1.0)
    }

    fn pdf(&self, distance: f64) -> f64 {
        self.sum(|part| part.pdf(distance))
    }

    fn kinks(&self) -> Vec<f64> {
        self.parts.iter().flat_map(|(_, part)| part.kinks().into_iter().chain([part.min(), part.max()])).collect()
    }

    fn cdf_into(&self, distances: &[f64], values: &mut [f64]) {
        if distances.len() < SORT_FROM {
            return map_into(distances, values, |distance| self.cdf(distance));
        }
        self.sum_into(distances, values, [0.0, 1.0], D::cdf_into);
        self.settle_all(distances, values, 0.0);
    }

    fn sf_into(&self, distances: &[f64], values: &mut [f64]) {
        if distances.len() < SORT_FROM {
            return map_into(distances, values, |distance| self.sf(distance));
        }
        self.sum_into(distances, values, [1.0, 0.0], D::sf_into);
        self.settle_all(distances, values, 1.0);
    }

    fn pdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.sum_into(distances, values, [0.0, 0.0], D::pdf_into);
    }

    fn expect_dyn(&self, function: &mut dyn FnMut(f64) -> f64) -> f64 {
        self.sum(|part| part.expect_dyn(function))
    }
}
