//! Uncertainty in the sources' magnitudes, and in their faults' surfaces.

use crate::error::Error;
use crate::fault::FaultSurface;
use crate::{check, limits};

/// What a branch does to a Gutenberg-Richter law, or to a fault's surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Replaces a and b (OpenQuake's `abGRAbsolute`).
    SetAB {
        /// The logarithm of the annual rate above magnitude 0.
        a: f64,
        /// The slope.
        b: f64,
    },
    /// Replaces Mmax, and keeps a and b (`maxMagGRAbsolute`).
    SetMax(f64),
    /// Adds to b, and moves a to keep the moment rate (`bGRRelative`).
    ShiftB(f64),
    /// Adds to Mmax, and moves a to keep the moment rate (`maxMagGRRelative`).
    ShiftMax(f64),
    /// Replaces a simple fault's dip in degrees, and keeps its rates (`simpleFaultDipAbsolute`).
    SetDip(f64),
    /// Adds to a simple fault's dip in degrees, and keeps its rates (`simpleFaultDipRelative`).
    ShiftDip(f64),
    /// Replaces a fault's surface, and keeps its rates. [`Branch::of_surface`] makes such a branch.
    SetSurface,
}

impl Change {
    pub(crate) fn is_of_surface(self) -> bool {
        matches!(self, Self::SetDip(_) | Self::ShiftDip(_) | Self::SetSurface)
    }
}

/// One alternative in a [`BranchSet`].
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub(crate) id: String,
    pub(crate) change: Change,
    pub(crate) surface: Option<FaultSurface>,
    pub(crate) weight: f64,
}

impl Branch {
    /// A branch that makes `change` with probability `weight`. Later sets refer to it by `id`.
    pub fn new(id: impl Into<String>, change: Change, weight: f64) -> Self {
        Self { id: id.into(), change, surface: None, weight }
    }

    /// A branch that puts a fault on another surface (`simpleFaultGeometryAbsolute` and its kin).
    pub fn of_surface(id: impl Into<String>, surface: FaultSurface, weight: f64) -> Self {
        Self { id: id.into(), change: Change::SetSurface, surface: Some(surface), weight }
    }

    /// What later sets call the branch.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What the branch does.
    pub fn change(&self) -> Change {
        self.change
    }

    /// The branch's probability.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}

/// Alternatives of which each realization takes one, for all the sources that the set applies to together.
///
/// Unless narrowed, it applies to every source of every source model.
#[derive(Clone, Debug, PartialEq)]
pub struct BranchSet {
    pub(crate) id: String,
    pub(crate) branches: Vec<Branch>,
    pub(crate) sources: Option<Vec<String>>,
    pub(crate) region: Option<String>,
    pub(crate) after: Option<Vec<String>>,
}

impl BranchSet {
    /// A set of branches whose weights sum to 1.
    pub fn new(id: impl Into<String>, branches: impl IntoIterator<Item = Branch>) -> Result<Self, Error> {
        let mut branches = check::some("branches", branches, limits::BRANCHES)?;
        let sum = check::weight_sum("branches", branches.iter().map(Branch::weight))?;
        branches.iter_mut().for_each(|branch| branch.weight /= sum);
        Ok(Self { id: id.into(), branches, sources: None, region: None, after: None })
    }

    /// Narrows the set to the sources with these ids (`applyToSources`).
    #[must_use]
    pub fn for_sources(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { sources: Some(ids.into_iter().map(Into::into).collect()), ..self }
    }

    /// Narrows the set to the sources of one tectonic region (`applyToTectonicRegionType`).
    #[must_use]
    pub fn for_region(self, region: impl Into<String>) -> Self {
        Self { region: Some(region.into()), ..self }
    }

    /// Narrows the set to the realizations that take one of these source models or branches of earlier sets
    /// (`applyToBranches`).
    #[must_use]
    pub fn for_branches(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { after: Some(ids.into_iter().map(Into::into).collect()), ..self }
    }

    /// What messages call the set.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The alternatives.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }
}
