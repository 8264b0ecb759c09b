//! The logic tree, reduced to arithmetic on the rows of rates that the engine returns.
//!
//! Every branch set and every region's ground-motion models is a random variable, independent of the others; a set
//! that a realization does not reach is drawn all the same and ignored. A realization's rate is a sum of terms, each
//! of which reads a few variables.

mod mean;
mod realizations;
mod terms;
mod variables;

use mean::Mean;
use realizations::Realizations;
pub(crate) use terms::{Slot, Terms};

use crate::{Error, Settings, check};

/// Turns one site's rows of rates into the statistics of the logic tree.
#[derive(Debug)]
pub(crate) struct Statistics {
    years: f64,
    /// Each row's probability.
    weights: Vec<(usize, f64)>,
    mean: Mean,
    realizations: Option<Realizations>,
}

impl Statistics {
    /// `row` numbers the row of a slot under the ground-motion model with an index.
    pub(crate) fn new(terms: &Terms, settings: &Settings, row: &dyn Fn(Slot, usize) -> usize) -> Result<Self, Error> {
        let wanted = !settings.quantiles().is_empty();
        Ok(Self {
            years: settings.years(),
            weights: terms.weights().map(|(slot, model, weight)| (row(slot, model), weight)).collect(),
            mean: Mean::new(terms, row)?,
            realizations: wanted.then(|| Realizations::new(terms, settings, row)).transpose()?,
        })
    }

    /// The mean and each quantile.
    pub(crate) fn count(&self) -> usize {
        1 + self.realizations.as_ref().map_or(0, Realizations::quantiles)
    }

    /// The weighted mean of the rates, from rows of `width` values.
    pub(crate) fn rates(&self, rows: &[f64], width: usize) -> Vec<f64> {
        let mut rates = vec![0.0; width];
        for &(row, weight) in &self.weights {
            rates.iter_mut().zip(&rows[row * width..]).for_each(|(sum, rate)| *sum += weight * rate);
        }
        rates
    }

    /// The probabilities of each statistic in turn, from rows of `width` values.
    pub(crate) fn probabilities(&self, rows: &[f64], width: usize) -> Vec<f64> {
        let mut probabilities = vec![0.0; self.count() * width];
        let (mean, quantiles) = probabilities.split_at_mut(width);
        self.mean.probabilities(rows, self.years, mean);
        if let Some(realizations) = &self.realizations {
            realizations.probabilities(rows, self.years, width, quantiles);
        }
        probabilities
    }

    /// The mean probabilities alone.
    pub(crate) fn mean_probabilities(&self, rows: &[f64], width: usize) -> Vec<f64> {
        let mut mean = vec![0.0; width];
        self.mean.probabilities(rows, self.years, &mut mean);
        mean
    }
}

/// The probability of at least one event of a Poisson process.
fn poisson(rate: f64, years: f64) -> f64 {
    if rate > 0.0 { -(-rate * years).exp_m1() } else { 0.0 }
}

/// Stops planning that would take more than a few seconds or a few hundred megabytes.
struct Budget {
    left: usize,
    excess: &'static str,
}

impl Budget {
    fn spend(&mut self, amount: usize) -> Result<(), Error> {
        check::require(amount <= self.left, || self.excess.into())?;
        self.left -= amount;
        Ok(())
    }
}
