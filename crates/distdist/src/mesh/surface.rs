//! The surface of a polyhedron.

use std::sync::Arc;

use rand_core::Rng;

use super::facet::Facet;
use super::profile::Profile;
use super::triangles::Mesh;
use crate::arithmetic::{Real, Wide};
use crate::distance::distance_from;
use crate::parts::{ClosedForm, Weights};
use crate::position::checked;
use crate::shape::uniform;
use crate::{Distribution, Error, Norm, Position, Shape};

/// The surface of a polyhedron, convex or not, uniform by area. It need not be closed, so it can be a curved fault.
#[derive(Debug, Clone)]
pub struct Surface {
    mesh: Arc<Mesh>,
    areas: Weights,
    area: Wide,
}

impl Surface {
    /// Takes each face as a ring of indices into `vertices`, running either way.
    ///
    /// # Errors
    /// If a vertex is not finite, or a face names a missing vertex, is not flat or crosses itself.
    pub fn new(
        vertices: impl IntoIterator<Item: Position>,
        faces: impl IntoIterator<Item: AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let mesh = Mesh::new(vertices, faces)?;
        let areas = || mesh.triangles.iter().map(|triangle| triangle.area);
        Ok(Self { areas: areas().map(Real::round).collect(), area: areas().sum(), mesh: Arc::new(mesh) })
    }
}

distance_from!(Surface);

impl Shape for Surface {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a polyhedron's surface")?;
        Ok(Profile::new(&self.mesh, checked(site, "the site")?, self.area, false).boxed())
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        self.area.round()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        let [a, b, c] = self.mesh.triangles[self.areas.pick(rng)].corners;
        (a + ((b - a) + (c - b) * uniform(rng)) * uniform(rng).sqrt()).into()
    }

    fn level(&self) -> Option<f64> {
        self.mesh.bounds.level()
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.mesh.outline()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.mesh.bounds.distance(site)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let margin = self.mesh.bounds.margin();
        let mut coplanar = self.mesh.triangles.iter().filter(|t| t.height::<f64>(point.into()).abs() <= margin);
        coplanar.any(|triangle| Facet::new(triangle, point.into(), false).clearance() > margin)
    }
}
