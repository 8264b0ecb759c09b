//! A mesh's faces, validated and cut into triangles.
//!
//! Triangles are flat whatever rounding did to their vertices, so a closed mesh stays exactly closed.

use std::collections::HashMap;

use glam::DVec3;

use crate::arithmetic::{Real, Triple, Wide};
use crate::position::{MIN_SIZE, all_checked, checked_size};
use crate::space::Bounds;
use crate::space::flat::Flat;
use crate::{Error, Position};

#[derive(Debug, Clone)]
pub(super) struct Triangle {
    /// Anticlockwise about the normal.
    pub(super) corners: [DVec3; 3],
    pub(super) normal: Triple<Wide>,
    pub(super) area: Wide,
    pub(super) face: usize,
}

impl Triangle {
    /// `None` if it has no area.
    fn new(corners: [DVec3; 3], face: usize) -> Option<Self> {
        let doubled = Triple::<Wide>::between(corners[0], corners[1]).cross(Triple::between(corners[0], corners[2]));
        let area = doubled.norm() * 0.5;
        let sides = (corners[1] - corners[0]).length() * (corners[2] - corners[0]).length();
        (area.round() > (1e-28 * sides).max(MIN_SIZE.powi(3))).then(|| Self {
            corners,
            normal: doubled.unit(),
            area,
            face,
        })
    }

    pub(super) fn reverse(&mut self) {
        self.corners.swap(1, 2);
        self.normal = self.normal * Wide::from(-1.0);
    }

    /// The corners as seen from `origin`.
    pub(super) fn about<T: Real>(&self, origin: DVec3) -> [Triple<T>; 3] {
        self.corners.map(|corner| Triple::between(origin, corner))
    }

    /// The signed height of the triangle's plane over `origin`: positive if the normal points away from it.
    pub(super) fn height<T: Real>(&self, origin: DVec3) -> T {
        Triple::between(origin, self.corners[0]).dot(Triple::from_wide(self.normal))
    }

    /// The signed solid angle at `origin` (Van Oosterom and Strackee, 1983).
    pub(super) fn solid_angle<T: Real>(&self, origin: DVec3) -> T {
        let [a, b, c] = self.about::<T>(origin);
        let [la, lb, lc] = [a, b, c].map(Triple::norm);
        let triple_product = T::from(2.0) * T::from_wide(self.area) * self.height(origin);
        T::from(2.0) * triple_product.angle(la * lb * lc + a.dot(b) * lc + b.dot(c) * la + c.dot(a) * lb)
    }
}

#[derive(Debug)]
pub(super) struct Mesh {
    pub(super) vertices: Vec<DVec3>,
    /// Open rings of vertex numbers, as given.
    pub(super) faces: Vec<Vec<usize>>,
    pub(super) triangles: Vec<Triangle>,
    pub(super) bounds: Bounds,
}

/// A hashable key under which equal coordinates meet, whatever the signs of their zeros.
pub(super) fn key<const N: usize>(point: [f64; N]) -> [u64; N] {
    point.map(|x| (x + 0.0).to_bits())
}

impl Mesh {
    pub(super) fn new(
        vertices: impl IntoIterator<Item: Position>,
        faces: impl IntoIterator<Item: AsRef<[usize]>>,
    ) -> Result<Self, Error> {
        let vertices = all_checked(vertices, "vertex")?;
        let (mut rings, mut triangles) = (Vec::new(), Vec::new());
        for (face, ring) in faces.into_iter().enumerate() {
            let mut ring = ring.as_ref().to_vec();
            let corners = cut(&vertices, &ring).map_err(|cause| Error::Face { face, cause: Box::new(cause) })?;
            triangles.extend(corners.into_iter().filter_map(|corners| Triangle::new(corners, face)));
            if ring.first() == ring.last() {
                ring.pop();
            }
            rings.push(ring);
        }
        if triangles.is_empty() {
            return Err(Error::invalid("the mesh has no face with any area"));
        }
        let bounds = Bounds::of(triangles.iter().flat_map(|triangle| triangle.corners));
        checked_size(0.25 * bounds.diagonal(), "the mesh's size")?;
        Ok(Self { vertices, faces: rings, triangles, bounds })
    }

    pub(super) fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let closed = |ring: &Vec<usize>| ring.iter().chain(ring.first()).map(|&i| self.vertices[i].into()).collect();
        self.faces.iter().map(closed).collect()
    }

    /// How many times a closed mesh winds round `point`.
    pub(super) fn winding(&self, point: DVec3) -> f64 {
        winding(&self.triangles, point)
    }
}

pub(super) fn winding<'a>(triangles: impl IntoIterator<Item = &'a Triangle>, point: DVec3) -> f64 {
    triangles.into_iter().map(|triangle| triangle.solid_angle::<f64>(point)).sum::<f64>() / (4.0 * std::f64::consts::PI)
}

/// Triangles that tile a face and turn the way it does.
fn cut(vertices: &[DVec3], ring: &[usize]) -> Result<Vec<[DVec3; 3]>, Error> {
    let count = vertices.len();
    if let Some(missing) = ring.iter().find(|&&i| i >= count) {
        return Err(Error::invalid(format!("there is no vertex {missing}: the mesh has {count}, counted from 0")));
    }
    if ring.len() < 3 {
        return Err(Error::invalid(format!("it has {} vertices, and needs three", ring.len())));
    }
    let points: Vec<_> = ring.iter().map(|&i| vertices[i]).collect();
    let mut distinct = points.clone();
    distinct.dedup();
    if distinct.len() > 1 && distinct.first() == distinct.last() {
        distinct.pop();
    }
    if distinct.len() <= 3 {
        return Ok(distinct.try_into().into_iter().collect());
    }
    let flat = Flat::new(std::slice::from_ref(&points))?;
    // Nothing this small is a distance between vertices, and the polygon would flush it to zero.
    let flush = |x: f64| if x.abs() < MIN_SIZE.powi(3) { 0.0 } else { x };
    let projected: Vec<_> = points.iter().map(|&point| flat.plane.project(point).map(flush)).collect();
    let original: HashMap<_, _> = projected.iter().map(|&point| key(point)).zip(points.iter().copied()).collect();
    let about_first = |point: [f64; 2]| [point[0] - projected[0][0], point[1] - projected[0][1]];
    let turn = |pair: &[[f64; 2]]| {
        let (a, b) = (about_first(pair[0]), about_first(pair[1]));
        a[0] * b[1] - a[1] * b[0]
    };
    let clockwise = projected.windows(2).map(turn).sum::<f64>() < 0.0;
    let oriented = |[a, b, c]: [[f64; 2]; 3]| if clockwise { [a, c, b] } else { [a, b, c] };
    let triangles = flat.polygon.triangles().into_iter().map(oriented);
    Ok(triangles.map(|corners| corners.map(|corner| original[&key(corner.map(flush))])).collect())
}
