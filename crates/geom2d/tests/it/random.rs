//! Seeded random polygons.

use std::f64::consts::TAU;

use geom2d::Polygon;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) type Ring = Vec<[f64; 2]>;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// A star about the origin, within radius 10 and round a hole within radius ½.
pub(crate) fn star() -> impl Strategy<Value = Polygon> {
    (vec((0.0..0.9, 2.0..10.0), 5..60), any::<bool>()).prop_map(|(spokes, holed)| {
        let vertex = |(i, &(turn, radius)): (usize, &(f64, f64))| {
            let (sin, cos) = (TAU * (i as f64 + turn) / spokes.len() as f64).sin_cos();
            [radius * cos, radius * sin]
        };
        let hole = holed.then_some([[0.4, 0.1], [-0.2, 0.3], [-0.1, -0.4]]);
        Polygon::with_holes(spokes.iter().enumerate().map(vertex), hole).unwrap()
    })
}

pub(crate) fn lattice_point() -> impl Strategy<Value = [f64; 2]> {
    [0..=6, 0..=6].prop_map(|point| point.map(f64::from))
}

/// Rings on a small lattice, so that they often touch, overlap and line up. Most are invalid.
pub(crate) fn lattice_rings() -> impl Strategy<Value = Vec<Ring>> {
    let frame = vec![[0.0, 0.0], [3.0, 0.0], [6.0, 0.0], [6.0, 6.0], [0.0, 6.0]];
    let small = (lattice_point(), vec([-1..=1, -1..=1], 3..5)).prop_map(|(corner, steps)| {
        steps.into_iter().map(|step| [0, 1].map(|i| corner[i] + f64::from(step[i]))).collect()
    });
    let holes = vec(prop_oneof![small, vec(lattice_point(), 3..5)], 0..4);
    (prop_oneof![Just(frame), vec(lattice_point(), 3..9)], holes)
        .prop_map(|(outer, holes)| [vec![outer], holes].concat())
}

pub(crate) fn build(rings: &[Ring]) -> Result<Polygon, geom2d::Error> {
    Polygon::with_holes(rings[0].clone(), rings[1..].to_vec())
}
