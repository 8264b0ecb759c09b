//! Why a shape or a site was refused.

use crate::Norm;

/// Why a shape or a site was refused. Rings, vertices, faces and parts are counted from zero.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is not finite, or is out of range.
    #[error("{what} is {value:?}, but must be {expected}")]
    #[non_exhaustive]
    Value {
        /// Which number.
        what: String,
        /// Its value.
        value: f64,
        /// The values allowed.
        expected: &'static str,
    },

    /// The input is wrong in a way that no other variant describes. Shapes from other crates can use it too.
    #[error("{0}")]
    Invalid(String),

    /// The shape, or the shape seen from this site, has no distribution in this norm.
    #[error(
        "the {norm} norm is not available for {shape}: it needs a horizontal disk or polygon, and a site in its plane"
    )]
    #[non_exhaustive]
    UnsupportedNorm {
        /// The norm asked for.
        norm: Norm,
        /// What it was asked of.
        shape: &'static str,
    },

    /// A union was given no weights, and its parts' measures cannot be compared.
    #[error("part 0 of the union has dimension {first} and part {part} has dimension {dimension}, so it needs weights")]
    #[non_exhaustive]
    MixedDimensions {
        /// The first part that differs from part 0.
        part: usize,
        /// Its dimension.
        dimension: usize,
        /// The dimension of part 0.
        first: usize,
    },

    /// The rings of a polygon do not bound one.
    #[error(transparent)]
    Polygon(#[from] geom2d::Error),

    /// A polygon or a face is not flat.
    #[error("{vertex} is {distance:.3e} off the plane that fits best, and at most {tolerance:.1e} is allowed")]
    #[non_exhaustive]
    OffPlane {
        /// Which vertex is farthest from the plane.
        vertex: String,
        /// By how much.
        distance: f64,
        /// How much was allowed.
        tolerance: f64,
    },

    /// A face of a mesh is invalid.
    #[error("face {face}: {cause}")]
    #[non_exhaustive]
    Face {
        /// Which face.
        face: usize,
        /// What is wrong with it. A face is ring 0 here, and its vertices are counted along it.
        cause: Box<Error>,
    },

    /// A solid's mesh has a gap.
    #[error("the mesh is open: the edge from vertex {} to vertex {} of face {face} has no face beyond it", edge[0], edge[1])]
    #[non_exhaustive]
    OpenMesh {
        /// The vertices at the ends of an edge of the gap.
        edge: [usize; 2],
        /// The face that has this edge.
        face: usize,
    },

    /// Two neighbouring faces of a solid disagree on which side is out.
    #[error(
        "the mesh is inconsistently oriented: faces {} and {} both run along the edge from vertex {} to vertex {}",
        faces[0], faces[1], edge[0], edge[1]
    )]
    #[non_exhaustive]
    MisorientedMesh {
        /// The vertices at the ends of the edge.
        edge: [usize; 2],
        /// Two faces that run along it in the same direction.
        faces: [usize; 2],
    },
}

impl Error {
    pub(crate) fn value(what: impl Into<String>, value: f64, expected: &'static str) -> Self {
        Self::Value { what: what.into(), value, expected }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }
}
