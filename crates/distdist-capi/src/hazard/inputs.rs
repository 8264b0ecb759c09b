//! What a ground-motion model may read, besides the magnitude.

use libc::c_int;
use psha::gmm::Input;

use crate::status::{Failure, Result};

/// The distance to the rupture, in km.
pub const DISTDIST_INPUT_RRUP: c_int = 1;
/// The distance to the rupture's projection on the surface (Joyner-Boore), in km.
pub const DISTDIST_INPUT_RJB: c_int = 2;
/// The distance across the strike from the line of the top edge, positive on the hanging wall, in km.
pub const DISTDIST_INPUT_RX: c_int = 3;
/// The distance along the strike beyond the rupture's ends, in km.
pub const DISTDIST_INPUT_RY0: c_int = 4;
/// The distance to the hypocentre, in km.
pub const DISTDIST_INPUT_RHYPO: c_int = 5;
/// The distance to the epicentre, in km.
pub const DISTDIST_INPUT_REPI: c_int = 6;
/// The rake, in degrees: 90 is reverse and -90 normal.
pub const DISTDIST_INPUT_RAKE: c_int = 7;
/// The dip, in degrees.
pub const DISTDIST_INPUT_DIP: c_int = 8;
/// The depth of the rupture's top edge, in km.
pub const DISTDIST_INPUT_ZTOR: c_int = 9;
/// The rupture's width down the dip, in km.
pub const DISTDIST_INPUT_WIDTH: c_int = 10;
/// The depth of the hypocentre, in km.
pub const DISTDIST_INPUT_HYPO_DEPTH: c_int = 11;
/// The site's mean shear-wave velocity in the top 30 m, in m/s.
pub const DISTDIST_INPUT_VS30: c_int = 12;
/// 1 if the site's Vs30 was measured, and 0 if it was inferred.
pub const DISTDIST_INPUT_VS30_MEASURED: c_int = 13;
/// The depth at which shear waves under the site reach 1 km/s, in m.
pub const DISTDIST_INPUT_Z1PT0: c_int = 14;
/// The depth at which shear waves under the site reach 2.5 km/s, in km.
pub const DISTDIST_INPUT_Z2PT5: c_int = 15;
/// 1 if the site is behind a volcanic arc, and otherwise 0.
pub const DISTDIST_INPUT_BACKARC: c_int = 16;
/// The site's attenuation region: a whole number, whose meaning is the model's.
pub const DISTDIST_INPUT_SITE_REGION: c_int = 17;

/// Far more inputs than there are.
pub(super) const MAX_INPUTS: usize = 1000;

pub(super) fn to_input(constant: c_int, name: &str) -> Result<Input> {
    Ok(match constant {
        DISTDIST_INPUT_RRUP => Input::Rrup,
        DISTDIST_INPUT_RJB => Input::Rjb,
        DISTDIST_INPUT_RX => Input::Rx,
        DISTDIST_INPUT_RY0 => Input::Ry0,
        DISTDIST_INPUT_RHYPO => Input::Rhypo,
        DISTDIST_INPUT_REPI => Input::Repi,
        DISTDIST_INPUT_RAKE => Input::Rake,
        DISTDIST_INPUT_DIP => Input::Dip,
        DISTDIST_INPUT_ZTOR => Input::Ztor,
        DISTDIST_INPUT_WIDTH => Input::Width,
        DISTDIST_INPUT_HYPO_DEPTH => Input::HypocentreDepth,
        DISTDIST_INPUT_VS30 => Input::Vs30,
        DISTDIST_INPUT_VS30_MEASURED => Input::Vs30Measured,
        DISTDIST_INPUT_Z1PT0 => Input::Z1pt0,
        DISTDIST_INPUT_Z2PT5 => Input::Z2pt5,
        DISTDIST_INPUT_BACKARC => Input::Backarc,
        DISTDIST_INPUT_SITE_REGION => Input::Region,
        _ => return Err(Failure::unknown(name, constant, "DISTDIST_INPUT_")),
    })
}

/// The failure to set a site's `input`. An impossible velocity or depth is a fault of the model, and a flag or a region
/// that is no whole number one of the argument.
pub(super) fn site_failure(input: Input, error: psha::Error) -> Failure {
    match input {
        Input::Vs30 | Input::Z1pt0 | Input::Z2pt5 => error.into(),
        _ => Failure::argument(error),
    }
}
