//! What a ground-motion model knows of a site.

use super::{Input, Needs};
use crate::Error;

/// The ground at a site. The default gives nothing, which suits only models without a site term.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SiteConditions {
    vs30: Option<f64>,
    vs30_measured: Option<bool>,
    z1pt0_m: Option<f64>,
    z2pt5_km: Option<f64>,
    backarc: Option<bool>,
    region: Option<u32>,
}

impl SiteConditions {
    /// Sets the mean shear-wave velocity of the top 30 m, in m/s.
    #[must_use]
    pub const fn with_vs30(self, vs30: f64) -> Self {
        Self { vs30: Some(vs30), ..self }
    }

    /// Says whether Vs30 was measured, or else inferred.
    #[must_use]
    pub const fn with_vs30_measured(self, measured: bool) -> Self {
        Self { vs30_measured: Some(measured), ..self }
    }

    /// Sets the depth at which shear waves reach 1 km/s. Leave it out where OpenQuake's files have −999.
    #[must_use]
    pub const fn with_z1pt0_m(self, z1pt0_m: f64) -> Self {
        Self { z1pt0_m: Some(z1pt0_m), ..self }
    }

    /// Sets the depth at which shear waves reach 2.5 km/s. Leave it out where OpenQuake's files have −999.
    #[must_use]
    pub const fn with_z2pt5_km(self, z2pt5_km: f64) -> Self {
        Self { z2pt5_km: Some(z2pt5_km), ..self }
    }

    /// Says whether the site lies behind a subduction zone's volcanic arc.
    #[must_use]
    pub const fn with_backarc(self, backarc: bool) -> Self {
        Self { backarc: Some(backarc), ..self }
    }

    /// Sets the attenuation region, whose meaning is the model's.
    #[must_use]
    pub const fn with_region(self, region: u32) -> Self {
        Self { region: Some(region), ..self }
    }

    /// Sets one of [`Input::SITE`] from a number in its unit, where 1 is true and 0 false, and validates the result.
    pub fn with_input(self, input: Input, value: f64) -> Result<Self, Error> {
        let whole = |max: u32| {
            let exact = Some(value as u32).filter(|&whole| whole <= max && f64::from(whole) == value);
            let cause = || format!("{input} is {value}, but must be a whole number from 0 to {max}");
            exact.ok_or_else(|| Error::Invalid { cause: cause() })
        };
        let site = match input {
            Input::Vs30 => self.with_vs30(value),
            Input::Vs30Measured => self.with_vs30_measured(whole(1)? == 1),
            Input::Z1pt0 => self.with_z1pt0_m(value),
            Input::Z2pt5 => self.with_z2pt5_km(value),
            Input::Backarc => self.with_backarc(whole(1)? == 1),
            Input::Region => self.with_region(whole(u32::MAX)?),
            _ => return Err(Error::Invalid { cause: format!("{input} is not a parameter of a site") }),
        };
        site.validate().map(|()| site)
    }

    /// The mean shear-wave velocity of the top 30 m, in m/s.
    pub const fn vs30(&self) -> Option<f64> {
        self.vs30
    }

    /// Whether Vs30 was measured.
    pub const fn vs30_measured(&self) -> Option<bool> {
        self.vs30_measured
    }

    /// The depth at which shear waves reach 1 km/s.
    pub const fn z1pt0_m(&self) -> Option<f64> {
        self.z1pt0_m
    }

    /// The depth at which shear waves reach 2.5 km/s.
    pub const fn z2pt5_km(&self) -> Option<f64> {
        self.z2pt5_km
    }

    /// Whether the site lies behind a volcanic arc.
    pub const fn backarc(&self) -> Option<bool> {
        self.backarc
    }

    /// The attenuation region.
    pub const fn region(&self) -> Option<u32> {
        self.region
    }

    /// Only the parameters in `needs`. Sites that are then equal get the same ground motion from a model with those
    /// needs.
    #[must_use]
    pub(crate) fn restricted_to(&self, needs: Needs) -> Self {
        Self {
            vs30: self.vs30.filter(|_| needs.contains(Input::Vs30)),
            vs30_measured: self.vs30_measured.filter(|_| needs.contains(Input::Vs30Measured)),
            z1pt0_m: self.z1pt0_m.filter(|_| needs.contains(Input::Z1pt0)),
            z2pt5_km: self.z2pt5_km.filter(|_| needs.contains(Input::Z2pt5)),
            backarc: self.backarc.filter(|_| needs.contains(Input::Backarc)),
            region: self.region.filter(|_| needs.contains(Input::Region)),
        }
    }

    /// Refuses values that no ground has, such as a Vs30 in km/s or a negative depth.
    pub fn validate(&self) -> Result<(), Error> {
        let limits = [
            (Input::Vs30, self.vs30, 10.0, 10_000.0, "m/s"),
            (Input::Z1pt0, self.z1pt0_m, 0.0, 20_000.0, "m"),
            (Input::Z2pt5, self.z2pt5_km, 0.0, 50.0, "km"),
        ];
        for (input, value, low, high, unit) in limits {
            if let Some(value) = value.filter(|value| !(low..=high).contains(value)) {
                return Err(Error::invalid(input.name(), format!("{value} is not between {low} and {high} {unit}")));
            }
        }
        Ok(())
    }

    /// The site parameters in `needs` that are not given.
    pub(super) fn missing(&self, needs: Needs) -> impl Iterator<Item = Input> {
        let absent = [
            (Input::Vs30, self.vs30.is_none()),
            (Input::Vs30Measured, self.vs30_measured.is_none()),
            (Input::Z1pt0, self.z1pt0_m.is_none()),
            (Input::Z2pt5, self.z2pt5_km.is_none()),
            (Input::Backarc, self.backarc.is_none()),
            (Input::Region, self.region.is_none()),
        ];
        absent.into_iter().filter_map(move |(input, absent)| (absent && needs.contains(input)).then_some(input))
    }
}
