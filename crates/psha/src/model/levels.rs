//! The ground motions at which hazard is wanted.

use std::ops::Range;

use crate::error::Error;
use crate::gmm::Measure;
use crate::{check, limits};

/// Intensity measures in order, each with ascending levels: in g, or in cm/s for PGV.
///
/// Results hold one value for each level of each measure, end to end; [`range`](Self::range) finds a measure's.
#[derive(Clone, Debug, PartialEq)]
pub struct Levels {
    measures: Vec<Measure>,
    /// Where each measure's levels start, and then their total.
    starts: Vec<usize>,
    values: Vec<f64>,
}

impl Levels {
    /// The lowest level that can be asked for, or found.
    pub(crate) const LOWEST: f64 = 1e-20;
    /// The highest.
    pub(crate) const HIGHEST: f64 = 1e10;

    /// Distinct measures, each with its levels.
    pub fn new(levels: impl IntoIterator<Item = (Measure, impl AsRef<[f64]>)>) -> Result<Self, Error> {
        let mut all = Self { measures: Vec::new(), starts: vec![0], values: Vec::new() };
        for (measure, values) in check::some("intensity measures", levels, limits::MEASURES)? {
            let values = values.as_ref();
            check::require(!all.measures.contains(&measure), || format!("{measure} is given twice"))?;
            check::require(!values.is_empty(), || format!("{measure} has no levels"))?;
            check::require(all.values.len() + values.len() <= limits::LEVELS, || {
                format!("there are more levels than the limit of {}", limits::LEVELS)
            })?;
            let what = format!("the levels of {measure}");
            values.iter().try_for_each(|&level| check::within(&what, level, Self::LOWEST..=Self::HIGHEST).map(drop))?;
            check::ascending(&what, values.iter().copied())?;
            all.measures.push(measure);
            all.values.extend(values);
            all.starts.push(all.values.len());
        }
        Ok(all)
    }

    /// The measures, in order.
    pub fn measures(&self) -> &[Measure] {
        &self.measures
    }

    /// The levels of all measures, end to end.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Where the levels of the measure with this index lie in [`values`](Self::values) and in results.
    ///
    /// # Panics
    /// If there is no such measure.
    pub fn range(&self, measure: usize) -> Range<usize> {
        self.starts[measure]..self.starts[measure + 1]
    }

    /// Each measure with its levels.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Measure, &[f64])> {
        self.measures.iter().enumerate().map(|(index, &measure)| (measure, &self.values[self.range(index)]))
    }
}
