//! Every realization of a small logic tree, each with curves of its own.

use super::realizations::{enumerate, rows_of};
use super::{Slot, Terms, poisson};
use crate::{check, limits};

/// One way through a logic tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Realization {
    weight: f64,
    branches: Vec<String>,
}

impl Realization {
    /// Its probability.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The ids of its source model and of the branches that it takes, and then the name of its ground-motion model in
    /// each region, in the order of the regions' names.
    pub fn branches(&self) -> &[String] {
        &self.branches
    }
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub(super) realizations: Vec<Realization>,
    /// The rows that each adds up.
    rows: Vec<Vec<u32>>,
}

impl Listing {
    /// `None` if there are too many.
    pub(super) fn new(terms: &Terms, row: &dyn Fn(Slot, usize) -> usize) -> Option<Self> {
        let (mut all, mut size) = (Self::default(), 0);
        let listed = enumerate(terms, &mut |weight, place, values| {
            check::require(
                all.rows.len() < limits::LISTED_REALIZATIONS && size < limits::RATES_AT_A_SITE,
                String::new,
            )?;
            let taken = values.iter().zip(&terms.variables).filter_map(|(value, of)| Some(&of.names[(*value)?]));
            let branches = [&terms.source_model_ids[place]].into_iter().chain(taken).cloned().collect();
            all.realizations.push(Realization { weight, branches });
            all.rows.push(rows_of(terms, place, values, row));
            size += all.rows[all.rows.len() - 1].len();
            Ok(())
        });
        listed.ok().map(|()| all)
    }

    /// Writes over zeros a curve of `width` probabilities for each.
    pub(super) fn probabilities(&self, rows: &[f64], years: f64, width: usize, out: &mut [f64]) {
        for (own, curve) in self.rows.iter().zip(out.chunks_exact_mut(width)) {
            for &row in own {
                curve.iter_mut().zip(&rows[row as usize * width..]).for_each(|(sum, rate)| *sum += rate);
            }
        }
        poisson::all(out, years);
    }
}
