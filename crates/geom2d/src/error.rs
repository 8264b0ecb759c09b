//! Why a polygon was refused.

use std::fmt::{self, Display};

/// Why a polygon was refused. Ring 0 is the outer ring. Vertices are counted from zero, as they were given.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is not finite, or is so large that areas would overflow.
    #[error("vertex {vertex} of ring {ring} has the coordinate {value:?}, but it must be finite and within ±1e60")]
    #[non_exhaustive]
    Coordinate {
        /// Which ring.
        ring: usize,
        /// Which vertex.
        vertex: usize,
        /// The coordinate.
        value: f64,
    },

    /// A coordinate of the centre of disks or squares is not finite, or is too large.
    #[error("the centre has the coordinate {value:?}, but it must be finite and within ±1e60")]
    #[non_exhaustive]
    Center {
        /// The coordinate.
        value: f64,
    },

    /// A ring encloses nothing.
    #[error("ring {ring} has zero area: it needs at least three vertices that are not in line")]
    #[non_exhaustive]
    ZeroArea {
        /// Which ring.
        ring: usize,
    },

    /// Two edges cross.
    #[error("{}", Meeting(edges, "crosses"))]
    #[non_exhaustive]
    Crossing {
        /// The two edges.
        edges: [Edge; 2],
    },

    /// Two edges share more than a point.
    #[error("{}", Meeting(edges, "runs along"))]
    #[non_exhaustive]
    Overlap {
        /// The two edges.
        edges: [Edge; 2],
    },

    /// A ring passes through one of its own vertices a second time.
    #[error("{}", Meeting(edges, "crosses or touches"))]
    #[non_exhaustive]
    SelfContact {
        /// An edge of each pass.
        edges: [Edge; 2],
    },

    /// A hole lies, wholly or in part, outside the outer ring or inside another hole.
    #[error("ring {} is a hole, but {edge} lies outside the outer ring or inside another hole", edge.ring)]
    #[non_exhaustive]
    StrayHole {
        /// An edge of the hole that is astray.
        edge: Edge,
    },
}

/// An edge that an [`Error`] names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Edge {
    /// Its ring.
    pub ring: usize,
    /// The vertices at its start and end.
    pub vertices: [usize; 2],
}

impl Display for Edge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the edge from vertex {} to vertex {}", self.vertices[0], self.vertices[1])
    }
}

struct Meeting<'a>(&'a [Edge; 2], &'static str);

impl Display for Meeting<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self([a, b], verb) = self;
        if a.ring == b.ring {
            write!(formatter, "ring {} {verb} itself: {a} meets {b}", a.ring)
        } else {
            write!(formatter, "ring {} {verb} ring {}: {b} of the one meets {a} of the other", b.ring, a.ring)
        }
    }
}
