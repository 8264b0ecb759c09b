//! Design levels at many sites, and their interpolation on a curve.

use std::ops::Range;

use super::curves::{Statistic, interleaved};
use crate::engine::Estimate;
use crate::model::DesignLevel;

/// Design levels at a range of sites. One probability across the measures is a uniform hazard spectrum.
#[derive(Clone, Debug, PartialEq)]
pub struct Maps {
    pub(super) sites: Range<usize>,
    pub(super) measures: usize,
    pub(super) quantiles: usize,
    pub(super) probabilities: usize,
    pub(super) by_site: Vec<SiteLevels>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct SiteLevels {
    /// By statistic, measure and probability, the last fastest.
    levels: Vec<DesignLevel>,
    estimate: Option<Estimate>,
}

/// A design level, with the estimate of the curve there.
pub(super) type Found = (DesignLevel, Estimate);

impl SiteLevels {
    pub(super) fn new(found: &[Found]) -> Self {
        Self {
            levels: found.iter().map(|one| one.0).collect(),
            estimate: Estimate::worst(found.iter().map(|one| one.1)),
        }
    }
}

/// The greater of the errors at the ascending levels on each side of this one.
pub(super) fn error_about<E: Copy + Into<f64>>(levels: &[f64], errors: &[E], level: f64) -> f64 {
    let above = levels.partition_point(|&known| known < level);
    errors[above.saturating_sub(1)..errors.len().min(above + 1)].iter().fold(0.0, |most, &error| most.max(error.into()))
}

impl Maps {
    /// These maps, and then the same sites' for further measures.
    pub(super) fn followed_by(mut self, next: Self) -> Self {
        let [own, others] = [self.measures, next.measures].map(|measures| measures * self.probabilities);
        for (site, more) in self.by_site.iter_mut().zip(next.by_site) {
            site.levels = interleaved((&site.levels, own), (&more.levels, others));
            site.estimate = Estimate::worst(site.estimate.into_iter().chain(more.estimate));
        }
        Self { measures: self.measures + next.measures, ..self }
    }

    /// The sites that are held.
    pub fn sites(&self) -> Range<usize> {
        self.sites.clone()
    }

    /// The level of each probability that was asked for, for the measure with this index.
    ///
    /// # Panics
    /// If the site, statistic or measure is not held.
    pub fn levels(&self, site: usize, statistic: Statistic, measure: usize) -> &[DesignLevel] {
        assert!(self.sites.contains(&site) && measure < self.measures, "no site {site} or no measure {measure}");
        let start = (statistic.index(self.quantiles) * self.measures + measure) * self.probabilities;
        &self.by_site[site - self.sites.start].levels[start..start + self.probabilities]
    }

    /// The greatest estimated error of a site's curves at its design levels, unless no probability was asked for.
    ///
    /// A solved level is within the tolerance of where those curves have the probability. An interpolated one also has
    /// the error of the straight line, which is not estimated.
    ///
    /// # Panics
    /// If the site is not held.
    pub fn estimate(&self, site: usize) -> Option<Estimate> {
        assert!(self.sites.contains(&site), "no site {site}");
        self.by_site[site - self.sites.start].estimate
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
