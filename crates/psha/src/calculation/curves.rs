//! Hazard curves.

use std::ops::Range;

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
    pub(super) shortfall: Option<f64>,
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

    /// The estimated relative error at a site where the tolerance could not be met. Tell the user when there is one.
    pub fn shortfall(&self, site: usize) -> Option<f64> {
        self.site(site).shortfall
    }

    /// The probabilities of each statistic in turn.
    pub(super) fn all_probabilities(&self, site: usize) -> &[f64] {
        &self.site(site).values[self.width..]
    }

    fn site(&self, site: usize) -> &SiteCurves {
        assert!(self.sites.contains(&site), "site {site} is not among {:?}", self.sites);
        &self.by_site[site - self.sites.start]
    }
}
