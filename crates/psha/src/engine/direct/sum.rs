//! A sum over quadrature nodes, with what its null rules give.

use crate::engine::accuracy::tolerance::DIRECT_SAFETY;

#[derive(Clone, Debug, Default)]
pub(super) struct Sum {
    /// By row and level.
    pub(super) rates: Vec<f64>,
    pub(super) levels: Vec<Level>,
}

/// One level's part in the mean annual rate over the logic tree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Level {
    pub(super) mean: f64,
    /// The sum of each null rule over the cells. Neighbours err alike where a jump runs along them.
    signed: [f64; 4],
    /// The sum of the cells' squared errors.
    squares: f64,
}

impl Level {
    /// One cell or interval, from its null rules and the rate that its nodes may not see.
    pub(super) fn new(mean: f64, checks: [f64; 4], unseen: f64) -> Self {
        Self { mean, signed: checks, squares: unseen * unseen + checks.iter().map(|check| check * check).sum::<f64>() }
    }

    /// The error of the cells, if theirs are independent.
    pub(super) fn independent_error(&self) -> f64 {
        DIRECT_SAFETY * self.squares.sqrt()
    }

    pub(super) fn error(&self) -> f64 {
        DIRECT_SAFETY * self.squares.max(self.signed.iter().map(|sum| sum * sum).sum()).sqrt()
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.signed.iter_mut().zip(other.signed).for_each(|(sum, term)| *sum += term);
        (self.mean, self.squares) = (self.mean + other.mean, self.squares + other.squares);
    }
}

impl Sum {
    pub(super) fn zero(rows: usize, width: usize) -> Self {
        Self { rates: vec![0.0; rows * width], levels: vec![Level::default(); width] }
    }

    /// Adds the levels of `other` that are `kept`.
    pub(super) fn add(&mut self, other: &Self, kept: impl Fn(usize) -> bool) {
        let width = self.levels.len();
        for (level, (sum, term)) in self.levels.iter_mut().zip(&other.levels).enumerate() {
            if kept(level) {
                sum.add(term);
            }
        }
        for (sums, terms) in self.rates.chunks_exact_mut(width).zip(other.rates.chunks_exact(width)) {
            for (level, (sum, &term)) in sums.iter_mut().zip(terms).enumerate() {
                *sum += if kept(level) { term } else { 0.0 };
            }
        }
    }
}
