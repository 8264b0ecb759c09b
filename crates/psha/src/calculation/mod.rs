//! A checked and planned hazard calculation.

mod contributions;
mod curves;
mod design;
mod disaggregate;
mod level_grid;
mod maps;
mod part;
mod paths;
mod solve;
#[cfg(test)]
mod tests;
mod validate;
mod warnings;

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

pub use contributions::Contribution;
pub use curves::{Curves, Statistic};
pub use maps::Maps;
use part::Part;
pub use paths::PathUse;

use crate::error::Error;
use crate::logic::Realization;
use crate::model::{Levels, MapMethod, Model, Settings, Site};
use crate::{check, limits};

/// A model, levels, sites and settings that are known to fit together, ready to compute any of the sites.
///
/// A site's numbers depend neither on the range asked for nor on the number of threads. Tables and threads are kept
/// between calls, so a large map can be computed and written a block of sites at a time.
#[derive(Debug)]
pub struct Calculation {
    levels: Levels,
    sites: Arc<[Site]>,
    settings: Settings,
    warnings: Vec<String>,
    weighs_by_measure: bool,
    /// One, unless the weights of ground-motion models depend on the measure.
    parts: Vec<Part>,
}

impl Calculation {
    /// Checks the parts against each other and plans the work, without computing any hazard.
    ///
    /// # Errors
    /// With every problem that was found: see [`Error::problems`].
    pub fn new(
        model: &Model,
        levels: Levels,
        sites: impl Into<Arc<[Site]>>,
        settings: Settings,
    ) -> Result<Self, Error> {
        let sites: Arc<[Site]> = sites.into();
        let (mut parts, mut problems, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let all: Vec<_> = levels.iter().collect();
        let runs: Vec<_> = all.chunk_by(|a, b| model.weighs_alike([a.0, b.0])).collect();
        let mut shared = settings.clone();
        shared.lists_realizations &= runs.len() == 1;
        for run in &runs {
            let (model, levels) = (model.weighted_for(run[0].0), Levels::new(run.iter().copied())?);
            match Part::new(model, levels, Arc::clone(&sites), shared.clone()) {
                Ok((part, own)) => {
                    parts.push(part);
                    add_new(&mut warnings, &own);
                }
                Err(error) => add_new(&mut problems, error.problems()),
            }
        }
        Error::all(problems)?;
        if settings.lists_realizations && parts[0].statistics.listed().is_empty() {
            let cause = match runs.len() {
                1 => format!("the logic tree is too large (the limit is {})", limits::LISTED_REALIZATIONS),
                _ => "their weights depend on the measure".into(),
            };
            warnings.push(format!("there are no results of single realizations, since {cause}"));
        }
        Ok(Self { levels, sites, settings, warnings, weighs_by_measure: model.weighs_by_measure(), parts })
    }

    /// The levels of the curves.
    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// The sites.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What the user should know before relying on the numbers, such as a model used outside its range.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The realizations that have results of their own, if the settings [ask](Settings::set_lists_realizations) for
    /// them. The last choice changes fastest, and branches of weight 0 are left out. There are none if the tree has more
    /// than [`limits::LISTED_REALIZATIONS`], or if its weights depend on the measure.
    pub fn realizations(&self) -> &[Realization] {
        self.parts[0].statistics.listed()
    }

    /// The mean and quantile hazard curves of a range of sites.
    pub fn curves(&self, sites: Range<usize>) -> Result<Curves, Error> {
        check::require(sites.start <= sites.end && sites.end <= self.sites.len(), || {
            format!("the sites {sites:?} are not among the calculation's {}", self.sites.len())
        })?;
        let first = self.parts[0].curves(sites.clone())?;
        self.parts[1..].iter().try_fold(first, |all, part| Ok(all.followed_by(part.curves(sites.clone())?)))
    }

    /// The levels that are exceeded with these probabilities, for the mean and each quantile, at the sites of `curves`,
    /// which must come from this calculation.
    pub fn maps(&self, curves: &Curves, probabilities: &[f64], method: MapMethod) -> Result<Maps, Error> {
        check::require(probabilities.len() <= limits::PROBABILITIES, || {
            format!("there are more probabilities than the limit of {}", limits::PROBABILITIES)
        })?;
        probabilities.iter().try_for_each(|&probability| check::probability(probability).map(drop))?;
        let (width, statistics) = (self.levels.values().len(), self.parts[0].statistics.count());
        let whole = curves.by_site.iter().all(|site| site.values.len() == (1 + statistics) * width);
        check::require(whole && curves.width == width && curves.sites.end <= self.sites.len(), || {
            "the curves come from another calculation".into()
        })?;
        if let [only] = &self.parts[..] {
            return only.maps(curves, probabilities, method);
        }
        let mut end = 0;
        let mut maps = |part: &Part| {
            let start = end;
            end += part.levels.values().len();
            part.maps(&curves.at(start..end), probabilities, method)
        };
        let first = maps(&self.parts[0])?;
        self.parts[1..].iter().try_fold(first, |all, part| Ok(all.followed_by(maps(part)?)))
    }

    /// Each site's rough cost, in about microseconds of one core, for sharing sites among processes.
    pub fn site_costs(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.sites.len()).map(|site| self.parts.iter().map(|part| part.engine.cost(site)).sum())
    }

    fn check_site(&self, site: usize) -> Result<(), Error> {
        check::require(site < self.sites.len(), || format!("there is no site {site} among {}", self.sites.len()))
    }
}

/// Adds the items that an earlier part has not given.
fn add_new<T: Clone + ToString>(all: &mut Vec<T>, items: &[T]) {
    let known: HashSet<String> = all.iter().map(T::to_string).collect();
    all.extend(items.iter().filter(|item| !known.contains(&item.to_string())).cloned());
}
