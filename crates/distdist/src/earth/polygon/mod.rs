//! A polygon on the Earth's surface.

mod chart;
mod half;
mod profile;
mod ring;

use std::f64::consts::PI;
use std::sync::Arc;

use glam::DVec3;
use rand_core::Rng;

use self::chart::Chart;
use self::profile::Profile;
use self::ring::{Edge, Ring};
use super::RADIUS_KM;
use super::convert::{checked_on_surface, on_surface, unit_vector};
use crate::distance::distance_from;
use crate::{Coordinates, Distribution, Error, Norm, Position, Shape};

/// The longest stretch of an edge, in radians, that an outline draws as one line.
const OUTLINE_STEP: f64 = PI / 180.0;

/// A zone on the Earth's surface whose edges are great circles. Clones share their data.
///
/// ```
/// use distdist::{Distribution, earth};
///
/// let octant = earth::Polygon::new([[0.0, 0.0], [90.0, 0.0], [0.0, 90.0]])?;
/// let sixty_degrees_km = earth::RADIUS_KM * 60_f64.to_radians();
/// assert!((octant.distance_from([0.0, 90.0])?.cdf(sixty_degrees_km) - 0.5).abs() < 1e-14);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Polygon(Arc<Zone>);

#[derive(Debug)]
struct Zone {
    rings: Vec<Vec<[f64; 2]>>,
    unit_rings: Vec<Vec<[f64; 3]>>,
    edges: Vec<Edge>,
    /// On the unit sphere.
    area: f64,
    chart: Chart,
    cap_radius: f64,
}

impl Polygon {
    /// The smaller side of `ring`, whose vertices are longitude and latitude in degrees.
    ///
    /// The ring may run either way, be open or closed, have repeated vertices, cross the date line or go round a pole.
    ///
    /// # Errors
    /// If a vertex is out of range, an edge joins opposite points, or the ring has zero area, halves the Earth, or
    /// crosses or touches itself.
    pub fn new(ring: impl IntoIterator<Item: Position>) -> Result<Self, Error> {
        Self::with_holes(ring, [[[0.0; 2]; 0]; 0])
    }

    /// The smaller side of `outer`, without the `holes`.
    ///
    /// # Errors
    /// As [`new`](Self::new) for each ring, or if rings cross or a hole is astray.
    pub fn with_holes(
        outer: impl IntoIterator<Item: Position>,
        holes: impl IntoIterator<Item: IntoIterator<Item: Position>>,
    ) -> Result<Self, Error> {
        let mut rings = vec![Ring::new(0, outer)?];
        for hole in holes {
            rings.push(Ring::new(rings.len(), hole)?);
        }
        let chart = Chart::new(&rings)?;
        let mut area = 0.0;
        for (i, ring) in rings.iter_mut().enumerate() {
            let enclosed = ring.area_about(chart.center());
            if (enclosed > 0.0) != (i == 0) {
                ring.reverse();
            }
            area += if i == 0 { enclosed.abs() } else { -enclosed.abs() };
        }
        let edges: Vec<_> = rings.iter().flat_map(Ring::edges).collect();
        if area <= ring::ROUNDING * edges.iter().map(Edge::angle).sum::<f64>() {
            return Err(Error::invalid("ring 0 has zero area once its holes are taken out"));
        }
        Ok(Self(Arc::new(Zone {
            rings: rings.iter().map(|ring| ring.corners().iter().map(|corner| corner.place).collect()).collect(),
            unit_rings: rings.iter().map(|ring| ring.units().map(Into::into).collect()).collect(),
            cap_radius: (Profile::new(&edges, area, chart.center()).max() / RADIUS_KM + ring::ROUNDING).min(PI),
            edges,
            area,
            chart,
        })))
    }

    /// The area, less that of the holes.
    pub fn area_km2(&self) -> f64 {
        self.0.area * RADIUS_KM * RADIUS_KM
    }

    /// The outer ring and then the holes, as longitude and latitude.
    ///
    /// Each is open, has no repeated vertex, and has the zone on its left as seen from outside the Earth.
    pub fn rings(&self) -> &[Vec<[f64; 2]>] {
        &self.0.rings
    }

    /// The [`rings`](Self::rings) as unit vectors, in the axes of [`to_cartesian`](super::to_cartesian).
    pub fn unit_rings(&self) -> &[Vec<[f64; 3]>] {
        &self.0.unit_rings
    }

    /// Whether a place is in the zone or on its boundary.
    pub fn contains(&self, lon_deg: f64, lat_deg: f64) -> bool {
        self.distance_at_least([lon_deg, lat_deg, 0.0]) == 0.0
            && checked_on_surface([lon_deg, lat_deg], "").is_ok()
            && self.profile(lon_deg, lat_deg).min() == 0.0
    }

    /// A cap that holds the zone: the unit vector to its centre, and its radius in radians. It need not be the least.
    pub fn bounding_cap(&self) -> ([f64; 3], f64) {
        (self.0.chart.center().into(), self.0.cap_radius)
    }

    fn profile(&self, lon_deg: f64, lat_deg: f64) -> Profile {
        Profile::new(&self.0.edges, self.0.area, unit_vector(lon_deg, lat_deg))
    }
}

distance_from!(Polygon);

impl Shape for Polygon {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a shape on the Earth")?;
        let [lon, lat] = checked_on_surface(site, "the site")?;
        Ok(Box::new(self.profile(lon, lat)))
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        self.area_km2()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        on_surface(self.0.chart.sample(rng))
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn level(&self) -> Option<f64> {
        Some(0.0)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let mut edges = self.0.edges.iter();
        let line = |ring: &Vec<[f64; 2]>| {
            let mut line = Vec::new();
            for (&[lon, lat], edge) in ring.iter().zip(&mut edges) {
                line.push([lon, lat, 0.0]);
                line.extend(edge.points(OUTLINE_STEP).skip(1).map(on_surface));
            }
            line.push(line[0]);
            line
        };
        self.0.rings.iter().map(line).collect()
    }

    fn distance_at_least(&self, [lon, lat, _]: [f64; 3]) -> f64 {
        RADIUS_KM * (angle(unit_vector(lon, lat), self.0.chart.center()) - self.0.cap_radius).max(0.0)
    }

    fn surely_contains(&self, [lon, lat, _]: [f64; 3]) -> bool {
        self.0.chart.surely_contains(unit_vector(lon, lat))
    }
}

/// The angle between unit vectors, to full precision at every size.
fn angle(a: DVec3, b: DVec3) -> f64 {
    2.0 * (a - b).length().atan2((a + b).length())
}
