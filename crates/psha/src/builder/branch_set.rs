//! A branch set that is narrowed one name at a time.

use crate::error::Error;
use crate::model::{Branch, BranchSet};

/// A job's branch set. It applies where all that it was narrowed to meet, and at first to every source.
#[derive(Clone, Debug)]
pub struct BranchSetBuilder {
    branches: BranchSet,
    sources: Vec<String>,
    region: Option<String>,
    after: Vec<String>,
}

impl BranchSetBuilder {
    /// `branch` makes each of an id, an alternative and its weight.
    pub(super) fn new<T: Clone>(
        id: &str,
        alternatives: &[(T, f64)],
        branch: fn(String, T, f64) -> Branch,
    ) -> Result<Self, Error> {
        let named = |(i, (alternative, weight))| branch(format!("{id}:{i}"), alternative, weight);
        let branches = BranchSet::new(id, alternatives.iter().cloned().enumerate().map(named))?;
        Ok(Self { branches, sources: Vec::new(), region: None, after: Vec::new() })
    }

    /// Narrows the set to the sources named so, of which this is one.
    pub fn add_source(&mut self, id: &str) {
        self.sources.push(id.into());
    }

    /// Narrows the set to the realizations that take one of the source models or earlier branches named so.
    pub fn add_branch(&mut self, id: &str) {
        self.after.push(id.into());
    }

    /// Narrows the set to a tectonic region. It can have only one.
    pub fn set_region(&mut self, region: &str) -> Result<(), Error> {
        if let Some(first) = &self.region {
            let cause = format!("branch set {:?} already has the region {first:?}", self.id());
            return Err(Error::Invalid { cause });
        }
        self.region = Some(region.into());
        Ok(())
    }

    pub(super) fn id(&self) -> &str {
        self.branches.id()
    }

    pub(super) fn build(&self) -> BranchSet {
        let mut set = self.branches.clone();
        if !self.sources.is_empty() {
            set = set.for_sources(&self.sources);
        }
        if !self.after.is_empty() {
            set = set.for_branches(&self.after);
        }
        self.region.iter().fold(set, BranchSet::for_region)
    }
}
