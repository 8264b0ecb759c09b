//! Random shapes. Given the same numbers and a motion, each builds the same shape, moved.

use std::sync::Arc;

use distdist::{Ball, Disk, Polygon, Polyline, Segment, Shape, Solid, Surface, Union, earth};
use nalgebra::Vector3;

use super::random::{EARTH_KM, Motion, Random, about, cartesian};

pub(super) type Family = fn(&mut Random, &Motion) -> Arc<dyn Shape>;
pub(super) type Mesh = (Vec<[f64; 3]>, Vec<Vec<usize>>);

pub(super) fn disk(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let radius = random.between(0.1, 2.0) * motion.scale();
    Arc::new(Disk::with_normal(motion.apply([0.0; 3]), radius, motion.turn(random.point())).unwrap())
}

fn disk_at(center: [f64; 3], random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let radius = random.between(0.1, 2.0) * motion.scale();
    Arc::new(Disk::with_normal(motion.apply(center), radius, motion.turn([0.0, 0.0, 1.0])).unwrap())
}

pub(super) fn flat_disk(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    disk_at([0.0; 3], random, motion)
}

pub(super) fn ball(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    Arc::new(Ball::new(motion.apply([0.0; 3]), random.between(0.1, 2.0) * motion.scale()).unwrap())
}

pub(super) fn segment(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    Arc::new(Segment::new(motion.apply(random.point()), motion.apply(random.point())).unwrap())
}

pub(super) fn polyline(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    Arc::new(Polyline::new((0..3 + random.below(6)).map(|_| motion.apply(random.point()))).unwrap())
}

/// A star that runs either way, and has a hole half of the time.
fn rings(random: &mut Random, place: impl Fn([f64; 2]) -> [f64; 3]) -> (Vec<[f64; 3]>, Vec<Vec<[f64; 3]>>) {
    let mirror = random.between(-1.0, 1.0).signum();
    let outer = random.star().into_iter().map(|[x, y]| place([mirror * x, y])).collect();
    let holes = (0..random.below(2)).map(|_| random.star().iter().map(|p| place(p.map(|x| 0.12 * x))).collect());
    (outer, holes.collect())
}

pub(super) fn flat_polygon(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let (outer, holes) = rings(random, |[x, y]| motion.apply([x, y, 0.0]));
    Arc::new(Polygon::with_holes(outer, holes).unwrap())
}

pub(super) fn tilted_polygon(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let tilt = random.rotation();
    let (outer, holes) = rings(random, |[x, y]| motion.apply((tilt * Vector3::new(x, y, 0.3)).into()));
    Arc::new(Polygon::with_holes(outer, holes).unwrap())
}

pub(super) fn prism(ring: &[[f64; 2]], heights: [f64; 2]) -> Mesh {
    let n = ring.len();
    let vertices = heights.iter().flat_map(|&z| ring.iter().map(move |&[x, y]| [x, y, z])).collect();
    let walls = (0..n).map(|i| vec![i, (i + 1) % n, n + (i + 1) % n, n + i]);
    (vertices, walls.chain([(0..n).rev().collect(), (n..2 * n).collect()]).collect())
}

fn double_pyramid(random: &mut Random) -> Mesh {
    let ring = random.star();
    let n = ring.len();
    let mut vertices: Vec<_> = ring.iter().map(|&[x, y]| [x, y, random.between(-0.02, 0.02)]).collect();
    vertices.extend([[0.0, 0.0, random.between(0.5, 1.0)], [0.0, 0.0, random.between(-1.0, -0.5)]]);
    (vertices, (0..n).flat_map(|i| [vec![i, (i + 1) % n, n], vec![(i + 1) % n, i, n + 1]]).collect())
}

