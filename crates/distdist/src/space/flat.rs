//! Rings in space as a validated polygon in the plane that fits them.

use glam::DVec3;

use super::bounds::Bounds;
use super::plane::Plane;
use crate::Error;
use crate::arithmetic::{Real, Triple, Wide};
use crate::position::MIN_SIZE;

/// How far a vertex may be off the plane, as a share of the polygon's size. It admits coordinates of seven digits.
pub(super) const FLATNESS: f64 = 1e-6;

#[derive(Debug)]
pub(crate) struct Flat {
    pub(crate) plane: Plane,
    /// Its vertices are those given, through [`Plane::project`].
    pub(crate) polygon: geom2d::Polygon,
    pub(crate) bounds: Bounds,
}

impl Flat {
    /// Takes the outer ring and then any holes.
    pub(crate) fn new(rings: &[Vec<DVec3>]) -> Result<Self, Error> {
        Self::within(rings, 0.0)
    }

    /// As [`new`](Self::new), but a vertex may also be `allowed` off the plane.
    pub(crate) fn within(rings: &[Vec<DVec3>], allowed: f64) -> Result<Self, Error> {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let fitted = || fitted_plane(rings, &bounds, allowed);
        let plane = bounds.level().map_or_else(fitted, |z| Ok(Plane::horizontal(z)))?;
        let flat = |ring: &Vec<DVec3>| ring.iter().map(|&vertex| plane.project(vertex)).collect::<Vec<_>>();
        let polygon = geom2d::Polygon::with_holes(flat(&rings[0]), rings[1..].iter().map(flat))?;
        if bounds.diagonal() < MIN_SIZE {
            return Err(Error::value("the polygon's size", bounds.diagonal(), "at least 1e-30"));
        }
        Ok(Self { plane, polygon, bounds })
    }
}

/// The plane through the outer ring's mean, across the sum of the normals of a fan of triangles.
///
/// This is Newell's normal with each triangle turned to face one way. His cancels for a ring that crosses itself, which
/// would then be reported as bent or empty.
fn fitted_plane(rings: &[Vec<DVec3>], bounds: &Bounds, allowed: f64) -> Result<Plane, Error> {
    let outer = &rings[0];
    let spoke = |vertex| Triple::<Wide>::between(outer[0], vertex);
    let normals = || outer.windows(2).map(|pair| spoke(pair[0]).cross(spoke(pair[1])));
    let largest = normals().max_by(|a, b| a.round().abs().max_element().total_cmp(&b.round().abs().max_element()));
    let Some(largest) =
        largest.filter(|normal| normal.round().abs().max_element() > bounds.rounding() * bounds.diagonal())
    else {
        return Err(Error::invalid("ring 0 has zero area: it needs at least three vertices that are not in line"));
    };
    let facing = |normal: Triple<Wide>| normal * Wide::from(normal.round().dot(largest.round()).signum());
    let normal = normals().map(facing).reduce(|sum, normal| sum + normal).unwrap_or(largest);
    let mean = outer[0] + outer.iter().map(|vertex| vertex - outer[0]).sum::<DVec3>() / outer.len() as f64;
    let plane = Plane::new(mean, normal);

    let numbered = rings.iter().enumerate().flat_map(|(ring, vertices)| (0..vertices.len()).map(move |i| (ring, i)));
    let heights = numbered.map(|(ring, i)| (plane.height(rings[ring][i]).round().abs(), ring, i));
    let tolerance = allowed.max(FLATNESS * bounds.diagonal()) + bounds.rounding();
    match heights.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((distance, ring, i)) if distance > tolerance => {
            Err(Error::OffPlane { vertex: format!("vertex {i} of ring {ring}"), distance, tolerance })
        }
        // A vertex is given exactly, where the mean is rounded, so a polygon that is truly flat is anchored on one.
        Some((distance, ..)) if distance <= bounds.rounding() => Ok(Plane::new(outer[0], normal)),
        _ => Ok(plane),
    }
}
