//! Bad input is refused, with the place and the cause.

use std::fmt::Debug;
use std::sync::Arc;

use distdist::{Ball, Disk, Error, MonteCarlo, Norm, Point, Polyline, Segment, Shape, Union, earth};

#[track_caller]
pub(crate) fn refused(result: Result<impl Debug, Error>, words: &str) {
    let message = result.expect_err(words).to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

pub(crate) fn part(shape: Result<impl Shape + 'static, Error>) -> Arc<dyn Shape> {
    Arc::new(shape.unwrap())
}

const ORIGIN: [f64; 3] = [0.0; 3];

#[test]
fn sizes_and_coordinates() {
    for radius in [0.0, -1.0, 1e-40, 1e40, f64::NAN, f64::INFINITY] {
        refused(Disk::new(ORIGIN, radius), "the disk's radius is");
        refused(Ball::new(ORIGIN, radius), "the ball's radius is");
        refused(earth::Circle::new(ORIGIN, radius), "the circle's radius is");
    }
    for bad in [f64::NAN, f64::NEG_INFINITY, 1e31].map(|y| [0.0, y]) {
        refused(Point::new(bad), "a coordinate of the point");
        refused(Disk::new(bad, 1.0), "the disk's centre");
        refused(Disk::with_normal(ORIGIN, 1.0, bad), "the disk's normal");
        refused(Ball::new(bad, 1.0), "the ball's centre");
        refused(Polyline::new([[0.0, 0.0], [1.0, 0.0], bad]), "point 2");
        refused(Ball::new(ORIGIN, 1.0).unwrap().distance_from(bad), "the site");
    }
    refused(Disk::with_normal(ORIGIN, 1.0, ORIGIN), "normal is zero");
    refused(Segment::new([1.0, 2.0], [1.0, 2.0]), "no length");
    refused(Polyline::new([[0.0; 2]; 0]), "no length");
}

#[test]
fn norms() {
    let in_l1 = |shape: Arc<dyn Shape>| shape.distribution(ORIGIN, Norm::L1);
    refused(in_l1(part(Ball::new(ORIGIN, 1.0))), "the l1 norm is not available for a ball");
    refused(in_l1(part(Segment::new(ORIGIN, [1.0, 0.0]))), "a line");
    refused(in_l1(part(Disk::with_normal(ORIGIN, 1.0, [0.0, 1.0, 1.0]))), "a tilted shape");
    refused(in_l1(part(Disk::new([0.0, 0.0, 1.0], 1.0))), "a site off the shape's plane");
    refused(in_l1(part(earth::Circle::new(ORIGIN, 1.0))), "on the Earth");
    refused("l3".parse::<Norm>(), "use l1, l2 or linf");
}

#[test]
fn unions() {
    let (disk, ball) = (part(Disk::new(ORIGIN, 1.0)), part(Ball::new(ORIGIN, 1.0)));
    let both = || [disk.clone(), ball.clone()];
    refused(Union::new([]), "no parts");
    refused(Union::new(both()), "part 1 has dimension 3, so it needs weights");
    refused(Union::weighted(both(), [1.0]), "2 parts but 1 weights");
    refused(Union::weighted(both(), [0.0, 0.0]), "all zero");
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        refused(Union::weighted(both(), [1.0, weight]), "the weight of part 1");
    }
    let circle = part(earth::Circle::new(ORIGIN, 1.0));
    refused(Union::new([disk, circle.clone()]), "part 1 is geographic");
    refused(Union::new([circle.clone(), part(earth::AtDepth::new(circle, 5.0))]), "straight through the Earth");
}

#[test]
fn places_on_the_earth() {
    refused(earth::Point::new([38.0, 123.0]), "longitude comes first");
    refused(earth::Circle::new([500_000.0, 10.0], 5.0), "the longitude of the circle's centre");
    refused(earth::Circle::new(ORIGIN, 20_016.0), "at most 20,015 km");
    refused(earth::Trace::new([[10.0, 20.0], [-170.0, -20.0]]), "point 1 is opposite");
    refused(earth::Trace::new([[180.0, 5.0], [-180.0, 5.0]]), "no length");
    refused(earth::Trace::new([ORIGIN, [1.0, 0.0, 3.0]]), "the depth of point 1");
    refused(earth::try_to_cartesian([0.0, 0.0, 7000.0]), "the depth of the point");
    let circle = part(earth::Circle::new(ORIGIN, 5.0));
    refused(circle.distribution([0.0, 0.0, 1.0], Norm::L2), "the depth of the site");
    for depth in [-1.0, 6371.0, f64::NAN] {
        refused(earth::AtDepth::new(circle.clone(), depth), "the depth is");
    }
    refused(earth::AtDepth::new(part(earth::AtDepth::new(circle.clone(), 1.0)), 1.0), "on the Earth's surface");
    refused(earth::AtDepth::new(part(Disk::new(ORIGIN, 1.0)), 1.0), "on the Earth's surface");
    refused(earth::Embedded::new(circle), "only a Cartesian shape");
}

#[test]
fn monte_carlo() {
    refused(MonteCarlo::new(|_| false, ORIGIN, [1.0; 3], 100, 0), "only 0 of 1000000 points");
    refused(MonteCarlo::new(|_| true, [1.0; 3], ORIGIN, 100, 0), "a side of the box");
    refused(MonteCarlo::new(|_| true, ORIGIN, ORIGIN, 100, 0), "longest side");
    for samples in [0, 99, usize::MAX] {
        refused(MonteCarlo::new(|_| true, ORIGIN, [1.0; 3], samples, 0), "the number of samples");
    }
}

#[test]
fn a_polygon_lost_in_rounding_is_refused_in_square_norms() {
    let sliver =
        distdist::Polygon::new([[3.000000000001, 1.0], [3.000000000002, -6e-90], [3.000000000002, 0.0]]).unwrap();
    for norm in [Norm::L1, Norm::LInf] {
        refused(sliver.distribution([48.0, 2.0, 0.0], norm), "too small or thin");
    }
}

#[test]
fn a_part_whose_weight_underflows_gives_no_nan() {
    let distance =
        Segment::new([0.0, 0.0, 0.0], [0.0, 38.0, 1.0]).unwrap().distribution([-2e23, 7.4e-323, 0.0], Norm::L2);
    assert_eq!(distance.unwrap().pdf(2e23), f64::INFINITY);
}
