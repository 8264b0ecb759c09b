//! Uncertainty in the sources' magnitudes, and in their ruptures.

use distdist::Shape;
use distdist::earth::Polygon;

use super::magnitudes::Magnitudes;
use crate::error::Error;
use crate::fault::FaultSurface;
use crate::scaling::Scaling;
use crate::{check, limits};

/// What a branch does to a source's magnitudes, or to its ruptures. One that changes the ruptures keeps their rates.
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
    /// Replaces a, b and Mmax (`abMaxMagAbsolute`).
    SetABMax {
        /// The logarithm of the annual rate above magnitude 0.
        a: f64,
        /// The slope.
        b: f64,
        /// The greatest magnitude.
        max: f64,
    },
    /// Replaces b, and keeps a (`bGRAbsolute`).
    SetB(f64),
    /// Adds to Mmax, and keeps a and b (`maxMagGRRelativeNoMoBalance`).
    ShiftMaxKeepingA(f64),
    /// Sets Mmax this many standard deviations above the median magnitude for a fault's area, and keeps a and b
    /// (`recomputeMmax`).
    FitMax(f64),
    /// Sets the a that releases a fault's slip, counting all magnitudes up to Mmax (`truncatedGRFromSlipAbsolute`).
    SetSlip {
        /// In mm a year.
        slip_rate_mm: f64,
        /// The rock's rigidity.
        rigidity_gpa: f64,
        /// The c of log₁₀ M₀ = 1.5 M + c, with M₀ in newton metres.
        moment_constant: f64,
    },
    /// Replaces the upper b of [two slopes](Magnitudes::two_slopes), and keeps the rate of events (`bACAbsolute`).
    SetUpperB(f64),
    /// Adds to that b, and keeps the moment rate (`bACRelative`).
    ShiftUpperB(f64),
    /// Moves the ends of the upper of two slopes (`maxMagAndDeltaMagACRelative`).
    ShiftUpperLaw {
        /// What is added to Mmax.
        max: f64,
        /// What is added to the upper law's span of magnitudes.
        span: f64,
        /// Whether the moment rate is kept, or else the rate of events.
        keeps_moment: bool,
    },
    /// Replaces the whole distribution. [`Branch::of_magnitudes`] makes such a branch.
    SetMagnitudes,
    /// Replaces a zone's polygons. [`Branch::of_zone`] makes such a branch.
    SetZone,
    /// Replaces the scaling relation (`setMSRAbsolute`).
    SetScaling(Scaling),
    /// Replaces the aspect ratio (`setAspectRatioAbsolute`).
    SetAspectRatio(f64),
    /// Adds to the aspect ratio (`setAspectRatioRelative`).
    ShiftAspectRatio(f64),
    /// Replaces the upper seismogenic depth in km of a zone, a point or a simple fault (`setUpperSeismDepthAbsolute`).
    SetUpperDepth(f64),
    /// Adds to that depth (`setUpperSeismDepthRelative`).
    ShiftUpperDepth(f64),
    /// Replaces the lower one (`setLowerSeismDepthAbsolute`).
    SetLowerDepth(f64),
    /// Adds to the lower one (`setLowerSeismDepthRelative`).
    ShiftLowerDepth(f64),
}

impl Change {
    /// Whether it changes the places or sizes of ruptures, and not how often each magnitude occurs.
    pub fn is_of_ruptures(self) -> bool {
        match self {
            Self::SetAB { .. } | Self::SetABMax { .. } | Self::SetB(_) | Self::ShiftB(_) => false,
            Self::SetMax(_) | Self::ShiftMax(_) | Self::ShiftMaxKeepingA(_) | Self::FitMax(_) => false,
            Self::SetUpperB(_) | Self::ShiftUpperB(_) | Self::ShiftUpperLaw { .. } => false,
            Self::SetSlip { .. } | Self::SetMagnitudes => false,
            Self::SetDip(_) | Self::ShiftDip(_) | Self::SetSurface | Self::SetZone => true,
            Self::SetScaling(_) | Self::SetAspectRatio(_) | Self::ShiftAspectRatio(_) => true,
            Self::SetUpperDepth(_) | Self::ShiftUpperDepth(_) | Self::SetLowerDepth(_) | Self::ShiftLowerDepth(_) => {
                true
            }
        }
    }
}

/// What a change puts in place, if that is more than a few numbers.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Replacement {
    None,
    Surface(FaultSurface),
    Magnitudes(Magnitudes),
    Zone(Zone),
}

#[derive(Clone, Debug)]
pub(super) struct Zone(pub(super) Polygon);

impl PartialEq for Zone {
    fn eq(&self, other: &Self) -> bool {
        self.0.outline() == other.0.outline()
    }
}

/// One alternative in a [`BranchSet`].
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub(crate) id: String,
    pub(crate) change: Change,
    pub(super) replacement: Replacement,
    pub(crate) weight: f64,
}

impl Branch {
    /// A branch that makes `change` with probability `weight`. Later sets refer to it by `id`.
    pub fn new(id: impl Into<String>, change: Change, weight: f64) -> Self {
        Self { id: id.into(), change, replacement: Replacement::None, weight }
    }

    /// A branch that puts a fault on another surface (`simpleFaultGeometryAbsolute` and its kin).
    pub fn of_surface(id: impl Into<String>, surface: FaultSurface, weight: f64) -> Self {
        Self { id: id.into(), change: Change::SetSurface, replacement: Replacement::Surface(surface), weight }
    }

    /// A branch that gives a source other magnitudes (`incrementalMFDAbsolute`).
    pub fn of_magnitudes(id: impl Into<String>, magnitudes: Magnitudes, weight: f64) -> Self {
        Self { id: id.into(), change: Change::SetMagnitudes, replacement: Replacement::Magnitudes(magnitudes), weight }
    }

    /// A branch that spreads a zone's earthquakes over another polygon (`areaSourceGeometryAbsolute`).
    pub fn of_zone(id: impl Into<String>, polygon: Polygon, weight: f64) -> Self {
        Self { id: id.into(), change: Change::SetZone, replacement: Replacement::Zone(Zone(polygon)), weight }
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
