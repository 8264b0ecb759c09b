//! The range over which a model's authors recommend it.

use std::ops::RangeInclusive;

/// The range over which a model's authors recommend it. The default is unbounded.
///
/// Beyond it a model's equations still give numbers, and those are used, as in other hazard codes, with a warning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Validity {
    magnitudes: [f64; 2],
    max_distance_km: f64,
    vs30: [f64; 2],
}

impl Validity {
    /// No limits. An absent limit is infinite, or zero for the lowest Vs30.
    pub const UNBOUNDED: Self = Self {
        magnitudes: [f64::NEG_INFINITY, f64::INFINITY],
        max_distance_km: f64::INFINITY,
        vs30: [0.0, f64::INFINITY],
    };

    /// Sets the range of magnitudes.
    #[must_use]
    pub const fn with_magnitudes(self, min: f64, max: f64) -> Self {
        Self { magnitudes: [min, max], ..self }
    }

    /// Sets the greatest distance.
    #[must_use]
    pub const fn with_max_distance_km(self, max_distance_km: f64) -> Self {
        Self { max_distance_km, ..self }
    }

    /// Sets the range of Vs30, in m/s.
    #[must_use]
    pub const fn with_vs30(self, min: f64, max: f64) -> Self {
        Self { vs30: [min, max], ..self }
    }

    /// The range of magnitudes.
    pub const fn magnitudes(&self) -> RangeInclusive<f64> {
        self.magnitudes[0]..=self.magnitudes[1]
    }

    /// The greatest distance.
    pub const fn max_distance_km(&self) -> f64 {
        self.max_distance_km
    }

    /// The range of Vs30, in m/s.
    pub const fn vs30(&self) -> RangeInclusive<f64> {
        self.vs30[0]..=self.vs30[1]
    }
}

impl Default for Validity {
    fn default() -> Self {
        Self::UNBOUNDED
    }
}
