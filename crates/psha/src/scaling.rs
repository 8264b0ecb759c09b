//! Magnitude-area scaling relations.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// The median area of a rupture of a given magnitude.
///
/// Relations are parsed from, and displayed under, OpenQuake's names.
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
        }
    }

    /// The median rupture area. A rake within 45° of horizontal, inclusive, counts as strike-slip.
    pub fn area_km2(self, magnitude: f64, rake_deg: f64) -> f64 {
        let strike_slip = rake_deg.abs() <= 45.0 || rake_deg.abs() >= 135.0;
        // log₁₀ A = a + b M
        let (a, b) = match self {
            Self::Point => return 0.0,
            Self::Wc1994 if strike_slip => (-3.42, 0.90),
            Self::Wc1994 if rake_deg > 0.0 => (-3.99, 0.98),
            Self::Wc1994 => (-2.87, 0.82),
            Self::Leonard2014Scr if strike_slip => (-4.18, 1.0),
            Self::Leonard2014Scr => (-4.19, 1.0),
            Self::Leonard2014Interplate if strike_slip => (-3.99, 1.0),
            Self::Leonard2014Interplate | Self::Peer => (-4.0, 1.0),
            Self::StrasserInterface => (-3.476, 0.952),
            Self::StrasserIntraslab => (-3.225, 0.89),
            Self::Ceus2011 => (-4.366, 1.0),
        };
        10f64.powf(a + b * magnitude)
    }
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
