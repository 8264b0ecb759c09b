//! A weighted choice among parts.

use rand_core::Rng;

use crate::arithmetic::{Real, Wide};
use crate::shape::uniform;

/// The running sums of weights, of which at least one is positive.
#[derive(Debug, Clone)]
pub(crate) struct Weights(Vec<f64>);

impl Weights {
    pub(crate) fn total(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    /// The part that holds this fraction of the total weight, for a fraction in [0, 1).
    pub(crate) fn index_at(&self, fraction: f64) -> usize {
        let target = fraction * self.total();
        self.0.partition_point(|&sum| sum <= target).min(self.0.len() - 1)
    }

    pub(crate) fn pick(&self, rng: &mut dyn Rng) -> usize {
        self.index_at(uniform(rng))
    }
}

impl FromIterator<f64> for Weights {
    fn from_iter<I: IntoIterator<Item = f64>>(weights: I) -> Self {
        let sums = weights.into_iter().scan(Wide::ZERO, |sum, weight| {
            *sum = *sum + weight;
            Some(sum.round())
        });
        Self(sums.collect())
    }
}
