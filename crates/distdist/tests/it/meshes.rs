//! Which meshes bound a solid, and what the others are told.

use std::f64::consts::PI;

use distdist::{Distribution, Error, Shape, Solid, Surface};

use crate::errors::refused;

type Mesh = (Vec<[f64; 3]>, Vec<Vec<usize>>);

fn cube(corner: [f64; 3], side: f64) -> Mesh {
    let vertices = (0..8).map(|i| [0, 1, 2].map(|axis| corner[axis] + side * f64::from(i >> axis & 1))).collect();
    let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    (vertices, faces.map(Vec::from).into())
}

fn inside_out((vertices, faces): Mesh) -> Mesh {
    (vertices, faces.into_iter().map(|face| face.into_iter().rev().collect()).collect())
}

fn joined((mut vertices, mut faces): Mesh, other: Mesh) -> Mesh {
    faces.extend(other.1.iter().map(|face| face.iter().map(|i| i + vertices.len()).collect()));
    vertices.extend(other.0);
    (vertices, faces)
}

fn solid((vertices, faces): Mesh) -> Result<Solid, Error> {
    Solid::new(vertices, faces)
}

fn changed_cube(change: impl Fn(&mut Mesh)) -> Mesh {
    let mut mesh = cube([0.0; 3], 2.0);
    change(&mut mesh);
    mesh
}

#[test]
fn one_cube_however_it_is_written() {
    let (vertices, faces) = cube([0.0; 3], 2.0);
    let soup =
        faces.iter().map(|face| (face.iter().map(|&i| vertices[i]).collect(), vec![vec![0, 1, 2], vec![0, 2, 3]]));
    let closed_rings = changed_cube(|mesh| mesh.1.iter_mut().for_each(|face| face.push(face[0])));
    let stray_vertex = changed_cube(|mesh| mesh.0.push([1e9; 3]));
    for mesh in [inside_out(cube([0.0; 3], 2.0)), soup.reduce(joined).unwrap(), closed_rings, stray_vertex] {
        let distance = solid(mesh).unwrap().distance_from([1.0; 3]).unwrap();
        assert!((distance.cdf(1.0) - PI / 6.0).abs() < 1e-15);
        assert_eq!([distance.min(), distance.max()], [0.0, 3_f64.sqrt()]);
    }
}

#[test]
fn cavities_and_separate_pieces() {
    let hollow = solid(joined(cube([-2.0; 3], 4.0), inside_out(cube([-0.5; 3], 1.0)))).unwrap();
    let distance = hollow.distance_from([0.0; 3]).unwrap();
    assert_eq!(distance.min(), 0.5);
    assert!((distance.cdf(1.0) - (4.0 / 3.0 * PI - 1.0) / 63.0).abs() < 1e-15);
    for corner in [[5.0; 3], [1.0; 3], [1.0, 1.0, 0.0], [1.0, 0.0, 0.0]] {
        let pair = solid(joined(cube([0.0; 3], 1.0), cube(corner, 1.0))).unwrap();
        assert!((pair.distance_from([0.0; 3]).unwrap().cdf(1.0) - PI / 12.0).abs() < 1e-15, "{corner:?}");
    }
}

#[test]
fn an_open_mesh_is_a_surface_but_no_solid() {
    let (vertices, faces) = changed_cube(|mesh| drop(mesh.1.remove(1)));
    assert_eq!(Surface::new(&vertices, &faces).unwrap().measure(), 20.0);
    refused(Solid::new(vertices, faces), "open: the edge from vertex 5 to vertex 4 of face 1");
}

#[test]
fn a_turned_face_is_named_with_its_edge() {
    let mesh = changed_cube(|mesh| mesh.1[1].reverse());
    refused(solid(mesh), "faces 1 and 2 both run along the edge from vertex 5 to vertex 4");
}

#[test]
fn shells_that_would_subtract_or_double_volume() {
    let large = || cube([0.0; 3], 2.0);
    refused(solid(joined(large(), inside_out(cube([5.0; 3], 1.0)))), "one of its shells is inside out");
    refused(solid(joined(large(), cube([0.5; 3], 1.0))), "a cavity's faces point the wrong way");
    refused(solid(joined(large(), cube([0.5; 3], 2.0))), "overlaps itself");
    refused(solid(joined(large(), inside_out(cube([5.0; 3], 2.0)))), "no volume");
}

#[test]
fn bad_faces() {
    refused(solid(changed_cube(|mesh| mesh.1[3][0] = 8)), "face 3: there is no vertex 8");
    refused(solid(changed_cube(|mesh| mesh.1[2].truncate(2))), "face 2: it has 2 vertices");
    refused(solid(changed_cube(|mesh| mesh.1[4].swap(0, 1))), "face 4: ring 0 crosses");
    refused(solid(changed_cube(|mesh| mesh.0[7][2] = 2.1)), "off the plane");
    refused(solid(changed_cube(|mesh| mesh.0[6][0] = f64::NAN)), "vertex 6");
    refused(solid(changed_cube(|mesh| mesh.1.clear())), "no face with any area");
}
