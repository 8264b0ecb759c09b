//! Places with a rupture each, taken in runs that one prediction can serve.

use super::{Distances, Input, Needs, Rupture};
use crate::check;
use crate::error::Error;

/// The ruptures, distances and outputs of several places. All that a model needs are equally long.
pub(super) struct Run<'a> {
    pub(super) ruptures: &'a [Rupture],
    pub(super) distances: Distances<'a>,
    pub(super) ln_median: &'a mut [f64],
    pub(super) sigma: &'a mut [f64],
}

impl<'a> Run<'a> {
    /// Refuses slices of unequal length, which would no longer show once they are split.
    pub(super) fn new(
        ruptures: &'a [Rupture],
        distances: &Distances<'a>,
        ln_median: &'a mut [f64],
        sigma: &'a mut [f64],
        needs: Needs,
    ) -> Result<Self, Error> {
        let count = ruptures.len();
        check::require(count == ln_median.len() && count == sigma.len(), || {
            format!("there are {count} ruptures for {} medians and {} sigmas", ln_median.len(), sigma.len())
        })?;
        for &input in Input::DISTANCES.iter().filter(|&&input| needs.contains(input)) {
            let len = distances.of(input).len();
            check::require(len == count, || format!("there are {count} ruptures for {len} values of {input}"))?;
        }
        Ok(Self { ruptures, distances: *distances, ln_median, sigma })
    }

    /// Calls `predict` for each run of ruptures that agree in magnitude and in `shared`. No run is empty.
    pub(super) fn split(
        self,
        shared: Needs,
        predict: &mut dyn FnMut(Run<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut start = 0;
        for ruptures in self.ruptures.chunk_by(|a, b| a.agrees_in(shared, b)) {
            let places = start..start + ruptures.len();
            start = places.end;
            let (ln_median, sigma) = (&mut self.ln_median[places.clone()], &mut self.sigma[places.clone()]);
            predict(Run { ruptures, distances: self.distances.part(places), ln_median, sigma })?;
        }
        Ok(())
    }
}
