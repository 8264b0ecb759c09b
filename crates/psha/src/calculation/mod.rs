//! A checked and planned hazard calculation.
#![allow(dead_code, unused_variables, clippy::unimplemented)]

mod curves;
mod maps;

use std::ops::Range;
use std::sync::Arc;

pub use curves::{Contribution, Curves, Statistic};
pub use maps::{DesignLevel, MapMethod, Maps};

use crate::{Disaggregation, DisaggregationRequest, Error, Levels, Model, Settings, Site};

/// A model, levels, sites and settings that are known to fit together, ready to compute any of the sites.
///
/// A site's numbers depend neither on the range asked for nor on the number of threads.
#[derive(Debug)]
pub struct Calculation {
    levels: Levels,
    sites: Arc<[Site]>,
    settings: Settings,
    warnings: Vec<String>,
}

impl Calculation {
    /// Checks the parts against each other and plans the work, without computing any hazard.
    ///
    /// # Errors
    /// With every problem that was found: see [`Error::problems`].
    pub fn new(
        model: &Model,
        levels: Levels,
        sites: impl Into<Arc<[Site]>>,
        settings: Settings,
    ) -> Result<Self, Error> {
        Ok(Self { levels, sites: sites.into(), settings, warnings: Vec::new() })
    }

    /// The levels of the curves.
    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// The sites.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What the user should know before relying on the numbers, such as a model used outside its range.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The mean and quantile hazard curves of a range of sites.
    pub fn curves(&self, sites: Range<usize>) -> Result<Curves, Error> {
        unimplemented!()
    }

    /// The levels that are exceeded with these probabilities, at the sites of `curves`, for the mean and each quantile.
    pub fn maps(&self, curves: &Curves, probabilities: &[f64], method: MapMethod) -> Result<Maps, Error> {
        unimplemented!()
    }

    /// Each source's part in the hazard at a site, in the model's order.
    pub fn contributions(&self, site: usize) -> Result<Vec<Contribution>, Error> {
        unimplemented!()
    }

    /// Refuses a disaggregation that the sources or the ground-motion models cannot give, without computing it.
    pub fn check_disaggregation(&self, request: &DisaggregationRequest) -> Result<(), Error> {
        unimplemented!()
    }

    /// Shares out the hazard at a site, on the caller's thread.
    pub fn disaggregate(&self, site: usize, request: &DisaggregationRequest) -> Result<Disaggregation, Error> {
        unimplemented!()
    }

    /// Each site's rough cost, in about microseconds of one core, for sharing sites among processes.
    pub fn site_costs(&self) -> impl ExactSizeIterator<Item = f64> {
        self.sites.iter().map(|_| 1.0)
    }
}
