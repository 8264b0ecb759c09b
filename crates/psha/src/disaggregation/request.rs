//! What to disaggregate, and into which bins.

use crate::error::Error;
use crate::gmm::{Input, Measure};
use crate::model::{Levels, MapMethod};
use crate::{check, limits};

/// The point of a hazard curve that is disaggregated.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// This level, in the measure's unit.
    Level(f64),
    /// The level that the mean curve gives this probability, found by this method.
    Probability(f64, MapMethod),
}

/// Which epsilon, the number of standard deviations above the median, an exceedance is filed under.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Epsilon {
    /// That of the ground motion that exceeds the level, so that one rupture is spread over several bins.
    #[default]
    Exceeding,
    /// That of the level itself, often written ε* or ε₀, so that one rupture falls in one bin.
    Threshold,
}

/// The edges of the bins along one axis.
///
/// A bin holds its lower edge and not its upper one, with values within 10⁻⁹ of an edge taken to be on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Edges {
    pub(super) spacing: Spacing,
    pub(super) closed_above: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Spacing {
    Every(f64),
    Given(Vec<f64>),
}

impl Edges {
    /// The multiples of `width`, as far as there are earthquakes. Distances past the limit on bins share one open bin.
    pub fn every(width: f64) -> Result<Self, Error> {
        check::within("a bin width", width, 1e-3..=1e6)
            .map(|width| Self { spacing: Spacing::Every(width), closed_above: false })
    }

    /// These ascending edges. Whatever lies outside them goes into a bin that is open at one end, so nothing is lost.
    pub fn at(edges: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let edges = check::some("bin edges", edges, limits::DISAGGREGATION_BINS)?;
        check::ascending("bin edges", edges.iter().copied())?;
        Ok(Self { spacing: Spacing::Given(edges), closed_above: false })
    }

    /// Makes each bin hold its upper edge instead, and the first bin both, as OpenQuake's magnitude bins do.
    #[must_use]
    pub fn closed_above(self) -> Self {
        Self { closed_above: true, ..self }
    }
}

/// A disaggregation to make at any site.
#[derive(Clone, Debug, PartialEq)]
pub struct DisaggregationRequest {
    measure: Measure,
    target: Target,
    pub(super) magnitudes: Edges,
    pub(super) distances: Edges,
    pub(super) epsilons: Edges,
    distance: Input,
    epsilon: Epsilon,
}

impl DisaggregationRequest {
    /// Starts with magnitude bins 0.5 wide, rupture distance in bins of 10 km that widen beyond 100 km, and the epsilon
    /// of the exceeding ground motion cut at each whole number from −3 to 3.
    pub fn new(measure: Measure, target: Target) -> Result<Self, Error> {
        match target {
            Target::Level(level) => {
                check::within("the level to disaggregate", level, Levels::LOWEST..=Levels::HIGHEST)?
            }
            Target::Probability(probability, _) => check::probability(probability)?,
        };
        let far = [125.0, 150.0, 175.0, 200.0, 250.0, 300.0, 400.0, 500.0, 750.0, 1000.0];
        Ok(Self {
            measure,
            target,
            magnitudes: Edges::every(0.5)?,
            distances: Edges::at((0..=10).map(|i| f64::from(10 * i)).chain(far))?,
            epsilons: Edges::at((-3..=3).map(f64::from))?,
            distance: Input::Rrup,
            epsilon: Epsilon::default(),
        })
    }

    /// Sets the magnitude bins.
    #[must_use]
    pub fn with_magnitude_edges(self, magnitudes: Edges) -> Self {
        Self { magnitudes, ..self }
    }

    /// Sets the distance bins, in km.
    #[must_use]
    pub fn with_distance_edges(self, distances: Edges) -> Self {
        Self { distances, ..self }
    }

    /// Sets the epsilon bins.
    #[must_use]
    pub fn with_epsilon_edges(self, epsilons: Edges) -> Self {
        Self { epsilons, ..self }
    }

    /// Chooses the distance: [`Input::Rrup`], [`Input::Rjb`], [`Input::Rhypo`] or [`Input::Repi`].
    pub fn with_distance(self, distance: Input) -> Result<Self, Error> {
        check::require(matches!(distance, Input::Rrup | Input::Rjb | Input::Rhypo | Input::Repi), || {
            format!("the distance to disaggregate by must be rrup, rjb, rhypo or repi, not {distance}")
        })?;
        Ok(Self { distance, ..self })
    }

    /// Chooses what epsilon means.
    #[must_use]
    pub fn with_epsilon(self, epsilon: Epsilon) -> Self {
        Self { epsilon, ..self }
    }

    /// The measure of ground motion.
    pub fn measure(&self) -> Measure {
        self.measure
    }

    /// The level or the probability.
    pub fn target(&self) -> Target {
        self.target
    }

    /// The kind of distance.
    pub fn distance(&self) -> Input {
        self.distance
    }

    /// What epsilon means.
    pub fn epsilon(&self) -> Epsilon {
        self.epsilon
    }
}
