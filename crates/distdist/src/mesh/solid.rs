//! The interior of a polyhedron.

use std::sync::Arc;

use rand_core::Rng;

use super::facet::Facet;
use super::profile::Profile;
use super::triangles::{Mesh, Triangle};
use super::{closure, slicing};
use crate::arithmetic::{Real, Wide};
use crate::distance::distance_from;
use crate::parts::ClosedForm;
use crate::position::checked;
use crate::{Distribution, Error, Norm, Position, Shape};

/// The interior of a polyhedron, convex or not, uniform by volume. It may have cavities, and several separate pieces.
///
/// ```
/// use distdist::{Distribution, Solid};
///
/// let corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 2.0]];
/// let tetrahedron = Solid::new(corners, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])?;
/// let within_one = tetrahedron.distance_from([0.0; 3])?.cdf(1.0);
/// assert!((within_one - std::f64::consts::PI / 8.0).abs() < 1e-15);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Solid {
    mesh: Arc<Mesh>,
    volume: Wide,
}

impl Solid {
    /// Takes each face as a ring of indices into `vertices`. Seen from outside the solid, all faces run anticlockwise,
    /// or all clockwise. Vertices at the same position are one.
    ///
    /// # Errors
    /// As [`Surface::new`](crate::Surface::new), or if the mesh is open, inconsistently oriented or has no volume.
    /// Faces that pass through each other are looked for at up to 64 points of each shell, so a small fold can escape.
    pub fn new(
        vertices: impl IntoIterator<Item: Position>,
        faces: impl IntoIterator<Item: AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let mut mesh = Mesh::new(vertices, faces)?;
        let shells = closure::shells(&mesh)?;
        let center = mesh.bounds.center();
        let volume = mesh.triangles.iter().map(|t| t.area * t.height::<Wide>(center)).sum::<Wide>() / 3.0;
        if volume < Wide::ZERO {
            mesh.triangles.iter_mut().for_each(Triangle::reverse);
        }
        let volume = volume.magnitude();
        let thickness = volume.round() / mesh.triangles.iter().map(|triangle| triangle.area.round()).sum::<f64>();
        if thickness <= f64::EPSILON * mesh.bounds.diagonal() {
            return Err(Error::invalid("the mesh encloses no volume: it is flat, or half of it is inside out"));
        }
        closure::check_winding(&mesh, &shells, thickness)?;
        Ok(Self { mesh: Arc::new(mesh), volume })
    }
}

distance_from!(Solid);

impl Shape for Solid {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a solid")?;
        Ok(Profile::new(&self.mesh, checked(site, "the site")?, self.volume, true).boxed())
    }

    fn dimension(&self) -> usize {
        3
    }

    fn measure(&self) -> f64 {
        self.volume.round()
    }

    /// Takes time in proportion to the number of faces.
    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        slicing::sample(&self.mesh, rng)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.mesh.outline()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.mesh.bounds.distance(site)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let clear = |triangle| Facet::new(triangle, point.into(), false).span()[0] > self.mesh.bounds.margin();
        self.mesh.winding(point.into()) > 0.5 && self.mesh.triangles.iter().all(clear)
    }
}
