//! A model under the name of its specification.

use std::sync::Arc;

use super::{Component, Distances, GroundMotionModel, Measure, Needs, Rupture, SiteConditions, Validity};
use crate::error::Error;

/// Checks and warnings tell models apart by name, so two with different arguments must not share one.
pub(super) fn renamed(model: Arc<dyn GroundMotionModel>, name: String) -> Arc<dyn GroundMotionModel> {
    if model.name() == name { model } else { Arc::new(Renamed { name, model }) }
}

#[derive(Debug)]
struct Renamed {
    name: String,
    model: Arc<dyn GroundMotionModel>,
}

impl Renamed {
    /// A refusal that names the model, under the name that the user knows.
    fn own(&self, mut error: Error) -> Error {
        let old = self.model.name();
        match &mut error {
            Error::UnsupportedMeasure { model, .. } | Error::MissingSiteParameter { model, .. } if model == old => {
                model.clone_from(&self.name);
            }
            Error::Invalid { cause } if cause.strip_prefix(old).is_some_and(|rest| rest.starts_with(' ')) => {
                cause.replace_range(..old.len(), &self.name);
            }
            _ => {}
        }
        error
    }
}

// A method left to its default would hide the model's own.
#[deny(clippy::missing_trait_methods)]
impl GroundMotionModel for Renamed {
    fn name(&self) -> &str {
        &self.name
    }

    fn needs(&self) -> Needs {
        self.model.needs()
    }

    fn predict(
        &self,
        measure: Measure,
        rupture: &Rupture,
        site: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        self.model.predict(measure, rupture, site, distances, ln_median, sigma)
    }

    fn predict_each(
        &self,
        measure: Measure,
        ruptures: &[Rupture],
        site: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        self.model.predict_each(measure, ruptures, site, distances, ln_median, sigma)
    }

    fn validity(&self) -> Validity {
        self.model.validity()
    }

    fn component(&self) -> Option<Component> {
        self.model.component()
    }

    fn check_measure(&self, measure: Measure) -> Result<(), Error> {
        self.model.check_measure(measure).map_err(|error| self.own(error))
    }

    fn check_site(&self, site: &SiteConditions) -> Result<Vec<&'static str>, Error> {
        self.model.check_site(site).map_err(|error| self.own(error))
    }

    fn magnitude_kinks(&self, measure: Measure) -> Vec<f64> {
        self.model.magnitude_kinks(measure)
    }

    fn depth_steps_km(&self) -> &[f64] {
        self.model.depth_steps_km()
    }
}
