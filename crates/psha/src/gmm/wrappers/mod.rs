//! The built-in models that wrap another, and change its distances or its results.

mod geometric_mean;
mod modifiable;

use std::sync::Arc;

use super::coefficients::describe;
use super::{
    Arguments, Component, Distances, GroundMotionModel, Input, Measure, Needs, Rupture, SiteConditions, Validity,
};
use crate::error::Error;
use modifiable::Change;

/// Makes a built-in model from its arguments. Any that it does not ask for are refused afterwards.
pub(super) type Constructor = fn(&mut Arguments<'_>) -> Result<Arc<dyn GroundMotionModel>, Error>;

pub(super) const ALL: &[(&str, Constructor)] =
    &[("GeometricMean", geometric_mean), ("MinimumDistance", minimum_distance), ("ModifiableGMPE", modifiable)];

type Built = Result<Arc<dyn GroundMotionModel>, Error>;

fn geometric_mean(arguments: &mut Arguments<'_>) -> Built {
    let wrapper = Wrapper::new(arguments)?;
    let note = "its horizontal component is not one that can be converted, so it is used as it is";
    Ok(Arc::new(match wrapper.model.component() {
        Some(component) => Wrapper { converted: Some(component), ..wrapper },
        None => Wrapper { note: Some(note), ..wrapper },
    }))
}

fn minimum_distance(arguments: &mut Arguments<'_>) -> Built {
    let (wrapper, key) = (Wrapper::new(arguments)?, "distance_km");
    let least_km = arguments.within(key, [0.0, 1000.0])?.ok_or_else(|| arguments.refuse(key, "it is missing"))?;
    let needs = wrapper.model.needs();
    let note = if least_km > 0.0 && needs.contains(Input::Rx) {
        Some("as in OpenQuake, the minimum distance also raises Rx, so no site is on the footwall")
    } else if least_km > 10.0 && needs.contains(Input::Rrup) && wrapper.model.name().contains("BooreEtAl2014") {
        // That shift has its first step at 10 km.
        Some(
            "the minimum distance also raises the Rrup that sigma_mu_epsilon reads, which OpenQuake does only if \
             another model of the tectonic region reads Rrup",
        )
    } else {
        None
    };
    Ok(Arc::new(Wrapper { least_km, note, ..wrapper }))
}

fn modifiable(arguments: &mut Arguments<'_>) -> Built {
    let wrapper = Wrapper::new(arguments)?;
    Ok(Arc::new(Wrapper { changes: modifiable::read(arguments)?, ..wrapper }))
}

#[derive(Debug)]
struct Wrapper {
    model: Arc<dyn GroundMotionModel>,
    /// Shorter distances are raised to this, unless it is 0.
    least_km: f64,
    /// Applied in turn.
    changes: Vec<Change>,
    /// The component from which results are converted to the geometric mean.
    converted: Option<Component>,
    note: Option<&'static str>,
}

type Predict<'a> = &'a dyn Fn(&Distances<'_>, &mut [f64], &mut [f64]) -> Result<(), Error>;

impl Wrapper {
    fn new(arguments: &mut Arguments<'_>) -> Result<Self, Error> {
        Ok(Self { model: arguments.model("gmpe")?, least_km: 0.0, changes: Vec::new(), converted: None, note: None })
    }

    fn around(
        &self,
        measure: Measure,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
        predict: Predict<'_>,
    ) -> Result<(), Error> {
        if self.least_km > 0.0 {
            let needs = self.model.needs();
            let [rrup, rjb, rx, ry0, rhypo, repi]: [Vec<f64>; 6] = std::array::from_fn(|kind| {
                let input = Input::DISTANCES[kind];
                let given = if needs.contains(input) { distances.of(input) } else { &[] };
                // Unlike `max`, this leaves a NaN for the model to refuse.
                given.iter().map(|&km| if km < self.least_km { self.least_km } else { km }).collect()
            });
            predict(&Distances::new(&rrup, &rjb, &rx, &ry0, &rhypo, &repi), ln_median, sigma)?;
        } else {
            predict(distances, ln_median, sigma)?;
        }
        for change in &self.changes {
            self.apply(self.step(change, measure)?, measure, ln_median, sigma)?;
        }
        match self.converted.and_then(|component| geometric_mean::step(component, measure)) {
            Some(step) => self.apply(step, measure, ln_median, sigma),
            None => Ok(()),
        }
    }

    fn step(&self, change: &Change, measure: Measure) -> Result<Step, Error> {
        let has = |measures: Vec<Measure>| match change.is_interpolated() {
            true => describe(&measures),
            false => measures.iter().map(Measure::to_string).collect::<Vec<_>>().join(", "),
        };
        change.step(measure).map_err(|measures| Error::unsupported_measure(self.name(), measure, has(measures)))
    }

    fn apply(&self, step: Step, measure: Measure, ln_median: &mut [f64], sigma: &mut [f64]) -> Result<(), Error> {
        ln_median.iter_mut().for_each(|ln_median| *ln_median += step.shift);
        if (step.scale, step.variance) == (1.0, 0.0) {
            return Ok(());
        }
        let mut sound = true;
        for sigma in sigma {
            *sigma = ((step.scale * *sigma).powi(2) + step.variance).sqrt();
            sound &= sigma.is_finite();
        }
        crate::check::require(sound, || {
            format!(
                "the change to the sigma of {} leaves {measure} with a variance that is negative or infinite",
                self.name()
            )
        })
    }
}

/// ln median gains `shift`, and sigma² becomes (`scale` × sigma)² + `variance`.
#[derive(Clone, Copy)]
struct Step {
    shift: f64,
    scale: f64,
    variance: f64,
}

impl Step {
    const NONE: Self = Self { shift: 0.0, scale: 1.0, variance: 0.0 };
}

// A method left to its default would hide the model's own.
#[deny(clippy::missing_trait_methods)]
impl GroundMotionModel for Wrapper {
    /// Building a specification renames it.
    fn name(&self) -> &str {
        self.model.name()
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
        self.around(measure, distances, ln_median, sigma, &|distances, ln_median, sigma| {
            self.model.predict(measure, rupture, site, distances, ln_median, sigma)
        })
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
        self.around(measure, distances, ln_median, sigma, &|distances, ln_median, sigma| {
            self.model.predict_each(measure, ruptures, site, distances, ln_median, sigma)
        })
    }

    fn validity(&self) -> Validity {
        self.model.validity()
    }

    fn component(&self) -> Option<Component> {
        self.converted.map_or(self.model.component(), |_| Some(Component::GeometricMean))
    }

    fn check_measure(&self, measure: Measure) -> Result<(), Error> {
        self.model.check_measure(measure)?;
        self.changes.iter().try_for_each(|change| self.step(change, measure).map(drop))?;
        match (self.converted, measure) {
            (Some(Component::Random), Measure::Pgv) => {
                Err(Error::unsupported_measure(self.name(), measure, "conversions for PGA and SA"))
            }
            _ => Ok(()),
        }
    }

    fn check_site(&self, site: &SiteConditions) -> Result<Vec<&'static str>, Error> {
        let mut notes = self.model.check_site(site)?;
        notes.extend(self.note);
        Ok(notes)
    }

    fn magnitude_kinks(&self, measure: Measure) -> Vec<f64> {
        self.model.magnitude_kinks(measure)
    }

    fn depth_steps_km(&self) -> &[f64] {
        self.model.depth_steps_km()
    }
}
