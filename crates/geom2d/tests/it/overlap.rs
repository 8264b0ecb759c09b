//! The fast path against the paper's algorithms.

use geom2d::reference::{disk_intersection_area, segment_sphere_intersections, survey, triangulated_area};
use geom2d::{DiskOverlap, Location, Polygon, segment_circle_intersections};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::{build, lattice_point, lattice_rings, seeded, star};

fn batches(overlap: &DiskOverlap, radii: &[f64]) -> [Vec<f64>; 3] {
    [DiskOverlap::area_inside_into, DiskOverlap::area_outside_into, DiskOverlap::arc_length_into].map(|method| {
        let mut values = vec![0.0; radii.len()];
        method(overlap, radii, &mut values);
        values
    })
}

fn assert_matches_the_paper(polygon: &Polygon, center: [f64; 2], radii: &[f64]) {
    let (overlap, triangles) = (polygon.disk_overlap(center).unwrap(), polygon.triangles());
    let [inside, outside, _] = batches(&overlap, radii);
    for (i, &radius) in radii.iter().enumerate() {
        let want = disk_intersection_area(polygon, center, radius);
        let complements = [outside[i], overlap.area_outside(radius)].map(|area| polygon.area() - area);
        let areas = [inside[i], overlap.area_inside(radius), triangulated_area(&triangles, center, radius)];
        assert!(areas.iter().chain(&complements).all(|got| (got - want).abs() < 1e-11), "{areas:?} {want} at {radius}");
    }
    let survey = survey(polygon, center);
    let nearest = if survey.crossing_number % 2 == 1 { 0.0 } else { survey.min_distance };
    assert_eq!(overlap.nearest() == 0.0, polygon.locate(center) != Location::Outside);
    for (got, want) in [
        (overlap.nearest(), nearest),
        (polygon.nearest_distance(center), nearest),
        (overlap.farthest(), survey.max_distance),
        (polygon.farthest_distance(center), survey.max_distance),
        (polygon.area(), survey.area),
    ] {
        assert!((got - want).abs() < 1e-11, "{got} is not {want}");
    }
}

fn point() -> impl Strategy<Value = [f64; 2]> {
    [-12.0..12.0, -12.0..12.0]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn stars_match_at_random_radii_and_every_contact(polygon in star(), center in point(), radii in vec(0.0..25.0, 0..99)) {
        let contacts = polygon.disk_overlap(center).unwrap().contacts().to_vec();
        assert_matches_the_paper(&polygon, center, &[radii, contacts].concat());
    }

    #[test]
    fn a_centre_within_rounding_of_an_edge_is_on_the_right_side(polygon in star(), t in 0.0..1.0) {
        for [a, b] in polygon.edges().take(5) {
            assert_matches_the_paper(&polygon, [0, 1].map(|i| a[i] + t * (b[i] - a[i])), &[1e-9, 1.0, 5.0]);
        }
    }

    #[test]
    fn arc_length_is_the_slope_of_area(polygon in star(), center in point(), radii in vec(0.1..20.0, 60)) {
        let overlap = polygon.disk_overlap(center).unwrap();
        let area = |radius| disk_intersection_area(&polygon, center, radius);
        let smooth = |radius: f64| overlap.contacts().iter().all(|contact| (contact - radius).abs() > 0.01);
        for (&radius, &length) in radii.iter().zip(&batches(&overlap, &radii)[2]).filter(|(radius, _)| smooth(**radius)) {
            prop_assert!((length - (area(radius + 1e-6) - area(radius - 1e-6)) / 2e-6).abs() < 1e-5);
            prop_assert!((length - overlap.arc_length(radius)).abs() < 1e-11);
        }
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits(polygon in star(), center in point(), radii in vec(0.0..25.0, 150)) {
        let answers = || {
            let overlap = polygon.disk_overlap(center).unwrap();
            (batches(&overlap, &radii), batches(&overlap, &radii[..5]))
        };
        let best = answers();
        vmath::for_each_level(|level| assert!(answers() == best, "{level}"));
    }

    #[test]
    fn four_squares_add_up_and_lie_between_disks(polygon in star(), center in point(), half in 0.0..15.0) {
        let quarters = [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]].map(|to: [f64; 2]| [0, 1].map(|i| center[i] + half * to[i]));
        let area = polygon.area_in_square(center, half);
        prop_assert!((quarters.iter().map(|&at| polygon.area_in_square(at, 0.5 * half)).sum::<f64>() - area).abs() < 1e-11);
        let [inner, outer] = [half, half * 2_f64.sqrt()].map(|radius| disk_intersection_area(&polygon, center, radius));
        prop_assert!(inner - 1e-11 <= area && area <= outer + 1e-11);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// Centres fall on vertices and edges, and circles pass through vertices and touch edges.
    #[test]
    fn lattice_polygons_match(rings in lattice_rings(), center in lattice_point()) {
        if let Ok(polygon) = build(&rings) {
            assert_matches_the_paper(&polygon, center, &Vec::from_iter((0..60).map(|square| f64::from(square).sqrt())));
        }
    }

    #[test]
    fn segments_meet_circles_as_in_algorithm_1(a in point(), b in point(), center in point(), radius in 0.0..15.0) {
        let (got, want) = (segment_circle_intersections(a, b, center, radius), segment_sphere_intersections(a, b, center, radius));
        prop_assert_eq!(got.len(), want.len());
        prop_assert!(got.concat().iter().zip(want.concat()).all(|(got, want)| (got - want).abs() < 1e-9));
    }
}

#[test]
fn ends_and_tangents_are_met_once() {
    let meet = |a, b| segment_circle_intersections(a, b, [0.0, 0.0], 5.0);
    assert_eq!(meet([-3.0, 5.0], [9.0, 5.0]), [[0.0, 5.0]]);
    assert_eq!(meet([3.0, 4.0], [-3.0, 4.0]), [[3.0, 4.0], [-3.0, 4.0]]);
    assert_eq!(meet([3.0, 4.0], [-9.0, 4.0]), [[3.0, 4.0], [-3.0, 4.0]]);
    assert_eq!(meet([9.0, 4.0], [3.0, 4.0]), [[3.0, 4.0]]);
    assert_eq!(meet([3.0, 4.0], [3.0, 4.0]), [[3.0, 4.0]]);
    assert!(meet([1.0, 1.0], [2.0, 2.0]).is_empty());
}

#[test]
fn odd_radii_and_centres_have_plain_answers() {
    let triangle = Polygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]).unwrap();
    let mut areas = [9.0; 5];
    triangle.disk_overlap([1.0, 1.0]).unwrap().area_inside_into(&[-1.0, 1e-300, f64::INFINITY, f64::NAN], &mut areas);
    assert_eq!(format!("{areas:?}"), "[0.0, 0.0, 8.0, NaN, NaN]");
    assert!(triangle.disk_overlap([f64::NAN, 0.0]).is_err());
    assert_eq!(
        [-1.0, 1.0, 3.0, f64::INFINITY].map(|half| triangle.area_in_square([0.0, 0.0], half)),
        [0.0, 1.0, 7.0, 8.0]
    );
}
