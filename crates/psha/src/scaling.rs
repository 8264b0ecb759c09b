//! Magnitude-area scaling relations.

use std::f64::consts::LN_10;
use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// The median area of a rupture of a given magnitude.
///
/// Relations are parsed from, and displayed under, OpenQuake's names, and have the coefficients that it gives them.
///
/// ```
/// let scaling: psha::Scaling = "PeerMSR".parse()?;
/// assert!((scaling.area_km2(6.0, 0.0) - 100.0).abs() < 1e-9);
/// # Ok::<(), psha::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// `PointMSR`: a true point at any magnitude. OpenQuake's is 10 m wide.
    Point,
    /// `WC1994`: Wells and Coppersmith (1994), by style of faulting.
    Wc1994,
    /// `Leonard2014_SCR`: Leonard (2014), stable continental regions.
    Leonard2014Scr,
    /// `Leonard2014_Interplate`: Leonard (2014), plate boundaries.
    Leonard2014Interplate,
    /// `StrasserInterface`: Strasser, Arango and Bommer (2010), subduction interfaces.
    StrasserInterface,
    /// `StrasserIntraslab`: Strasser, Arango and Bommer (2010), within slabs.
    StrasserIntraslab,
    /// `CEUS2011`: the Central and Eastern United States seismic source characterisation (NUREG-2115).
    Ceus2011,
    /// `PeerMSR`: log₁₀ A = M − 4, from the PEER verification cases.
    Peer,
    /// `AllenHayesInterfaceLinear`: Allen and Hayes (2017), subduction interfaces.
    AllenHayesInterfaceLinear,
    /// `AllenHayesInterfaceBilinear`: Allen and Hayes (2017), interfaces whose width saturates above magnitude 8.63.
    AllenHayesInterfaceBilinear,
    /// `AllenHayesIntraslab`: Allen and Hayes (2017), within slabs.
    AllenHayesIntraslab,
    /// `ThingbaijamInterface`: Thingbaijam, Mai and Goda (2017), subduction interfaces.
    ThingbaijamInterface,
    /// `ThingbaijamStrikeSlip`: Thingbaijam, Mai and Goda (2017), strike-slip faults.
    ThingbaijamStrikeSlip,
    /// `ThingbaijamNormalFault`: Thingbaijam, Mai and Goda (2017), normal faults.
    ThingbaijamNormal,
    /// `ThingbaijamReverseFault`: Thingbaijam, Mai and Goda (2017), reverse faults.
    ThingbaijamReverse,
    /// `Leonard2010_SCR`: Leonard (2010), stable continental regions.
    Leonard2010Scr,
    /// `Leonard2010_SCR_M0`: the same, by way of the seismic moment.
    Leonard2010ScrM0,
    /// `Leonard2010_SCR_MX`: a variant of it with log₁₀ A = M − 4.
    Leonard2010ScrMx,
    /// `GermanyMSR`: the relation of Germany's national model.
    Germany,
    /// `BCHydroNVAMSR`: BC Hydro's Northern Volcanic Arc zone.
    BcHydroNva,
    /// `WC1994_QCSS`: Wells and Coppersmith's length, at most 20 km wide: Canada's Queen Charlotte fault (Adams et
    /// al., 2015).
    Wc1994Qcss,
    /// `GSCCascadia`: the Geological Survey of Canada's Juan de Fuca segment of Cascadia.
    GscCascadia,
    /// `GSCEISO`: its Explorer segment, to 16 km deep.
    GscEiso,
    /// `GSCEISB`: its Explorer segment, to 22 km deep.
    GscEisb,
    /// `GSCEISI`: its Explorer segment, to 28 km deep.
    GscEisi,
    /// `GSCOffshoreThrustsWIN`: its Winona thrust.
    GscWinona,
    /// `GSCOffshoreThrustsHGT`: its Haida Gwaii thrust.
    GscHaidaGwaii,
}

