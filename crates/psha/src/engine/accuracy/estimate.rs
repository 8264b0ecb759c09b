//! The estimate of error that every result carries.

use std::fmt;

use crate::gmm::Measure;

/// The greatest estimated error of a result, and the level at which it has it.
///
/// The error is that of integrating over places, magnitudes and depths, in the mean annual rate over the logic tree.
/// Like [`Settings::tolerance`](crate::Settings::tolerance), it is a share of that rate plus 5 × 10⁻⁷ a year. It is
/// meant to exceed the true error, and usually does so several times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    error: f64,
    tolerance: f64,
    measure: Measure,
    level: f64,
}

impl Estimate {
    pub(crate) fn new(error: f64, tolerance: f64, (measure, level): (Measure, f64)) -> Self {
        Self { error, tolerance, measure, level }
    }

    /// The estimated relative error.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Whether it is within the tolerance. Tell the user when it is not.
    pub fn meets_tolerance(&self) -> bool {
        self.error <= self.tolerance
    }

    /// The intensity measure of the level.
    pub fn measure(&self) -> Measure {
        self.measure
    }

    /// The level of ground motion.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// The one with the greatest error, and the first of any that tie.
    pub fn worst(estimates: impl IntoIterator<Item = Self>) -> Option<Self> {
        estimates.into_iter().reduce(|worst, next| if next.error > worst.error { next } else { worst })
    }
}

/// As in `4.2e-4 at PGA 0.3`.
impl fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.1e} at {} {}", self.error, self.measure, crate::check::show(self.level))
    }
}
