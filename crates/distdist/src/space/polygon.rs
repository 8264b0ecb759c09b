//! A polygon in any plane.

use std::sync::Arc;

use geom2d::{DiskOverlap, Location};
use glam::DVec3;
use rand_core::Rng;

use super::bounds::Bounds;
use super::flat::{FLATNESS, Flat};
use super::plane::Plane;
use super::region::Region;
use super::square_norms;
use crate::arithmetic::Real;
use crate::distance::distance_from;
use crate::parts::ClosedForm;
use crate::position::checked;
use crate::{Distribution, Error, Norm, Position, Shape};

/// A polygon in any plane, with or without holes. Clones share their data.
///
/// ```
/// use distdist::{Distribution, Polygon};
///
/// let square = Polygon::new([[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]])?;
/// let distance = square.distance_from([1.0, 1.0])?;
/// assert!((distance.cdf(1.0) - std::f64::consts::FRAC_PI_4).abs() < 1e-15);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Polygon {
    region: Arc<Region>,
    plane: Plane,
    bounds: Bounds,
}

impl Polygon {
    /// The polygon inside `ring`, which may run either way, be open or closed, and have repeated or collinear vertices.
    ///
    /// # Errors
    /// If a coordinate is not finite, the ring has zero area or crosses or touches itself, or a vertex is off the plane
    /// by more than a millionth of the polygon's size.
    pub fn new(ring: impl IntoIterator<Item: Position>) -> Result<Self, Error> {
        Self::with_holes(ring, [[[0.0; 2]; 0]; 0])
    }

    /// The polygon inside `outer` and outside all `holes`. Different rings may touch at points.
    ///
    /// # Errors
    /// As [`new`](Self::new) for each ring, or if rings cross or a hole is astray.
    pub fn with_holes(
        outer: impl IntoIterator<Item: Position>,
        holes: impl IntoIterator<Item: IntoIterator<Item: Position>>,
    ) -> Result<Self, Error> {
        let mut rings = vec![checked_ring(0, outer)?];
        for hole in holes {
            rings.push(checked_ring(rings.len(), hole)?);
        }
        let Flat { plane, polygon, bounds } = Flat::new(&rings)?;
        Ok(Self { region: Arc::new(Region::new(polygon)), plane, bounds })
    }

    /// The area, less that of the holes.
    pub fn area(&self) -> f64 {
        self.region.polygon().area()
    }
}

fn checked_ring(ring: usize, vertices: impl IntoIterator<Item: Position>) -> Result<Vec<DVec3>, Error> {
    vertices
        .into_iter()
        .enumerate()
        .map(|(i, vertex)| checked(vertex, format_args!("vertex {i} of ring {ring}")))
        .collect()
}

distance_from!(Polygon);

impl Shape for Polygon {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        let (site, polygon) = (checked(site, "the site")?, self.region.polygon());
        if norm != Norm::L2 {
            square_norms::require_level(norm, self.level(), site)?;
            return Ok(square_norms::polygon(polygon, site, norm)?.boxed());
        }
        let overlap = polygon.disk_overlap(self.plane.project(site))?;
        Ok(self.plane.lift(InPlane { overlap, area: polygon.area() }, site))
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        self.area()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.plane.place(self.region.sample(rng))
    }

    fn level(&self) -> Option<f64> {
        self.plane.level()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let line = |ring: &Vec<[f64; 2]>| ring.iter().chain(&ring[..1]).map(|&point| self.plane.place(point)).collect();
        self.region.polygon().rings().iter().map(line).collect()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        let off_plane = if self.bounds.level().is_some() { 0.0 } else { FLATNESS * self.bounds.diagonal() };
        (self.bounds.distance(site) - off_plane).max(0.0)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let (polygon, flat, margin) = (self.region.polygon(), self.plane.project(point.into()), self.bounds.margin());
        self.plane.height(point.into()).round().abs() <= margin
            && polygon.locate(flat) == Location::Inside
            && polygon.boundary_distance(flat) > margin
    }
}

/// The distribution of distance from a site in the polygon's plane.
#[derive(Debug)]
struct InPlane {
    overlap: DiskOverlap,
    area: f64,
}

impl InPlane {
    fn divide_by_area(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value /= self.area);
    }
}

impl Distribution for InPlane {
    fn min(&self) -> f64 {
        self.overlap.nearest()
    }

    fn max(&self) -> f64 {
        self.overlap.farthest()
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.overlap.area_inside(distance) / self.area
    }

    fn sf(&self, distance: f64) -> f64 {
        self.overlap.area_outside(distance) / self.area
    }

    fn pdf(&self, distance: f64) -> f64 {
        self.overlap.arc_length(distance) / self.area
    }

    fn kinks(&self) -> Vec<f64> {
        self.overlap.contacts().to_vec()
    }

    fn cdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.overlap.area_inside_into(distances, values);
        self.divide_by_area(values);
    }

    fn sf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.overlap.area_outside_into(distances, values);
        self.divide_by_area(values);
    }

    fn pdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.overlap.arc_length_into(distances, values);
        self.divide_by_area(values);
    }
}
