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
    /// The one with this index in [`Calculation::realizations`](crate::Calculation::realizations).
    Realization(usize),
}

impl Statistic {
    /// Its place among a site's results, which start with the mean.
    pub(super) fn index(self, quantiles: usize) -> usize {
        match self {
            Self::Mean => 0,
            Self::Quantile(index) => {
                assert!(index < quantiles, "there is no quantile {index} among {quantiles}");
                1 + index
            }
            Self::Realization(index) => index.saturating_add(1 + quantiles),
        }
    }
}

/// The hazard curves of a range of sites.
///
/// A curve has one value for each of [`Levels::values`](crate::Levels::values). Sites keep the indices that they have
/// in the calculation, and a method panics if given a site outside [`sites`](Self::sites) or an absent statistic.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    pub(super) sites: Range<usize>,
    pub(super) width: usize,
    pub(super) quantiles: usize,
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
        &self.site(site).values[self.width..][statistic.index(self.quantiles) * self.width..][..self.width]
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

    /// The curves at some of the levels. The estimates stay those of all.
    pub(super) fn at(&self, levels: Range<usize>) -> Self {
        let site = |site: &SiteCurves| SiteCurves {
            values: site.values.chunks_exact(self.width).flat_map(|curve| &curve[levels.clone()]).copied().collect(),
            errors: site.errors[levels.clone()].to_vec(),
            estimate: site.estimate,
        };
        Self { sites: self.sites(), width: levels.len(), by_site: self.by_site.iter().map(site).collect(), ..*self }
    }

    /// These curves, and then the same sites' at further levels.
    pub(super) fn followed_by(mut self, next: Self) -> Self {
        for (site, more) in self.by_site.iter_mut().zip(next.by_site) {
            site.values = interleaved((&site.values, self.width), (&more.values, next.width));
            site.errors.extend(more.errors);
            site.estimate = Estimate::worst([site.estimate, more.estimate]).unwrap_or(site.estimate);
        }
        Self { width: self.width + next.width, ..self }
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

/// Two tables side by side, each given with the length of its rows.
pub(super) fn interleaved<T: Copy>(left: (&[T], usize), right: (&[T], usize)) -> Vec<T> {
    let rows = left.0.chunks(left.1.max(1)).zip(right.0.chunks(right.1.max(1)));
    rows.flat_map(|(left, right)| left.iter().chain(right)).copied().collect()
}
