//! A shape cut in two is the union of its pieces.

use std::sync::Arc;

use distdist::{Norm, Polygon, Polyline, Shape, Solid, Surface, Union, earth};

use super::checks::Subject;
use super::families::{Mesh, chart, prism};
use super::random::Random;
use super::{prepare, seeds};

/// A star, and its two pieces on either side of a path from a vertex through the origin to the middle of an edge.
fn cut_star(random: &mut Random) -> [Vec<[f64; 2]>; 3] {
    let star = random.star();
    let edge = 1 + random.below(star.len() - 2);
    let path = [[0, 1].map(|i| star[edge][i].midpoint(star[edge + 1][i])), [0.0; 2]];
    let first = [&star[..=edge], &path].concat();
    let second = [&star[edge + 1..], &[star[0], path[1], path[0]]].concat();
    [star, first, second]
}

fn adds_up(norm: Norm, build: impl Fn(&mut Random) -> [Arc<dyn Shape>; 3]) {
    for seed in seeds() {
        let mut random = Random::new(seed);
        let [whole, first, second] = build(&mut random);
        let site = random.site(&*first, norm, seed);
        let pieces = Union::new([first, second]).unwrap();
        assert!((pieces.measure() / whole.measure() - 1.0).abs() < 1e-9, "seed {seed}");
        assert_eq!(pieces.overlap(), None, "seed {seed}: pieces only touch");
        Subject::new(format!("seed {seed}"), prepare(&*whole, site, norm)).equals(&prepare(&pieces, site, norm), 1.0);
    }
}

#[test]
fn polygons() {
    for norm in [Norm::L2, Norm::L1, Norm::LInf] {
        adds_up(norm, |random| cut_star(random).map(|ring| Arc::new(Polygon::new(ring).unwrap()) as _));
    }
}

#[test]
fn polygons_on_the_earth() {
    adds_up(Norm::L2, |random| {
        let chart = chart(random);
        cut_star(random).map(|ring| Arc::new(earth::Polygon::new(ring.into_iter().map(&chart)).unwrap()) as _)
    });
}

#[test]
fn solids() {
    let solid = |(vertices, faces): Mesh| Arc::new(Solid::new(vertices, faces).unwrap()) as Arc<dyn Shape>;
    adds_up(Norm::L2, |random| cut_star(random).map(|ring| solid(prism(&ring, [-0.5, 0.2]))));
}

/// This also holds a mesh's faces to polygons, with which they share no formula.
#[test]
fn a_face_is_its_two_polygons() {
    adds_up(Norm::L2, |random| {
        let [whole, first, second] = cut_star(random);
        let face = Surface::new(&whole, [(0..whole.len()).collect::<Vec<_>>()]).unwrap();
        [Arc::new(face), Arc::new(Polygon::new(first).unwrap()), Arc::new(Polygon::new(second).unwrap())]
    });
}

#[test]
fn lines() {
    adds_up(Norm::L2, |random| {
        let [a, b, c] = [(); 3].map(|()| random.point());
        let middle = [0, 1, 2].map(|i| b[i].midpoint(c[i]));
        [&[a, b, c][..], &[a, b, middle], &[middle, c]].map(|points| Arc::new(Polyline::new(points).unwrap()) as _)
    });
}
