//! How far away a rupture still counts.

use crate::error::Error;
use crate::{check, limits};

/// The rupture distance beyond which earthquakes are left out. The default leaves out none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MaximumDistance(Form);

#[derive(Clone, Debug, Default, PartialEq)]
enum Form {
    #[default]
    Unlimited,
    Constant(f64),
    ByMagnitude(Vec<(f64, f64)>),
}

const FARTHEST_KM: f64 = 1e9;

impl MaximumDistance {
    /// The same distance at every magnitude.
    pub fn constant(distance_km: f64) -> Result<Self, Error> {
        check::positive("the maximum distance in km", distance_km, FARTHEST_KM).map(|km| Self(Form::Constant(km)))
    }

    /// Linear between pairs of a magnitude and a distance in km, by ascending magnitude.
    ///
    /// As in OpenQuake, magnitudes below the first pair or above the last are left out at every distance.
    /// A calculation warns when that happens.
    pub fn by_magnitude(pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        let pairs = check::some("maximum distances", pairs, limits::MAGNITUDE_BINS)?;
        check::require(pairs.len() > 1, || "a maximum distance by magnitude needs at least two magnitudes".into())?;
        check::ascending("the magnitudes of a maximum distance", pairs.iter().map(|pair| pair.0))?;
        for &(magnitude, km) in &pairs {
            check::within("a magnitude of a maximum distance", magnitude, 0.0..=20.0)?;
            check::within("a maximum distance in km", km, 0.0..=FARTHEST_KM)?;
        }
        Ok(Self(Form::ByMagnitude(pairs)))
    }

    /// The distance in km at a magnitude: infinite if there is no limit, and 0 if the magnitude is left out.
    pub fn at(&self, magnitude: f64) -> f64 {
        match &self.0 {
            Form::Unlimited => f64::INFINITY,
            Form::Constant(km) => *km,
            Form::ByMagnitude(pairs) => {
                pairs.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&magnitude)).map_or(0.0, |pair| {
                    let ((m0, km0), (m1, km1)) = (pair[0], pair[1]);
                    km0 + (km1 - km0) * ((magnitude - m0) / (m1 - m0))
                })
            }
        }
    }

    /// The ascending magnitudes at which the distance bends or jumps, for cutting an integral over magnitude.
    pub(crate) fn cuts(&self) -> Vec<f64> {
        match &self.0 {
            Form::ByMagnitude(pairs) => pairs.iter().map(|pair| pair.0).collect(),
            Form::Unlimited | Form::Constant(_) => Vec::new(),
        }
    }
}
