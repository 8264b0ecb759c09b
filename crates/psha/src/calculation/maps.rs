//! Design levels: the ground motion that is exceeded with a given probability.

use std::ops::Range;

use crate::Statistic;

/// How the level of a probability is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MapMethod {
    /// By root finding on the true curve, so that the calculation's levels do not matter.
    #[default]
    Solve,
    /// On a straight line between the calculation's levels, in the logarithms of both axes, as OpenQuake does.
    Interpolate,
}

/// The level of ground motion that is exceeded with a target probability, or the reason that there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DesignLevel {
    /// This level has the probability.
    At(f64),
    /// The curve ends at this level and is still above the probability, so the level sought is higher.
    Above(f64),
    /// The curve starts at this level and is already below the probability, so the level sought is lower, if any.
    Below(f64),
    /// No level has the probability: even the weakest shaking is less likely.
    Unreached,
}

impl DesignLevel {
    /// The number that OpenQuake's maps hold: the level if it was found, the last level above a curve, and else 0.
    pub fn value(self) -> f64 {
        match self {
            Self::At(level) | Self::Above(level) => level,
            Self::Below(_) | Self::Unreached => 0.0,
        }
    }

    /// The level, if it was found.
    pub fn found(self) -> Option<f64> {
        if let Self::At(level) = self { Some(level) } else { None }
    }
}

/// Design levels at a range of sites. One probability across the measures is a uniform hazard spectrum.
#[derive(Clone, Debug, PartialEq)]
pub struct Maps {
    pub(super) sites: Range<usize>,
    pub(super) measures: usize,
    pub(super) probabilities: usize,
    /// By statistic, measure and probability, the last fastest.
    pub(super) by_site: Vec<Vec<DesignLevel>>,
}

impl Maps {
    /// The sites that are held.
    pub fn sites(&self) -> Range<usize> {
        self.sites.clone()
    }

    /// The level of each probability that was asked for, for the measure with this index.
    ///
    /// # Panics
    /// If the site, quantile or measure is not held.
    pub fn levels(&self, site: usize, statistic: Statistic, measure: usize) -> &[DesignLevel] {
        assert!(self.sites.contains(&site) && measure < self.measures, "no site {site} or no measure {measure}");
        let start = (statistic.index() * self.measures + measure) * self.probabilities;
        &self.by_site[site - self.sites.start][start..start + self.probabilities]
    }
}

/// Stands for a probability of 0, which has no logarithm. It is OpenQuake's, and shows in a curve's last interval.
const LEAST_PROBABILITY: f64 = 1e-30;

/// Reads a curve backwards, on straight lines between its points in the logarithms of both axes.
pub(super) fn interpolate(levels: &[f64], curve: &[f64], target: f64) -> DesignLevel {
    let Some(last) = curve.iter().position(|&p| p < target).unwrap_or(curve.len()).checked_sub(1) else {
        return DesignLevel::Below(levels[0]);
    };
    match curve.get(last + 1) {
        _ if curve[last] == target => DesignLevel::At(levels[last]),
        None => DesignLevel::Above(levels[last]),
        Some(next) => {
            let share = (curve[last] / target).ln() / (curve[last] / next.max(LEAST_PROBABILITY.min(target))).ln();
            DesignLevel::At(levels[last] * (levels[last + 1] / levels[last]).powf(share))
        }
    }
}