impl Scaling {
    /// Every relation.
    pub const ALL: &'static [Self] = &[
        Self::Point,
        Self::Wc1994,
        Self::Leonard2014Scr,
        Self::Leonard2014Interplate,
        Self::StrasserInterface,
        Self::StrasserIntraslab,
        Self::Ceus2011,
        Self::Peer,
        Self::AllenHayesInterfaceLinear,
        Self::AllenHayesInterfaceBilinear,
        Self::AllenHayesIntraslab,
        Self::ThingbaijamInterface,
        Self::ThingbaijamStrikeSlip,
        Self::ThingbaijamNormal,
        Self::ThingbaijamReverse,
        Self::Leonard2010Scr,
        Self::Leonard2010ScrM0,
        Self::Leonard2010ScrMx,
        Self::Germany,
        Self::BcHydroNva,
        Self::Wc1994Qcss,
        Self::GscCascadia,
        Self::GscEiso,
        Self::GscEisb,
        Self::GscEisi,
        Self::GscWinona,
        Self::GscHaidaGwaii,
    ];

    /// OpenQuake's name for the relation.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "PointMSR",
            Self::Wc1994 => "WC1994",
            Self::Leonard2014Scr => "Leonard2014_SCR",
            Self::Leonard2014Interplate => "Leonard2014_Interplate",
            Self::StrasserInterface => "StrasserInterface",
            Self::StrasserIntraslab => "StrasserIntraslab",
            Self::Ceus2011 => "CEUS2011",
            Self::Peer => "PeerMSR",
            Self::AllenHayesInterfaceLinear => "AllenHayesInterfaceLinear",
            Self::AllenHayesInterfaceBilinear => "AllenHayesInterfaceBilinear",
            Self::AllenHayesIntraslab => "AllenHayesIntraslab",
            Self::ThingbaijamInterface => "ThingbaijamInterface",
            Self::ThingbaijamStrikeSlip => "ThingbaijamStrikeSlip",
            Self::ThingbaijamNormal => "ThingbaijamNormalFault",
            Self::ThingbaijamReverse => "ThingbaijamReverseFault",
            Self::Leonard2010Scr => "Leonard2010_SCR",
            Self::Leonard2010ScrM0 => "Leonard2010_SCR_M0",
            Self::Leonard2010ScrMx => "Leonard2010_SCR_MX",
            Self::Germany => "GermanyMSR",
            Self::BcHydroNva => "BCHydroNVAMSR",
            Self::Wc1994Qcss => "WC1994_QCSS",
            Self::GscCascadia => "GSCCascadia",
            Self::GscEiso => "GSCEISO",
            Self::GscEisb => "GSCEISB",
            Self::GscEisi => "GSCEISI",
            Self::GscWinona => "GSCOffshoreThrustsWIN",
            Self::GscHaidaGwaii => "GSCOffshoreThrustsHGT",
        }
    }

    /// The median rupture area. A rake within 45° of horizontal, inclusive, counts as strike-slip.
    pub fn area_km2(self, magnitude: f64, rake_deg: f64) -> f64 {
        let strike_slip = is_strike_slip(rake_deg);
        let log_width = |height_km: f64, dip_deg: f64| (height_km / dip_deg.to_radians().sin()).log10();
        // log₁₀ A = a + b M
        let (a, b) = match self {
            Self::Point => return 0.0,
            Self::Wc1994 if strike_slip => (-3.42, 0.90),
            Self::Wc1994 if rake_deg > 0.0 => (-3.99, 0.98),
            Self::Wc1994 => (-2.87, 0.82),
            Self::Leonard2014Scr if strike_slip => (-4.18, 1.0),
            Self::Leonard2014Scr | Self::Leonard2010Scr => (-4.19, 1.0),
            Self::Leonard2014Interplate if strike_slip => (-3.99, 1.0),
            Self::Leonard2014Interplate | Self::Peer | Self::Leonard2010ScrMx => (-4.0, 1.0),
            Self::StrasserInterface => (-3.476, 0.952),
            Self::StrasserIntraslab => (-3.225, 0.89),
            Self::Ceus2011 => (-4.366, 1.0),
            Self::AllenHayesInterfaceLinear => (-3.63, 0.96),
            Self::AllenHayesInterfaceBilinear if magnitude <= 8.63 => (-5.62, 1.22),
            Self::AllenHayesInterfaceBilinear => (2.23, 0.31),
            Self::AllenHayesIntraslab => (-3.89, 0.96),
            Self::ThingbaijamInterface => (-3.292, 0.949),
            Self::ThingbaijamStrikeSlip => (-3.486, 0.942),
            Self::ThingbaijamNormal => (-2.551, 0.808),
            Self::ThingbaijamReverse => (-4.362, 1.049),
            Self::Leonard2010ScrM0 => (-4.22, 1.0),
            Self::Germany => (-2.44, 0.59),
            Self::BcHydroNva => (-7.883 / LN_10, 2.095 / LN_10),
            Self::Wc1994Qcss => {
                let length_km = 10f64.powf(-2.57 + 0.62 * magnitude);
                return length_km * length_km.min(20.0);
            }
            Self::GscCascadia => (3.01 + 125_f64.log10(), 0.001),
            Self::GscEiso => (1.9 + log_width(11.0, 18.0), 0.001),
            Self::GscEisb => (1.9 + log_width(17.0, 18.0), 0.001),
            Self::GscEisi => (1.9 + log_width(23.0, 18.0), 0.001),
            Self::GscWinona => (-2.943 + log_width(3.0, 15.0), 0.677),
            Self::GscHaidaGwaii => (-2.943 + log_width(19.0, 25.0), 0.677),
        };
        10f64.powf(a + b * magnitude)
    }

    /// The magnitude this many standard deviations above the median for an area, where we have that regression. It is
    /// not the inverse of [`area_km2`](Self::area_km2).
    pub(crate) fn magnitude(self, area_km2: f64, rake_deg: f64, sigmas: f64) -> Option<f64> {
        // M = a + b log₁₀ A ± sigma
        let (a, b, sigma) = match self {
            Self::Wc1994 if is_strike_slip(rake_deg) => (3.98, 1.02, 0.23),
            Self::Wc1994 if rake_deg > 0.0 => (4.33, 0.9, 0.25),
            Self::Wc1994 => (3.93, 1.02, 0.25),
            Self::StrasserInterface => (4.441, 0.846, 0.286),
            Self::StrasserIntraslab => (4.054, 0.981, 0.193),
            Self::Leonard2014Scr | Self::Leonard2014Interplate => (-self.area_km2(0.0, rake_deg).log10(), 1.0, 0.0),
            _ => return None,
        };
        Some(a + b * area_km2.log10() + sigmas * sigma)
    }
}

fn is_strike_slip(rake_deg: f64) -> bool {
    rake_deg.abs() <= 45.0 || rake_deg.abs() >= 135.0
}

impl FromStr for Scaling {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|scaling| scaling.name() == name.trim());
        found.copied().ok_or_else(|| Error::unknown_name("scaling relation", name, Self::ALL.iter().map(|s| s.name())))
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
