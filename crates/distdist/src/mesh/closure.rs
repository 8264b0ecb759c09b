//! Checks that a mesh bounds a solid.

use std::collections::HashMap;

use super::triangles::{Mesh, Triangle, key, winding};
use crate::Error;
use crate::arithmetic::Real;
use crate::parts::Weights;
use crate::space::Bounds;

/// About how many solid angles the check of shells may take, beyond one probe for each.
const BUDGET: usize = 1_000_000;
const MAX_PROBES: usize = 64;

/// Requires that faces run along every edge as often one way as the other, and labels each face with its shell.
pub(super) fn shells(mesh: &Mesh) -> Result<Vec<usize>, Error> {
    // Formats such as STL repeat a vertex for each face, so edges meet by position.
    let mut first_at = HashMap::new();
    let vertices = mesh.vertices.iter().enumerate();
    let welded: Vec<usize> = vertices.map(|(i, &vertex)| *first_at.entry(key(vertex.into())).or_insert(i)).collect();
    let mut uses = Vec::new();
    for (face, ring) in mesh.faces.iter().enumerate() {
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (a, b) = (welded[from], welded[to]);
            if a != b {
                uses.push(([a.min(b), a.max(b)], a < b, face, [from, to]));
            }
        }
    }
    uses.sort_unstable();
    let mut parents: Vec<usize> = (0..mesh.faces.len()).collect();
    for sharing in uses.chunk_by(|a, b| a.0 == b.0) {
        let (backward, forward) = sharing.split_at(sharing.partition_point(|edge| !edge.1));
        let surplus = if backward.len() > forward.len() { backward } else { forward };
        let (_, _, face, edge) = surplus[0];
        if sharing.len() % 2 == 1 {
            return Err(Error::OpenMesh { edge, face });
        } else if backward.len() != forward.len() {
            return Err(Error::MisorientedMesh { edge, faces: [face, surplus[1].2] });
        }
        for other in sharing {
            let (a, b) = (root(&mut parents, face), root(&mut parents, other.2));
            parents[a.max(b)] = a.min(b);
        }
    }
    Ok((0..parents.len()).map(|face| root(&mut parents, face)).collect())
}

fn root(parents: &mut [usize], mut face: usize) -> usize {
    while parents[face] != face {
        parents[face] = parents[parents[face]];
        face = parents[face];
    }
    face
}

/// Requires that the mesh winds once round points just behind its faces.
///
/// Edges cannot show that one of several shells is inside out, or that shells overlap. Either would silently subtract
/// or double some volume. `thickness` is the volume over the area.
pub(super) fn check_winding(mesh: &Mesh, shell_of_face: &[usize], thickness: f64) -> Result<(), Error> {
    let mut triangles: Vec<&Triangle> = mesh.triangles.iter().collect();
    triangles.sort_by_key(|triangle| shell_of_face[triangle.face]);
    let shells = triangles.chunk_by(|a, b| shell_of_face[a.face] == shell_of_face[b.face]);
    let shells: Vec<_> = shells.map(|shell| (shell, Bounds::of(shell.iter().flat_map(|t| t.corners)))).collect();
    let probes = (BUDGET / triangles.len()).clamp(1, MAX_PROBES);
    for (shell, bounds) in &shells {
        let areas: Weights = shell.iter().map(|triangle| triangle.area.round()).collect();
        let mut picks: Vec<_> = (0..probes).map(|i| areas.index_at((i as f64 + 0.5) / probes as f64)).collect();
        picks.dedup();
        for triangle in picks.into_iter().map(|pick| shell[pick]) {
            let [a, b, c] = triangle.corners;
            let depth = 1e-6 * thickness.min(triangle.area.round() / bounds.diagonal());
            if depth < 16.0 * bounds.rounding() {
                continue;
            }
            // Uneven weights keep the probe off the lines where the faces of a regular mesh meet.
            let probe = a + (b - a) * 0.3047 + (c - a) * 0.3679 - triangle.normal.round() * depth;
            let around = shells.iter().filter(|(_, bounds)| bounds.distance(probe.into()) == 0.0);
            let turns = winding(around.flat_map(|(shell, _)| shell.iter().copied()), probe).round();
            if turns != 1.0 {
                let cause = match turns > 1.0 {
                    true => {
                        "it lies inside the solid: the mesh overlaps itself, or a cavity's faces point the wrong way"
                    }
                    false => "it points into the solid: the mesh crosses itself, or one of its shells is inside out",
                };
                return Err(Error::Face { face: triangle.face, cause: Box::new(Error::invalid(cause)) });
            }
        }
    }
    Ok(())
}
