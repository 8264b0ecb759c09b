//! Hazard curves.

use std::ops::Range;

use crate::engine::Estimate;

/// What is taken of the logic tree's realizations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Statistic {
    /// The weighted mean of their probabilities, or of their rates if the settings say so.
    Mean,
    /// The quantile with this index in [`Settings::quantiles`](crate::Settings::quantiles).
    Quantile(usize),
}

impl Statistic {
    /// Its place among a site's results, which start with the mean.
    pub(super) fn index(self) -> usize {
        match self {
            Self::Mean => 0,
            Self::Quantile(index) => index.saturating_add(1),
        }
    }
}

/// The hazard curves of a range of sites.
///
/// A curve has one value for each of [`Levels::values`](crate::Levels::values). Sites keep the indices that they have
/// in the calculation, and a method panics if given a site outside [`sites`](Self::sites) or an absent quantile.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    pub(super) sites: Range<usize>,
    pub(super) width: usize,
    pub(super) by_site: Vec<SiteCurves>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct SiteCurves {
    /// The mean rates, and then the probabilities of each statistic.
    pub(super) values: Vec<f64>,
    /// The estimated error at each level, and the worst of them.
    pub(super) errors: Vec<f32>,
    pub(super) estimate: Estimate,
}

impl Curves {
    /// The sites that are held.
    pub fn sites(&self) -> Range<usize> {
        self.sites.clone()
    }

    /// The probability that each level is exceeded at least once in the settings' span of years.
    pub fn probabilities(&self, site: usize, statistic: Statistic) -> &[f64] {
        &self.site(site).values[self.width..][statistic.index() * self.width..][..self.width]
    }

    /// The annual rate at which each level is exceeded, as a weighted mean over the logic tree.
    ///
    /// Without alternatives the probability is 1 − exp(−rate × years). With them the mean probability is below that.
    pub fn rates(&self, site: usize) -> &[f64] {
        &self.site(site).values[..self.width]
    }

    /// The greatest estimated error of a site's curves.
    pub fn estimate(&self, site: usize) -> Estimate {
        self.site(site).estimate
    }

    /// The error of [`estimate`](Self::estimate), at a site where it does not meet the tolerance.
    pub fn shortfall(&self, site: usize) -> Option<f64> {
        Some(self.estimate(site)).filter(|estimate| !estimate.meets_tolerance()).map(|estimate| estimate.error())
    }

    /// The probabilities of each statistic in turn.
    pub(super) fn all_probabilities(&self, site: usize) -> &[f64] {
        &self.site(site).values[self.width..]
    }

    pub(super) fn site(&self, site: usize) -> &SiteCurves {
        assert!(self.sites.contains(&site), "site {site} is not among {:?}", self.sites);
        &self.by_site[site - self.sites.start]
    }
}
