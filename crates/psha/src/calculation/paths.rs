//! Which paths a calculation takes, and why.

use std::collections::BTreeMap;

use super::Calculation;
use crate::engine::Path;
use crate::error::Error;

/// The pairs of a site and a source within its reach that take one path for one reason.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathUse {
    /// The path.
    pub path: Path,
    /// The reason, as a clause such as "the truncation is below 1 standard deviation".
    pub reason: &'static str,
    /// How many pairs there are. Neighbouring point sources with the same ruptures count as one.
    pub pairs: usize,
    /// The id of the source of the first pair.
    pub first_source: String,
}

impl Calculation {
    /// The paths that [`curves`](Self::curves) takes, fastest first, without computing any hazard.
    ///
    /// Whatever the ring path leaves beyond the tolerance goes on to the direct path. That is seldom much, and is not
    /// known beforehand. Where weights depend on the measure, these are the first measure's paths.
    pub fn paths(&self) -> Result<Vec<PathUse>, Error> {
        let mut uses = BTreeMap::new();
        for site in 0..self.sites.len() {
            for (source, (path, reason)) in self.parts[0].engine.paths(site)? {
                let first = || PathUse { path, reason, pairs: 0, first_source: source.id().into() };
                uses.entry((path, reason)).or_insert_with(first).pairs += 1;
            }
        }
        Ok(uses.into_values().collect())
    }
}
