//! One triangle against a ball about the site.
//!
//! The ball meets the triangle's plane, at height h, in a disk of radius r = √(d² − h²) about the site's foot. From the
//! foot, each edge spans a triangle where it is inside that disk and a sector where it is outside. Along an edge at
//! distance p from the foot, the sector's angle is atan(t/p), and ∫ h/ρ over that angle is atan(ht/pρ), where ρ is the
//! distance from the site. These give the area inside the ball and the solid angle of the rest.

use glam::DVec3;

use super::triangles::Triangle;
use crate::arithmetic::{Real, Triple};

#[derive(Debug, Clone, Copy)]
struct Edge<T> {
    /// p, positive if the foot is on the triangle's side of the edge.
    across: T,
    /// t at the two ends, from the point of the edge's line nearest the foot.
    along: [T; 2],
    /// ρ at the two ends.
    distances: [T; 2],
}

#[derive(Debug)]
pub(super) struct Facet<T> {
    pub(super) height: T,
    pub(super) area: T,
    /// Of the whole triangle. Zero for a surface, which does not need it.
    pub(super) solid_angle: T,
    edges: [Edge<T>; 3],
}

/// What a ball makes of a facet.
pub(super) struct Cut<T> {
    pub(super) area_inside: T,
    /// The angle of the disk's rim that lies on the facet.
    pub(super) arc: T,
    pub(super) solid_angle_outside: T,
}

impl<T: Real> Facet<T> {
    pub(super) fn new(triangle: &Triangle, site: DVec3, solid: bool) -> Self {
        let (corners, normal) = (triangle.about::<T>(site), Triple::from_wide(triangle.normal));
        let distances = corners.map(Triple::norm);
        let edges = [[0, 1], [1, 2], [2, 0]].map(|ends| {
            let direction = Triple::between(triangle.corners[ends[0]], triangle.corners[ends[1]]).unit();
            Edge {
                across: corners[ends[0]].dot(direction.cross(normal)),
                along: ends.map(|end| corners[end].dot(direction)),
                distances: ends.map(|end| distances[end]),
            }
        });
        let solid_angle = if solid { triangle.solid_angle(site) } else { T::ZERO };
        Self { height: triangle.height(site), area: T::from_wide(triangle.area), solid_angle, edges }
    }

    pub(super) fn cut(&self, distance: T, solid: bool) -> Cut<T> {
        let height = self.height;
        let radius_squared = (distance - height) * (distance + height);
        if radius_squared < T::ZERO {
            return Cut { area_inside: T::ZERO, arc: T::ZERO, solid_angle_outside: self.solid_angle };
        }
        let (mut doubled_triangles, mut arc, mut rim) = (T::ZERO, T::ZERO, T::ZERO);
        for &Edge { across, along: [start, end], distances } in &self.edges {
            let mut outside = |[t0, t1]: [T; 2], [rho0, rho1]: [T; 2]| {
                arc = arc + (across * (t1 - t0)).angle(across * across + t0 * t1);
                if solid {
                    let x = across * across * rho0 * rho1 + height * height * t0 * t1;
                    rim = rim + (height * across * (t1 * rho0 - t0 * rho1)).angle(x);
                }
            };
            let chord_squared = radius_squared - across * across;
            let half_chord = chord_squared.root();
            if chord_squared < T::ZERO || start >= half_chord || end <= -half_chord {
                outside([start, end], distances);
                continue;
            }
            if start < -half_chord {
                outside([start, -half_chord], [distances[0], distance]);
            }
            if end > half_chord {
                outside([half_chord, end], [distance, distances[1]]);
            }
            doubled_triangles = doubled_triangles + across * (end.at_most(half_chord) - start.at_least(-half_chord));
        }
        Cut {
            area_inside: T::from(0.5) * (doubled_triangles + radius_squared * arc),
            arc,
            solid_angle_outside: if solid { height / distance * arc - rim } else { T::ZERO },
        }
    }
}

impl Facet<f64> {
    /// The distances at which the ball touches the interior, an edge or a corner.
    pub(super) fn contacts(&self) -> impl Iterator<Item = f64> {
        let straddles = |edge: &&Edge<f64>| edge.along[0] <= 0.0 && edge.along[1] >= 0.0;
        let interior = (self.clearance() > 0.0).then_some(self.height.abs());
        let edges = self.edges.iter().filter(straddles).map(|edge| (edge.across.powi(2) + self.height.powi(2)).sqrt());
        self.edges.iter().map(|edge| edge.distances[0]).chain(edges).chain(interior)
    }

    /// How far the foot is inside the nearest edge's line.
    pub(super) fn clearance(&self) -> f64 {
        self.edges.iter().map(|edge| edge.across).fold(f64::INFINITY, f64::min)
    }

    pub(super) fn span(&self) -> [f64; 2] {
        self.contacts().fold([f64::INFINITY, 0.0], |[near, far], contact| [near.min(contact), far.max(contact)])
    }
}
