//! What a ground-motion model knows of an earthquake.

use super::{Input, Needs};
use crate::error::Error;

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
        let mut pairs = Input::RUPTURE.iter().zip(self.parameters().into_iter().zip(other.parameters()));
        self.magnitude == other.magnitude && pairs.all(|(&input, (own, other))| own == other || !needs.contains(input))
    }

    /// In the order of [`Input::RUPTURE`].
    fn parameters(&self) -> [f64; 5] {
        [self.rake_deg, self.dip_deg, self.ztor_km, self.width_km, self.hypocentre_depth_km]
    }

    /// Refuses a magnitude, or a parameter in `needs`, that no earthquake has.
    pub(super) fn validate(&self, needs: Needs) -> Result<(), Error> {
        let within = |what: &str, value: f64, low: f64, high: f64| {
            // Placing a rupture can round a parameter just past its limit.
            if (low - 1e-6..=high + 1e-6).contains(&value) {
                Ok(())
            } else {
                Err(Error::invalid(what, format!("{value} is not between {low} and {high}")))
            }
        };
        within("magnitude", self.magnitude, -5.0, 12.0)?;
        let limits = [
            (Input::Rake, self.rake_deg, -180.0, 180.0),
            (Input::Dip, self.dip_deg, 0.0, 90.0),
            (Input::Ztor, self.ztor_km, -10.0, 1000.0),
            (Input::Width, self.width_km, 0.0, 10_000.0),
            (Input::HypocentreDepth, self.hypocentre_depth_km, -10.0, 1000.0),
        ];
        for (input, value, low, high) in limits {
            if needs.contains(input) {
                within(input.name(), value, low, high)?;
            }
        }
        Ok(())
    }
}
