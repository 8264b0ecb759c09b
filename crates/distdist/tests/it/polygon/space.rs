//! Polygons that are not horizontal.

use distdist::{Distribution, Error, Norm, Polygon, Shape};

#[test]
fn a_tilted_square_with_a_hole_is_seen_from_above_its_centre() {
    // The axes (2, 1, 2)/3 and (−2, 2, 1)/3 have the normal (−1, −2, 2)/3.
    let square = |half: f64| {
        [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
            .map(|[u, v]| [2.0 * (u - v), u + 2.0 * v, 2.0 * u + v].map(|x| x * half))
    };
    let polygon = Polygon::with_holes(square(2.0), [square(0.5)]).unwrap();
    assert!((polygon.area() - 135.0).abs() < 1e-12);
    let distance = polygon.distance_from([-1.0, -2.0, 2.0]).unwrap();
    assert!((distance.min() - 1.5_f64.hypot(3.0)).abs() < 1e-14 && (distance.max() - 9.0).abs() < 1e-14);
    assert!((distance.cdf(5.0) - (16.0 * std::f64::consts::PI - 9.0) / 135.0).abs() < 1e-14);
    assert!(matches!(polygon.distribution([0.0; 3], Norm::L1), Err(Error::UnsupportedNorm { .. })));
}

#[test]
fn a_vertex_off_the_plane_is_named_with_its_distance() {
    let outer = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0], [0.0, 4.0, 0.0]];
    let error = Polygon::with_holes(outer, [[[1.0, 1.0, 0.0], [2.0, 1.0, 0.25], [2.0, 2.0, 0.0]]]).unwrap_err();
    assert!(error.to_string().starts_with("vertex 1 of ring 1 is 2.500e-1 off the plane"), "{error}");
}

#[test]
fn tilted_faults_are_told_apart() {
    let refusal = |ring: &[[f64; 3]]| Polygon::new(ring).unwrap_err().to_string();
    assert!(refusal(&[[0.0, 0.0, 0.0], [1.0, 1.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 0.0]]).contains("crosses itself"));
    assert!(refusal(&[[0.1, 0.2, 0.3], [0.2, 0.4, 0.6], [0.3, 0.6, 0.9]]).contains("zero area"));
    assert!(refusal(&[]).contains("zero area"));
    assert!(refusal(&[[0.0; 3], [1.0, f64::NAN, 0.0], [1.0; 3]]).contains("vertex 1 of ring 0"));
}
