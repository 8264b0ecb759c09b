//! A Cartesian shape placed in the Earth.

use std::sync::Arc;

use rand_core::Rng;

use super::convert::{checked, to_cartesian, to_geographic};
use crate::distance::distance_from;
use crate::{Coordinates, Distribution, Error, Norm, Shape};

/// A Cartesian shape built from converted points, and queried with longitude, latitude and depth.
///
/// Distance is the straight line through the Earth.
///
/// ```
/// use std::sync::Arc;
/// use distdist::{Ball, Distribution, earth};
///
/// let chamber = Ball::new(earth::try_to_cartesian([14.4, 40.8, 8.0])?, 2.0)?;
/// let distance = earth::Embedded::new(Arc::new(chamber))?.distance_from([14.4, 40.8])?;
/// assert!((distance.min() - 6.0).abs() < 1e-9);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Embedded(Arc<dyn Shape>);

impl Embedded {
    /// Takes a shape in the axes and kilometres of [`to_cartesian`].
    ///
    /// # Errors
    /// If the shape is geographic already, or is a floating rupture, for which there is
    /// [`FloatingRupture`](super::FloatingRupture).
    pub fn new(shape: Arc<dyn Shape>) -> Result<Self, Error> {
        match shape.coordinates() {
            Coordinates::Cartesian if shape.metric().is_some() => Err(Error::invalid(
                "a floating rupture takes z for up, so it cannot be embedded in the Earth: make a geographic one",
            )),
            Coordinates::Cartesian => Ok(Self(shape)),
            Coordinates::Geographic => Err(Error::invalid("only a Cartesian shape can be embedded in the Earth")),
        }
    }
}

distance_from!(Embedded);

impl Shape for Embedded {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a shape on the Earth")?;
        let [lon, lat, depth_km] = checked(site, "the site")?;
        self.0.distribution(to_cartesian(lon, lat, depth_km), norm)
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn measure(&self) -> f64 {
        self.0.measure()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        to_geographic(self.0.sample(rng))
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.0.outline().into_iter().map(|line| line.into_iter().map(to_geographic).collect()).collect()
    }

    fn distance_at_least(&self, [lon, lat, depth_km]: [f64; 3]) -> f64 {
        self.0.distance_at_least(to_cartesian(lon, lat, depth_km))
    }

    fn surely_contains(&self, [lon, lat, depth_km]: [f64; 3]) -> bool {
        self.0.surely_contains(to_cartesian(lon, lat, depth_km))
    }
}
