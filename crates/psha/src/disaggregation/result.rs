//! The shares of a site's hazard.

use std::collections::BTreeMap;

use crate::engine::Estimate;
use crate::model::DesignLevel;

/// Something that hazard is shared out by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Axis {
    /// The source's id.
    Source,
    /// The source's tectonic region.
    Region,
    /// The magnitude.
    Magnitude,
    /// The distance, in km.
    Distance,
    /// The number of standard deviations above the median.
    Epsilon,
}

/// An earthquake that stands for many: their means, weighted by the rate at which each exceeds the level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// The magnitude.
    pub magnitude: f64,
    /// The distance.
    pub distance_km: f64,
    /// The epsilon.
    pub epsilon: f64,
}

/// One share of the hazard. What it was not split by is `None`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bin<'a> {
    /// The source's id.
    pub source: Option<&'a str>,
    /// The tectonic region.
    pub region: Option<&'a str>,
    /// The index of the bin's lower edge in [`Disaggregation::magnitude_edges`].
    pub magnitude: Option<usize>,
    /// The index of the bin's lower edge in [`Disaggregation::distance_edges_km`].
    pub distance: Option<usize>,
    /// The index of the bin's lower edge in [`Disaggregation::epsilon_edges`].
    pub epsilon: Option<usize>,
    /// The annual rate at which the bin's earthquakes exceed the level.
    pub rate: f64,
    /// That rate as a share of the whole, from 0 to 1.
    pub share: f64,
    /// The means within the bin.
    pub mean: Scenario,
}

/// Which earthquakes exceed one level at one site.
///
/// Each branch of the logic tree counts by its weight, so the rates add up to the mean annual rate of the curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Disaggregation {
    pub(super) level: DesignLevel,
    pub(super) rate: f64,
    pub(super) probability: f64,
    pub(super) estimate: Estimate,
    /// Of magnitude, distance and epsilon.
    pub(super) edges: [Vec<f64>; 3],
    pub(super) sources: Vec<String>,
    pub(super) regions: Vec<String>,
    /// Indices along each [`Axis`], in its order.
    pub(super) cells: Vec<([usize; 5], Moments)>,
}

/// A rate, and that rate times each of magnitude, distance and epsilon.
pub(super) type Moments = [f64; 4];

impl Disaggregation {
    /// The level that was disaggregated. If a probability has no level, this says why, and there are no bins.
    pub fn level(&self) -> DesignLevel {
        self.level
    }

    /// The annual rate at which the level is exceeded, as a weighted mean over the logic tree.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The mean probability that the level is exceeded in the settings' span of years.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// The estimated error of the whole rate or, if that is greater, of the share of any bin.
    pub fn estimate(&self) -> Estimate {
        self.estimate
    }

    /// The edges of the magnitude bins. The first or last is infinite if earthquakes lie outside those asked for.
    pub fn magnitude_edges(&self) -> &[f64] {
        &self.edges[0]
    }

    /// The edges of the distance bins, likewise.
    pub fn distance_edges_km(&self) -> &[f64] {
        &self.edges[1]
    }

    /// The edges of the epsilon bins, likewise.
    pub fn epsilon_edges(&self) -> &[f64] {
        &self.edges[2]
    }

    /// The hazard split by these axes together, without empty bins. The shares add up to 1.
    ///
    /// Bins are ordered by source (as in the model), region, magnitude, distance and epsilon.
    pub fn bins(&self, by: &[Axis]) -> Vec<Bin<'_>> {
        let kept =
            [Axis::Source, Axis::Region, Axis::Magnitude, Axis::Distance, Axis::Epsilon].map(|a| by.contains(&a));
        let mut sums: BTreeMap<[Option<usize>; 5], Moments> = BTreeMap::new();
        for (index, moments) in &self.cells {
            let sum = sums.entry(std::array::from_fn(|axis| kept[axis].then_some(index[axis]))).or_default();
            sum.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += moment);
        }
        let bin =
            |([source, region, magnitude, distance, epsilon], [rate, m, r, e]): ([Option<usize>; 5], Moments)| Bin {
                source: source.map(|index| self.sources[index].as_str()),
                region: region.map(|index| self.regions[index].as_str()),
                magnitude,
                distance,
                epsilon,
                rate,
                share: (rate / self.rate).min(1.0),
                mean: Scenario { magnitude: m / rate, distance_km: r / rate, epsilon: e / rate },
            };
        sums.into_iter().map(bin).collect()
    }

    /// The mean scenario, unless nothing exceeds the level.
    pub fn mean(&self) -> Option<Scenario> {
        self.bins(&[]).first().map(|bin| bin.mean)
    }

    /// The bin with the largest share when the hazard is split by these axes, and the first of any that tie.
    ///
    /// Its mean is the modal scenario, which usually splits by magnitude and distance, or by epsilon too.
    pub fn mode(&self, by: &[Axis]) -> Option<Bin<'_>> {
        self.bins(by).into_iter().rev().max_by(|a, b| a.rate.total_cmp(&b.rate))
    }
}
