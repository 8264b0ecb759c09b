//! The trait that every shape implements, and the ways to measure distance.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use glam::DVec3;
use rand_core::{Rng, SeedableRng};

use crate::{Distribution, Error, Metric};

/// How distance is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Norm {
    /// |x| + |y|, for shapes in a horizontal plane and a site in that plane.
    L1,
    /// The ordinary, Euclidean distance.
    #[default]
    L2,
    /// max(|x|, |y|), for shapes in a horizontal plane and a site in that plane.
    LInf,
}

impl Norm {
    pub(crate) fn length(self, vector: DVec3) -> f64 {
        match self {
            Self::L1 => vector.abs().element_sum(),
            Self::L2 => vector.length(),
            Self::LInf => vector.abs().max_element(),
        }
    }

    /// Refuses any norm but the Euclidean one, on behalf of `shape` ("a ball").
    pub(crate) fn require_euclidean(self, shape: &'static str) -> Result<(), Error> {
        if self == Self::L2 { Ok(()) } else { Err(Error::UnsupportedNorm { norm: self, shape }) }
    }
}

impl Display for Norm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::L1 => "l1",
            Self::L2 => "l2",
            Self::LInf => "linf",
        })
    }
}

impl FromStr for Norm {
    type Err = Error;

    /// Reads `l1`, `l2` or `linf`, in either case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::L1, Self::L2, Self::LInf].into_iter().find(|n| n.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::invalid(format!("unknown norm {name:?}: use l1, l2 or linf")))
    }
}

/// What the three numbers of a site, a sample or an outline mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coordinates {
    /// x, y and z, in any one unit, which is also that of distance.
    Cartesian,
    /// Longitude and latitude in degrees, and depth in km, positive downwards. Distance is in km.
    Geographic,
}

impl Display for Coordinates {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Cartesian => "Cartesian",
            Self::Geographic => "geographic",
        })
    }
}

/// A set over which a point is spread: validated once, then prepared for any number of sites.
///
/// Each built-in shape also has a `distance_from` method, for Euclidean distance from any [`Position`](crate::Position).
pub trait Shape: Debug + Send + Sync {
    /// The distribution of the distance from `site`, given in this shape's [`coordinates`](Self::coordinates).
    ///
    /// # Errors
    /// If the site is not a valid point, or the shape does not support the norm.
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error>;

    /// 0 for a point, 1 for a curve, 2 for a surface and 3 for a solid.
    fn dimension(&self) -> usize;

    /// The number of points, length, area or volume, by [`dimension`](Self::dimension); in powers of km on the Earth.
    fn measure(&self) -> f64;

    /// Draws a point. [`seeded_rng`] gives a generator whose draws can be repeated.
    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3];

    /// The coordinates of sites, samples and outlines.
    fn coordinates(&self) -> Coordinates {
        Coordinates::Cartesian
    }

    /// The horizontal surface that the shape lies in, if any.
    ///
    /// A Cartesian shape in the plane z = c gives `Some(c)`. A geographic shape gives `Some(0.0)` if it lies on the
    /// Earth's surface and distance runs along the sphere, and `None` if distance is a straight line through the Earth.
    fn level(&self) -> Option<f64> {
        None
    }

    /// How distance is measured, if the shape is or holds a floating rupture, and `None` if it is to a random point.
    ///
    /// A shape that has a metric holds no epicentres or hypocentres, so it cannot stand for point ruptures.
    fn metric(&self) -> Option<Metric> {
        None
    }

    /// Lines that draw the shape. A closed one ends with its first point, and a single point is a line of one.
    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        Vec::new()
    }

    /// A lower bound on the Euclidean or geographic distance from `site`, far cheaper than a distribution.
    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        let _ = site;
        0.0
    }

    /// Whether `point` is surely inside the shape and clear of its boundary. Unions detect overlap with it.
    ///
    /// `false` is always a safe answer.
    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let _ = point;
        false
    }
}

/// A generator (PCG-64) that gives the same draws for the same seed on every platform.
pub fn seeded_rng(seed: u64) -> impl Rng + Clone + Debug + Send + Sync {
    rand_pcg::Pcg64::seed_from_u64(seed)
}

/// A uniform draw from [0, 1).
pub(crate) fn uniform(rng: &mut dyn Rng) -> f64 {
    (rng.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}
