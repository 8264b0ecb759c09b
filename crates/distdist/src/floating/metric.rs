//! The distances to a rupture.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::Error;

/// Which distance to a rupture is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line to the rupture's nearest point.
    Rrup,
    /// The Joyner-Boore distance: horizontally, to the rupture's outline as seen from above, and zero within it. The
    /// site's height or depth plays no part.
    Rjb,
}

impl Display for Metric {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Rrup => "rrup",
            Self::Rjb => "rjb",
        })
    }
}

impl FromStr for Metric {
    type Err = Error;

    /// Reads `rrup` or `rjb`, in either case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Rrup, Self::Rjb].into_iter().find(|metric| metric.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::invalid(format!("unknown metric {name:?}: use rrup or rjb")))
    }
}
