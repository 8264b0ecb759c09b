//! The ground motion that is exceeded with a given probability, and how it is found.

/// How the level of a probability is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MapMethod {
    /// By root finding on the true curve, so that the calculation's levels do not matter.
    #[default]
    Solve,
    /// On a straight line between the calculation's levels, in the logarithms of both axes, as OpenQuake does.
    Interpolate,
}

/// The level of ground motion that is exceeded with a target probability, or the reason that there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DesignLevel {
    /// This level has the probability.
    At(f64),
    /// The curve ends at this level and is still above the probability, so the level sought is higher.
    Above(f64),
    /// The curve starts at this level and is already below the probability, so the level sought is lower, if any.
    Below(f64),
    /// No level has the probability: even the weakest shaking is less likely.
    Unreached,
}

impl DesignLevel {
    /// The number that OpenQuake's maps hold: the level if it was found, the last level above a curve, and else 0.
    pub fn value(self) -> f64 {
        match self {
            Self::At(level) | Self::Above(level) => level,
            Self::Below(_) | Self::Unreached => 0.0,
        }
    }

    /// The level, if it was found.
    pub fn found(self) -> Option<f64> {
        if let Self::At(level) = self { Some(level) } else { None }
    }
}
