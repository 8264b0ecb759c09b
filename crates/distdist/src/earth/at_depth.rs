//! A shape on the surface, lowered.

use std::sync::Arc;

use rand_core::Rng;

use super::RADIUS_KM;
use super::convert::checked;
use crate::arithmetic::Real;
use crate::distance::distance_from;
use crate::parts::{ClosedForm, DistanceMap, Mapped, Step};
use crate::{Coordinates, Distribution, Error, Norm, Shape};

/// A shape on the surface, lowered towards the Earth's centre. Distance is the straight line, from a site at any depth.
///
/// ```
/// use std::sync::Arc;
/// use distdist::{Distribution, earth};
///
/// let zone = earth::AtDepth::new(Arc::new(earth::Circle::new([23.7, 38.0], 50.0)?), 10.0)?;
/// assert_eq!(zone.distance_from([23.7, 38.0])?.min(), 10.0);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct AtDepth {
    shape: Arc<dyn Shape>,
    depth_km: f64,
}

impl AtDepth {
    /// Lowers `shape` by `depth_km`. At zero, distance becomes the chord.
    ///
    /// # Errors
    /// If the shape is not on the Earth's surface, or the depth is negative or reaches the centre.
    pub fn new(shape: Arc<dyn Shape>, depth_km: f64) -> Result<Self, Error> {
        if shape.coordinates() != Coordinates::Geographic || shape.level().is_none() {
            return Err(Error::invalid("only a shape on the Earth's surface can be lowered to a depth"));
        }
        if !(0.0..RADIUS_KM).contains(&depth_km) {
            return Err(Error::value("the depth", depth_km, "zero or more (it points down), and less than 6371 km"));
        }
        Ok(Self { shape, depth_km })
    }

    fn chord(&self, site_depth_km: f64) -> Chord {
        let (shape, site) = (RADIUS_KM - self.depth_km, RADIUS_KM - site_depth_km);
        Chord { least: (self.depth_km - site_depth_km).abs(), most: shape + site, scale: 2.0 * (shape * site).root() }
    }

    fn lower(&self, [lon, lat, _]: [f64; 3]) -> [f64; 3] {
        [lon, lat, self.depth_km]
    }
}

distance_from!(AtDepth);

impl Shape for AtDepth {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        let [lon, lat, depth_km] = checked(site, "the site")?;
        let (along_surface, chord) = (self.shape.distribution([lon, lat, 0.0], norm)?, self.chord(depth_km));
        Ok(if chord.scale == 0.0 { Step(chord.least).boxed() } else { Box::new(Mapped::new(along_surface, chord)) })
    }

    fn dimension(&self) -> usize {
        self.shape.dimension()
    }

    fn measure(&self) -> f64 {
        self.shape.measure() * (1.0 - self.depth_km / RADIUS_KM).powi(self.dimension() as i32)
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.lower(self.shape.sample(rng))
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.shape.outline().into_iter().map(|line| line.into_iter().map(|point| self.lower(point)).collect()).collect()
    }

    fn distance_at_least(&self, [lon, lat, depth_km]: [f64; 3]) -> f64 {
        self.chord(depth_km).distance(self.shape.distance_at_least([lon, lat, 0.0]))
    }

    fn surely_contains(&self, [lon, lat, depth_km]: [f64; 3]) -> bool {
        depth_km == self.depth_km && self.shape.surely_contains([lon, lat, 0.0])
    }
}

/// d² = least² + (scale · sin(θ/2))² between two spheres, for an angle θ at their centre.
#[derive(Debug)]
struct Chord {
    least: f64,
    most: f64,
    scale: f64,
}

impl DistanceMap for Chord {
    fn distance(&self, arc_km: f64) -> f64 {
        self.least.hypot(self.scale * (0.5 * arc_km / RADIUS_KM).sin())
    }

    fn radius_and_slope(&self, distance: f64) -> (f64, f64) {
        let sin = ((distance - self.least) * (distance + self.least)).root();
        let cos = ((self.most - distance) * (self.most + distance)).root();
        let steepness = if self.least == 0.0 { 1.0 } else { distance / sin };
        (2.0 * RADIUS_KM * sin.atan2(cos), 2.0 * RADIUS_KM * steepness / cos)
    }
}
