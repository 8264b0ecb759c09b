//! What a ground-motion model knows of an earthquake.

use super::{Input, Needs};
use crate::error::Error;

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
        let outside = vmath::dispatch(
            #[inline(always)]
            move || {
                let (mut low, mut high) = ([0.0; 6], [0.0; 6]);
                for (i, value) in first.values().into_iter().enumerate() {
                    (low[i], high[i]) =
                        if i < 2 { (value, value) } else { (LIMITS[i][0] - SLACK, LIMITS[i][1] + SLACK) };
                }
                // Masks as wide as the values stay in vector registers.
                let mut outside = [0; 6];
                for rupture in ruptures {
                    let values = rupture.values();
                    for i in 0..6 {
                        outside[i] |= if (values[i] >= low[i]) & (values[i] <= high[i]) { 0 } else { u64::MAX };
                    }
                }
                outside
            },
        );
        (0..6).all(|i| outside[i] == 0 || !is_read(i, needs))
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