/// Not convex. Some have a cavity, and some are inside out.
fn polyhedron(random: &mut Random, motion: &Motion) -> Mesh {
    let kind = random.below(3);
    let (mut vertices, mut faces) = if kind == 0 { double_pyramid(random) } else { prism(&random.star(), [-0.4, 0.7]) };
    if kind == 1 {
        let (cavity, walls) = double_pyramid(random);
        faces.extend(walls.iter().map(|wall| wall.iter().rev().map(|i| i + vertices.len()).collect()));
        vertices.extend(cavity.iter().map(|vertex| vertex.map(|x| 0.12 * x)));
    }
    if random.below(2) == 0 {
        faces.iter_mut().for_each(|face| face.reverse());
    }
    (vertices.into_iter().map(|vertex| motion.apply(vertex)).collect(), faces)
}

pub(super) fn surface(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let (vertices, faces) = polyhedron(random, motion);
    Arc::new(Surface::new(vertices, &faces[random.below(3)..]).unwrap())
}

pub(super) fn solid(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let (vertices, faces) = polyhedron(random, motion);
    Arc::new(Solid::new(vertices, faces).unwrap())
}

/// The parts may overlap, or leave a gap in the support.
pub(super) fn flat_union(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let center = [random.between(-5.0, 5.0), random.between(-5.0, 5.0), 0.0];
    Arc::new(Union::new([flat_polygon(random, motion), disk_at(center, random, motion)]).unwrap())
}

pub(super) fn mixed_union(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let parts = [ball, segment, disk, flat_union].map(|family: Family| family(random, motion));
    Arc::new(Union::weighted(parts, [(); 4].map(|()| random.between(0.0, 5.0))).unwrap())
}

pub(super) fn circle(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let radius_km = [random.decades(0.5, 3.5), random.between(3000.0, 20_000.0)][random.below(2)];
    Arc::new(earth::Circle::new(motion.apply(random.place()), radius_km).unwrap())
}

/// Takes the unit disk to a cap from 6 km to 8,000 km in radius.
pub(super) fn chart(random: &mut Random) -> impl Fn([f64; 2]) -> [f64; 3] + use<> {
    let (center, size) = (cartesian(random.place()), random.decades(-3.0, 0.5));
    let east = center.cross(&Vector3::new(0.3, 0.5, 0.1)).normalize() * EARTH_KM;
    let north = center.normalize().cross(&east);
    // The gnomonic map keeps edges straight, so that rings stay simple.
    move |[x, y]| super::random::place(center + (east * x + north * y) * size, 0.0)
}

pub(super) fn trace(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let (center, size) = (random.place(), random.decades(-3.0, 0.3));
    let point = |random: &mut Random| about(center, [(); 2].map(|()| random.between(-size, size)));
    Arc::new(earth::Trace::new((0..2 + random.below(5)).map(|_| motion.apply(point(random)))).unwrap())
}

pub(super) fn zone(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let chart = chart(random);
    let (outer, holes) = rings(random, |point| motion.apply(chart(point)));
    Arc::new(earth::Polygon::with_holes(outer, holes).unwrap())
}

pub(super) fn zones(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    Arc::new(Union::new([zone(random, motion), zone(random, motion)]).unwrap())
}

/// Large shapes only: opposite the site, a small one's chords all round to the same few numbers.
pub(super) fn at_depth(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let family = [circle, trace, zone][random.below(3)];
    let large = |shape: &Arc<dyn Shape>| shape.measure() > 1000_f64.powi(shape.dimension() as i32);
    let shape = std::iter::repeat_with(|| family(random, motion)).find(large).unwrap();
    Arc::new(earth::AtDepth::new(shape, [0.0, random.between(1.0, 600.0)][random.below(2)]).unwrap())
}

pub(super) fn embedded(random: &mut Random, motion: &Motion) -> Arc<dyn Shape> {
    let [lon, lat, _] = random.place();
    let turn = if let Motion::Earth(turn) = motion { *turn } else { nalgebra::Matrix3::identity() };
    let buried = Motion::Similarity { turn, shift: turn * cartesian([lon, lat, 60.0]) / 20.0, scale: 20.0 };
    let family = [disk, ball, polyline, tilted_polygon, surface, solid][random.below(6)];
    Arc::new(earth::Embedded::new(family(random, &buried)).unwrap())
}
