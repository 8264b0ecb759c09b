//! The built-in models.

use std::sync::Arc;

use super::{Distances, GroundMotionModel, Input, Measure, Needs, Rupture, SiteConditions};
use crate::Error;

/// A built-in model and its description.
#[derive(Clone, Copy, Debug)]
pub struct CatalogueEntry(());

impl CatalogueEntry {
    /// The name that [`by_name`] takes.
    pub fn name(&self) -> &'static str {
        "Cornell1979"
    }

    /// The publication that the equations and coefficients come from.
    pub fn citation(&self) -> &'static str {
        "Cornell, Banon and Shakal (1979)"
    }

    /// The kind of earthquake that it describes, such as "active shallow crust".
    pub fn setting(&self) -> &'static str {
        "active shallow crust"
    }

    /// The measures that have coefficients: PGA, PGV, then ascending periods. Periods between these are interpolated.
    pub fn measures(&self) -> Vec<Measure> {
        vec![Measure::Pga]
    }

    /// The model, which also tells its needs and validity.
    pub fn model(&self) -> Arc<dyn GroundMotionModel> {
        Arc::new(Cornell)
    }
}

/// Every built-in model, in order of name.
pub fn catalogue() -> &'static [CatalogueEntry] {
    &[CatalogueEntry(())]
}

/// The built-in model with this name, which is OpenQuake's. The error for an unknown name suggests the nearest.
pub fn by_name(name: &str) -> Result<Arc<dyn GroundMotionModel>, Error> {
    let found = catalogue().iter().find(|entry| entry.name() == name.trim()).map(CatalogueEntry::model);
    found.ok_or_else(|| Error::unknown_name("ground-motion model", name, catalogue().iter().map(CatalogueEntry::name)))
}

#[derive(Debug)]
struct Cornell;

impl GroundMotionModel for Cornell {
    fn name(&self) -> &str {
        "Cornell1979"
    }

    fn needs(&self) -> Needs {
        Needs::of(&[Input::Rhypo])
    }

    fn check_measure(&self, measure: Measure) -> Result<(), Error> {
        if measure == Measure::Pga { Ok(()) } else { Err(Error::unsupported_measure(self.name(), measure, "PGA")) }
    }

    fn predict(
        &self,
        measure: Measure,
        rupture: &Rupture,
        _: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        self.check_measure(measure)?;
        for (ln_median, r) in ln_median.iter_mut().zip(distances.rhypo()) {
            *ln_median = -0.152 + 0.859 * rupture.magnitude() - 1.803 * (r + 25.0).ln();
        }
        sigma.fill(0.57);
        Ok(())
    }
}
