//! What a ground-motion model knows of an earthquake.

use fearless_simd::{f64x2, f64x4, mask64x2, mask64x4};

use super::{Input, Needs};
use crate::error::Error;
use crate::numeric::lanes::*;

/// The least and greatest magnitude, then those of each of [`Input::RUPTURE`].
const LIMITS: [[f64; 2]; 6] =
    [[-5.0, 12.0], [-180.0, 180.0], [0.0, 90.0], [-10.0, 1000.0], [0.0, 10_000.0], [-10.0, 1000.0]];

/// Placing a rupture can round a parameter just past its limit.
const SLACK: f64 = 1e-6;

/// An earthquake, as a ground-motion model sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rupture {
    magnitude: f64,
    rake_deg: f64,
    dip_deg: f64,
    ztor_km: f64,
    width_km: f64,
    hypocentre_depth_km: f64,
}

impl Rupture {
    /// A vertical strike-slip point rupture at the surface, of this moment magnitude.
    pub const fn new(magnitude: f64) -> Self {
        Self { magnitude, rake_deg: 0.0, dip_deg: 90.0, ztor_km: 0.0, width_km: 0.0, hypocentre_depth_km: 0.0 }
    }

    pub(crate) const fn with_magnitude(self, magnitude: f64) -> Self {
        Self { magnitude, ..self }
    }

    /// Sets the rake, from −180° to 180°: 90° is reverse and −90° normal.
    #[must_use]
    pub const fn with_rake_deg(self, rake_deg: f64) -> Self {
        Self { rake_deg, ..self }
    }

    /// Sets the dip, above 0° and up to 90°.
    #[must_use]
    pub const fn with_dip_deg(self, dip_deg: f64) -> Self {
        Self { dip_deg, ..self }
    }

    /// Sets the depth of the top edge.
    #[must_use]
    pub const fn with_ztor_km(self, ztor_km: f64) -> Self {
        Self { ztor_km, ..self }
    }

    /// Sets the width down the dip.
    #[must_use]
    pub const fn with_width_km(self, width_km: f64) -> Self {
        Self { width_km, ..self }
    }

    /// Sets the depth of the hypocentre.
    #[must_use]
    pub const fn with_hypocentre_depth_km(self, hypocentre_depth_km: f64) -> Self {
        Self { hypocentre_depth_km, ..self }
    }

    /// The moment magnitude.
    pub const fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// The direction of slip in the rupture's plane.
    pub const fn rake_deg(&self) -> f64 {
        self.rake_deg
    }

    /// The plane's angle below the horizontal.
    pub const fn dip_deg(&self) -> f64 {
        self.dip_deg
    }

    /// The depth of the top edge.
    pub const fn ztor_km(&self) -> f64 {
        self.ztor_km
    }

    /// The width down the dip.
    pub const fn width_km(&self) -> f64 {
        self.width_km
    }

    /// The depth of the hypocentre.
    pub const fn hypocentre_depth_km(&self) -> f64 {
        self.hypocentre_depth_km
    }

    /// Whether the two have the same magnitude, and the same parameters among `needs`.
    pub(super) fn agrees_in(&self, needs: Needs, other: &Self) -> bool {
        let (own, other) = (self.values(), other.values());
        (0..own.len()).all(|i| own[i] == other[i] || !is_read(i, needs))
    }

    /// In the order of [`LIMITS`].
    #[inline(always)]
    fn values(&self) -> [f64; 6] {
        [self.magnitude, self.rake_deg, self.dip_deg, self.ztor_km, self.width_km, self.hypocentre_depth_km]
    }

    /// Refuses a magnitude, or a parameter in `needs`, that no earthquake has.
    #[inline]
    pub(super) fn validate(&self, needs: Needs) -> Result<(), Error> {
        for (i, value) in self.values().into_iter().enumerate() {
            if is_read(i, needs) && !(LIMITS[i][0] - SLACK..=LIMITS[i][1] + SLACK).contains(&value) {
                return Err(refusal(i, value));
            }
        }
        Ok(())
    }

    /// Whether there are ruptures, and all of them [are valid](Self::validate) and have one [`Event`], as far as
    /// `needs` goes.
    pub(super) fn are_one_valid_event(ruptures: &[Self], needs: Needs) -> bool {
        let Some(first) = ruptures.first().filter(|first| first.validate(needs).is_ok()) else { return false };
        // A bit for each of `values`.
        let sound = vectorised!(simd => {
            let low = f64x4::from_fn(simd, |i| LIMITS[2 + i][0] - SLACK);
            let high = f64x4::from_fn(simd, |i| LIMITS[2 + i][1] + SLACK);
            let event = f64x2::simd_from(simd, [first.magnitude, first.rake_deg]);
            let (mut same, mut within) = (mask64x2::splat(simd, true), mask64x4::splat(simd, true));
            for rupture in ruptures {
                let [magnitude, rake_deg, geometry @ ..] = rupture.values();
                let geometry = f64x4::simd_from(simd, geometry);
                same &= event.simd_eq([magnitude, rake_deg]);
                within &= geometry.simd_ge(low) & geometry.simd_le(high);
            }
            same.to_bitmask() | within.to_bitmask() << 2
        });
        (0..LIMITS.len()).all(|i| sound >> i & 1 == 1 || !is_read(i, needs))
    }

    pub(super) const fn event(&self) -> Event {
        Event { magnitude: self.magnitude, rake_deg: self.rake_deg }
    }
}

/// Whether a model reads the value at this index of [`LIMITS`].
#[inline(always)]
fn is_read(index: usize, needs: Needs) -> bool {
    index == 0 || needs.contains(Input::RUPTURE[index - 1])
}

#[cold]
fn refusal(index: usize, value: f64) -> Error {
    let what = if index == 0 { "magnitude" } else { Input::RUPTURE[index - 1].name() };
    let [low, high] = LIMITS[index];
    Error::invalid(what, format!("{value} is not between {low} and {high}"))
}

/// What ruptures have in common wherever they lie on a fault.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) magnitude: f64,
    pub(super) rake_deg: f64,
}
