//! One rupture of a non-parametric or multi-fault source.

use super::point::Point;
use super::surface::FaultSurface;
use crate::check;
use crate::error::Error;
use crate::limits;

/// A rupture with its own surface, and its own probabilities of occurring.
#[derive(Clone, Debug, PartialEq)]
pub struct ListedRupture {
    pub(crate) surface: FaultSurface,
    pub(crate) magnitude: f64,
    pub(crate) rake_deg: f64,
    pub(crate) hypocentre: Option<Point>,
    /// The probabilities of more than 0, 1, 2… occurrences, which are all above 0.
    pub(crate) exceeding: Box<[f64]>,
}

impl ListedRupture {
    /// `probabilities` are those of 0, 1, 2… occurrences in the source's span of time, and sum to 1. The hypocentre is
    /// the middle of the surface.
    pub fn new(surface: FaultSurface, magnitude: f64, rake_deg: f64, probabilities: &[f64]) -> Result<Self, Error> {
        check::within("the magnitude", magnitude, 0.0..=11.0)?;
        check::within("the rake in degrees", rake_deg, -180.0..=180.0)?;
        let probabilities =
            check::some("probabilities of occurrence", probabilities.iter().copied(), limits::OCCURRENCES)?;
        let (mut exceeding, mut sum) = (Vec::new(), 0.0);
        for &probability in probabilities.iter().rev() {
            exceeding.extend((sum > 0.0).then_some(f64::min(sum, 1.0)));
            sum += check::within("a probability of occurrence", probability, 0.0..=1.0)?;
        }
        // They are often written to a few decimals. The chance of none takes up the difference.
        check::require((sum - 1.0).abs() <= 1e-5, || {
            format!("the probabilities of occurrence sum to {}, not 1", check::show(sum))
        })?;
        exceeding.reverse();
        Ok(Self { surface, magnitude, rake_deg, hypocentre: None, exceeding: exceeding.into() })
    }

    /// Puts the hypocentre at a longitude, a latitude and a depth in km.
    pub fn with_hypocentre(self, hypocentre: [f64; 3]) -> Result<Self, Error> {
        Ok(Self { hypocentre: Some(Point::new(hypocentre, || "the hypocentre".into())?), ..self })
    }

    /// How often it occurs on average in the span of time.
    pub(crate) fn mean_count(&self) -> f64 {
        self.exceeding.iter().sum()
    }
}
