//! What a ground-motion model may read.

use std::fmt;

/// Something that a ground-motion model may read, besides the magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// [`Distances::rrup`](super::Distances::rrup).
    Rrup,
    /// [`Distances::rjb`](super::Distances::rjb).
    Rjb,
    /// [`Distances::rx`](super::Distances::rx).
    Rx,
    /// [`Distances::ry0`](super::Distances::ry0).
    Ry0,
    /// [`Distances::rhypo`](super::Distances::rhypo).
    Rhypo,
    /// [`Distances::repi`](super::Distances::repi).
    Repi,
    /// [`Rupture::rake_deg`](super::Rupture::rake_deg).
    Rake,
    /// [`Rupture::dip_deg`](super::Rupture::dip_deg).
    Dip,
    /// [`Rupture::ztor_km`](super::Rupture::ztor_km).
    Ztor,
    /// [`Rupture::width_km`](super::Rupture::width_km).
    Width,
    /// [`Rupture::hypocentre_depth_km`](super::Rupture::hypocentre_depth_km).
    HypocentreDepth,
    /// [`SiteConditions::vs30`](super::SiteConditions::vs30).
    Vs30,
    /// [`SiteConditions::vs30_measured`](super::SiteConditions::vs30_measured).
    Vs30Measured,
    /// [`SiteConditions::z1pt0_m`](super::SiteConditions::z1pt0_m).
    Z1pt0,
    /// [`SiteConditions::z2pt5_km`](super::SiteConditions::z2pt5_km).
    Z2pt5,
    /// [`SiteConditions::backarc`](super::SiteConditions::backarc).
    Backarc,
    /// [`SiteConditions::region`](super::SiteConditions::region).
    Region,
}

impl Input {
    /// The six kinds of distance.
    pub const DISTANCES: &'static [Self] = &[Self::Rrup, Self::Rjb, Self::Rx, Self::Ry0, Self::Rhypo, Self::Repi];
    /// The parameters of a rupture.
    pub const RUPTURE: &'static [Self] = &[Self::Rake, Self::Dip, Self::Ztor, Self::Width, Self::HypocentreDepth];
    /// The parameters of a site.
    pub const SITE: &'static [Self] =
        &[Self::Vs30, Self::Vs30Measured, Self::Z1pt0, Self::Z2pt5, Self::Backarc, Self::Region];

    /// OpenQuake's name for it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rrup => "rrup",
            Self::Rjb => "rjb",
            Self::Rx => "rx",
            Self::Ry0 => "ry0",
            Self::Rhypo => "rhypo",
            Self::Repi => "repi",
            Self::Rake => "rake",
            Self::Dip => "dip",
            Self::Ztor => "ztor",
            Self::Width => "width",
            Self::HypocentreDepth => "hypo_depth",
            Self::Vs30 => "vs30",
            Self::Vs30Measured => "vs30measured",
            Self::Z1pt0 => "z1pt0",
            Self::Z2pt5 => "z2pt5",
            Self::Backarc => "backarc",
            Self::Region => "region",
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
