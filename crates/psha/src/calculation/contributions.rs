//! Each source's part in a site's hazard.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Calculation, level_lists, options, validate};
use crate::Error;
use crate::engine::{Engine, Options};
use crate::logic::Terms;

/// One source's part in a site's hazard, as a weighted mean over the logic tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Contribution {
    id: String,
    event_rate: f64,
    rates: Vec<f64>,
}

impl Contribution {
    /// The source's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// λᵢ: the source's earthquakes a year, from the minimum magnitude up.
    pub fn event_rate(&self) -> f64 {
        self.event_rate
    }

    /// λᵢ pᵢ: the annual rate at which the source exceeds each level. Over the sources they add up to the curve's,
    /// within the tolerance.
    pub fn rates(&self) -> &[f64] {
        &self.rates
    }

    /// pᵢ: the probability that one of the source's earthquakes exceeds each level.
    pub fn probabilities(&self) -> Vec<f64> {
        self.rates.iter().map(|rate| if *rate > 0.0 { (rate / self.event_rate).min(1.0) } else { 0.0 }).collect()
    }
}

/// An engine that keeps sources apart, which the curves' own does not.
#[derive(Debug)]
pub(super) struct BySource {
    engine: Engine,
    /// Each source, with no rates yet.
    sources: Vec<Contribution>,
    /// Each row, with its source and its weight.
    rows: Vec<(usize, usize, f64)>,
}

impl Calculation {
    /// Each source's part in the hazard at a site, in the model's order, computed on the caller's thread.
    pub fn contributions(&self, site: usize) -> Result<Vec<Contribution>, Error> {
        self.check_site(site)?;
        let by_source = self.by_source.get_or_init(|| self.plan_by_source()).as_ref().map_err(Error::clone)?;
        let rows = by_source.engine.rates_at(site, &level_lists(&self.levels), true)?.values;
        let width = self.levels.values().len();
        let mut sources = by_source.sources.clone();
        sources.iter_mut().for_each(|source| source.rates = vec![0.0; width]);
        for &(row, source, weight) in &by_source.rows {
            sources[source].rates.iter_mut().zip(&rows[row * width..]).for_each(|(sum, rate)| *sum += weight * rate);
        }
        Ok(sources)
    }

    fn plan_by_source(&self) -> Result<BySource, Error> {
        let terms = Terms::new(&self.model, &self.settings, true, &mut Vec::new())?;
        super::check_size(terms.weights().count(), self.levels.values().len())?;
        let options = Options { threads: 1, ..options(&self.settings) };
        let engine = Engine::new(terms.regions.clone(), level_lists(&self.levels), Arc::clone(&self.sites), options)?;

        let (mut sources, mut indices) = (Vec::new(), HashMap::new());
        for source in validate::sources(&self.model) {
            indices.entry(source.id()).or_insert_with(|| {
                sources.push(Contribution { id: source.id().into(), event_rate: 0.0, rates: Vec::new() });
                sources.len() - 1
            });
        }
        let mut rows = Vec::new();
        for (slot, weight, members) in terms.slots() {
            let (region, source) = (&terms.regions[slot.region], indices[members[0].0.id()]);
            let rate: f64 = members.iter().map(|(_, magnitudes)| magnitudes.rate_from(region.minimum_magnitude)).sum();
            sources[source].event_rate += weight * rate;
            for (index, model) in region.models.iter().enumerate() {
                rows.push((engine.row(slot.region, slot.group, slot.variant, index), source, weight * model.0));
            }
        }
        Ok(BySource { engine, sources, rows })
    }
}
