//! What overlap means, and when it is found.

use distdist::{Ball, Disk, Distribution, Point, Polygon, Segment, Union, earth};

use crate::errors::part;

#[test]
fn overlap_counts_once_for_each_part() {
    let union = Union::new([1.0, 2.0].map(|radius| part(Disk::new([0.0; 2], radius)))).unwrap();
    assert!((union.distance_from([0.0; 2]).unwrap().cdf(1.0) - 2.0 / 5.0).abs() < 1e-15);
    assert_eq!(union.overlap(), Some([0, 1]));
}

#[test]
fn round_parts_overlap_by_a_hair_but_not_by_touching() {
    for (gap, found) in [(-1e-6, Some([1, 2])), (0.0, None), (1e-6, None)] {
        let rounds = [([-20.0, 0.0], 1.0), ([0.0, 0.0], 2.0), ([3.0, 4.0], 3.0 - gap)];
        assert_eq!(Union::new(rounds.map(|(c, r)| part(Disk::new(c, r)))).unwrap().overlap(), found);
        assert_eq!(Union::new(rounds.map(|(c, r)| part(Ball::new(c, r)))).unwrap().overlap(), found);
    }
}

#[test]
fn other_parts_overlap_where_they_share_measure() {
    let overlap = |a, b| Union::new([a, b]).unwrap().overlap().is_some();
    let ring = |x: f64| [[x, x], [x + 1.0, x], [x + 1.0, x + 1.0], [x, x + 1.0]];
    let (square, zone) = (|x| part(Polygon::new(ring(x))), |x| part(earth::Polygon::new(ring(x))));
    assert!(overlap(square(0.0), square(0.0)) && overlap(square(0.0), square(0.999)));
    assert!(overlap(zone(0.0), zone(0.0)) && overlap(zone(0.0), zone(0.999)));
    assert!(!overlap(square(0.0), square(1.0)) && !overlap(zone(0.0), zone(1.0)));
    assert!(!overlap(square(0.0), part(Disk::new([0.5, 0.5, 1.0], 2.0))));
    assert!(!overlap(square(0.0), part(Disk::with_normal([0.5, 0.5], 0.3, [1.0, 0.0]))));
    let line = |a, b| part(Segment::new(a, b));
    assert!(overlap(line([0.0, 0.0], [2.0, 2.0]), line([1.0, 1.0], [3.0, 3.0])));
    assert!(!overlap(line([0.0, 0.0], [2.0, 2.0]), line([0.0, 2.0], [2.0, 0.0])));
}

#[test]
fn points_are_atoms_and_a_gap_has_its_near_end_as_quantile() {
    let parts =
        [part(Segment::new([1.0, 0.0], [2.0, 0.0])), part(Point::new([3.0, 4.0])), part(Point::new([9.0, 0.0]))];
    let distance = Union::weighted(parts, [2.0, 2.0, 0.0]).unwrap().distance_from([0.0; 2]).unwrap();
    assert_eq!([distance.min(), distance.max()], [1.0, 5.0]);
    assert_eq!([1.5, 4.999, 5.0].map(|d| distance.cdf(d)), [0.25, 0.5, 1.0]);
    assert!((distance.inverse_cdf(0.5) - 2.0).abs() < 1e-15);
    assert_eq!(distance.inverse_cdf(0.6), 5.0);
    assert!((distance.mean() - 3.25).abs() < 1e-14);
}
