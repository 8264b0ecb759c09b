//! Turns formulas that hold within a support into a distribution that answers for every distance.

use std::fmt::Debug;

use crate::Distribution;

/// Formulas that are only called within the support, and for the density at its ends too.
pub(crate) trait ClosedForm: Debug + Send + Sync + 'static {
    fn support(&self) -> [f64; 2];

    fn cdf(&self, distance: f64) -> f64;

    fn sf(&self, distance: f64) -> f64;

    fn pdf(&self, distance: f64) -> f64;

    fn kinks(&self) -> Vec<f64> {
        Vec::new()
    }

    fn boxed(self) -> Box<dyn Distribution>
    where
        Self: Sized,
    {
        Box::new(Bounded::new(self))
    }
}

#[derive(Debug)]
pub(crate) struct Bounded<F> {
    form: F,
    min: f64,
    max: f64,
}

impl<F: ClosedForm> Bounded<F> {
    pub(crate) fn new(form: F) -> Self {
        let [min, max] = form.support();
        Self { form, min, max: max.max(min) }
    }

    fn probability(&self, distance: f64, below: f64, within: impl Fn(&F, f64) -> f64) -> f64 {
        if distance >= self.max {
            1.0 - below
        } else if distance <= self.min {
            below
        } else if distance.is_nan() {
            f64::NAN
        } else {
            within(&self.form, distance).clamp(0.0, 1.0)
        }
    }
}

impl<F: ClosedForm> Distribution for Bounded<F> {
    fn min(&self) -> f64 {
        self.min
    }

    fn max(&self) -> f64 {
        self.max
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.probability(distance, 0.0, F::cdf)
    }

    fn sf(&self, distance: f64) -> f64 {
        self.probability(distance, 1.0, F::sf)
    }

    fn pdf(&self, distance: f64) -> f64 {
        if distance < self.min || distance > self.max {
            0.0
        } else if distance.is_nan() {
            f64::NAN
        } else if self.min == self.max {
            f64::INFINITY
        } else {
            let density = self.form.pdf(distance);
            if density <= 0.0 { 0.0 } else { density }
        }
    }

    fn kinks(&self) -> Vec<f64> {
        self.form.kinks()
    }
}

/// All of the probability at one distance.
#[derive(Debug)]
pub(crate) struct Step(pub(crate) f64);

impl ClosedForm for Step {
    fn support(&self) -> [f64; 2] {
        [self.0; 2]
    }

    fn cdf(&self, _: f64) -> f64 {
        1.0
    }

    fn sf(&self, _: f64) -> f64 {
        0.0
    }

    fn pdf(&self, _: f64) -> f64 {
        f64::INFINITY
    }
}
