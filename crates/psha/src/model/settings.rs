//! The choices that a calculation is made with.

use std::collections::BTreeMap;

use super::maximum_distance::MaximumDistance;
use crate::check::{self, show};
use crate::error::Error;
use crate::limits;

/// The time span, the bounds of the hazard integral, its accuracy, and the statistics wanted.
///
/// A setter that fails changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    years: f64,
    truncation: Option<f64>,
    maximum_distance: ByRegion<MaximumDistance>,
    minimum_magnitude: ByRegion<f64>,
    tolerance: f64,
    quantiles: Vec<f64>,
    samples: Option<usize>,
    seed: u64,
    rate_statistics: bool,
    pub(crate) lists_realizations: bool,
    threads: usize,
    pub(crate) direct_only: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct ByRegion<T> {
    default: T,
    regions: BTreeMap<String, T>,
}

impl<T> ByRegion<T> {
    fn set(&mut self, region: Option<&str>, value: T) {
        match region {
            Some(region) => drop(self.regions.insert(region.to_owned(), value)),
            None => self.default = value,
        }
    }

    fn get(&self, region: &str) -> &T {
        self.regions.get(region).unwrap_or(&self.default)
    }
}

impl Settings {
    /// Probabilities of exceedance in `years`, from untruncated ground motion at all distances and magnitudes, to a
    /// tolerance of 0.1%, on the caller's thread.
    pub fn new(years: f64) -> Result<Self, Error> {
        Ok(Self {
            years: check::within("the time span in years", years, 1e-9..=1e9)?,
            truncation: None,
            maximum_distance: ByRegion::default(),
            minimum_magnitude: ByRegion::default(),
            tolerance: 1e-3,
            quantiles: Vec::new(),
            samples: None,
            seed: 42,
            rate_statistics: false,
            lists_realizations: false,
            threads: 1,
            direct_only: false,
        })
    }

    /// Cuts ground motion off this many standard deviations above and below its median. At 0 it is the median.
    pub fn set_truncation(&mut self, sigmas: Option<f64>) -> Result<(), Error> {
        if let Some(sigmas) = sigmas {
            check::require(sigmas >= 0.0 && sigmas.is_finite(), || {
                format!("the truncation level must be 0 or more standard deviations, not {}", show(sigmas))
            })?;
        }
        self.truncation = sigmas;
        Ok(())
    }

    /// Sets the maximum distance of a tectonic region or, with `None`, of all regions without their own.
    pub fn set_maximum_distance(&mut self, region: Option<&str>, distance: MaximumDistance) {
        self.maximum_distance.set(region, distance);
    }

    /// Leaves out smaller magnitudes in a tectonic region or, with `None`, in all regions without their own minimum.
    ///
    /// A bin is kept whole if its middle is at least `magnitude`.
    pub fn set_minimum_magnitude(&mut self, region: Option<&str>, magnitude: f64) -> Result<(), Error> {
        self.minimum_magnitude.set(region, check::within("the minimum magnitude", magnitude, 0.0..=11.0)?);
        Ok(())
    }

    /// Sets the relative error aimed at in annual rates, from 10⁻⁵ to 0.1.
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<(), Error> {
        self.tolerance = check::within("the tolerance", tolerance, 1e-5..=0.1)?;
        Ok(())
    }

    /// Asks for these quantiles, from 0 to 1, of the logic tree's realizations beside their mean.
    pub fn set_quantiles(&mut self, quantiles: &[f64]) -> Result<(), Error> {
        check::require(quantiles.len() <= limits::QUANTILES, || {
            format!("there are more quantiles than the limit of {}", limits::QUANTILES)
        })?;
        for (i, &quantile) in quantiles.iter().enumerate() {
            check::within("a quantile", quantile, 0.0..=1.0)?;
            check::require(!quantiles[..i].contains(&quantile), || format!("the quantile {quantile} is given twice"))?;
        }
        self.quantiles = quantiles.to_vec();
        Ok(())
    }

    /// Takes quantiles over this many random realizations or, with `None`, over all of them. The mean is always exact.
    pub fn set_samples(&mut self, samples: Option<usize>) -> Result<(), Error> {
        if let Some(samples) = samples {
            check::within("the number of samples", samples as f64, 1.0..=limits::REALIZATIONS as f64)?;
        }
        self.samples = samples;
        Ok(())
    }

    /// Seeds the choice of random realizations. It starts as 42.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    /// Takes the mean and quantiles of the realizations' annual rates, as OpenQuake's `use_rates` does, instead of their
    /// probabilities. Results are still probabilities.
    pub fn set_rate_statistics(&mut self, of_rates: bool) {
        self.rate_statistics = of_rates;
    }

    /// Asks for the results of each realization too, as OpenQuake's `individual_rlzs` does. If they cannot be
    /// [listed](crate::Calculation::realizations), the calculation warns.
    pub fn set_lists_realizations(&mut self, lists: bool) {
        self.lists_realizations = lists;
    }

    /// Sets how many threads compute: 1 starts none, and 0 starts one for each processor. Results do not depend on it.
    pub fn set_threads(&mut self, threads: usize) -> Result<(), Error> {
        check::within("the number of threads", threads as f64, 0.0..=limits::THREADS as f64)?;
        self.threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => threads,
        };
        Ok(())
    }

    /// Takes every site down the direct path, which is far slower. It serves only to check the other path.
    #[doc(hidden)]
    pub fn use_direct_path_only(&mut self) {
        self.direct_only = true;
    }

    /// The time span of the probabilities.
    pub fn years(&self) -> f64 {
        self.years
    }

    /// Where ground motion is cut off, in standard deviations.
    pub fn truncation(&self) -> Option<f64> {
        self.truncation
    }

    /// The maximum distance that holds in a region.
    pub fn maximum_distance(&self, region: &str) -> &MaximumDistance {
        self.maximum_distance.get(region)
    }

    /// The minimum magnitude that holds in a region, which is 0 if none was set.
    pub fn minimum_magnitude(&self, region: &str) -> f64 {
        *self.minimum_magnitude.get(region)
    }

    /// The relative error aimed at in annual rates.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The quantiles wanted.
    pub fn quantiles(&self) -> &[f64] {
        &self.quantiles
    }

    /// How many random realizations quantiles are taken over, if not all.
    pub fn samples(&self) -> Option<usize> {
        self.samples
    }

    /// The seed of the random realizations.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether the mean and quantiles are those of annual rates.
    pub fn rate_statistics(&self) -> bool {
        self.rate_statistics
    }

    /// How many threads compute: at least 1.
    pub fn threads(&self) -> usize {
        self.threads
    }
}
