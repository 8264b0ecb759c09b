//! Zones whose answers spherical geometry gives by hand, and zones that must be refused.

use std::f64::consts::{FRAC_PI_2, PI};

use distdist::earth::{Polygon, RADIUS_KM};
use distdist::{Distribution, Shape, seeded_rng};

const OCTANT: [[f64; 2]; 3] = [[0.0, 0.0], [90.0, 0.0], [0.0, 90.0]];

fn close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-13 * want.abs().max(1.0), "{got} is not {want}");
}

fn band() -> Vec<[f64; 2]> {
    let side = |lat| (-3..=3).map(move |i| [50.0 * f64::from(i), lat]);
    side(-10.0).chain(side(15.0).rev()).collect()
}

fn refusal(ring: &[[f64; 2]]) -> String {
    Polygon::new(ring).unwrap_err().to_string()
}

#[test]
fn an_octant_from_its_vertices_edges_and_their_antipodes() {
    let zone = Polygon::new(OCTANT).unwrap();
    close(zone.area_km2(), FRAC_PI_2 * RADIUS_KM * RADIUS_KM);
    for [lon, lat] in OCTANT {
        let (near, far) = (zone.distance_from([lon, lat]).unwrap(), zone.distance_from([lon - 180.0, -lat]).unwrap());
        assert_eq!(near.min(), 0.0);
        close(near.max(), FRAC_PI_2 * RADIUS_KM);
        close(far.min(), FRAC_PI_2 * RADIUS_KM);
        close(far.max(), PI * RADIUS_KM);
        for angle in [1e-9, 0.3, 1.5, FRAC_PI_2 - 1e-9] {
            close(near.cdf(angle * RADIUS_KM), 1.0 - angle.cos());
            close(near.pdf(angle * RADIUS_KM) * RADIUS_KM, angle.sin());
            close(far.sf((PI - angle) * RADIUS_KM), 1.0 - angle.cos());
        }
    }
    for site in [[45.0, 0.0], [0.0, 45.0], [90.0, 45.0]] {
        let distance = zone.distance_from(site).unwrap();
        assert_eq!(distance.min(), 0.0);
        close(distance.cdf(0.5 * RADIUS_KM), 2.0 * (1.0 - 0.5_f64.cos()));
    }
}

/// Every site is on a vertex, an edge, an edge's pole or the antipode of one of these, or near it.
#[test]
fn the_eight_octants_add_up_to_the_sphere_from_any_site() {
    let octant = |i: i32| {
        let lon = f64::from(i / 2 * 90 - 180);
        Polygon::new([[lon, 0.0], [lon + 90.0, 0.0], [0.0, f64::from(i % 2 * 180 - 90)]]).unwrap()
    };
    let octants: Vec<_> = (0..8).map(octant).collect();
    for lon in [0.0, 1e-13, 1e-7, 30.0, 45.0, 90.0, 180.0] {
        for lat in [0.0, -1e-14, 1e-7, 45.0, 90.0 - 1e-13, 90.0 - 1e-6, -90.0] {
            let distances: Vec<_> = octants.iter().map(|zone| zone.distance_from([lon, lat]).unwrap()).collect();
            for angle in [1e-12, 0.4, PI / 4.0, FRAC_PI_2 - 1e-9, FRAC_PI_2, FRAC_PI_2 + 1e-9, 2.5, PI - 1e-9] {
                let total: f64 = distances.iter().map(|distance| distance.cdf(angle * RADIUS_KM)).sum();
                assert!((total - 4.0 * (1.0 - angle.cos())).abs() < 1e-13, "{total} from {lon}, {lat} at {angle}");
            }
        }
    }
}

#[test]
fn a_ring_bounds_its_smaller_side_and_is_turned_to_have_it_on_the_left() {
    let zone = Polygon::new([[0.0, 0.0], [0.0, 90.0], [77.0, 90.0], [90.0, 0.0], [360.0, 0.0]]).unwrap();
    assert_eq!(zone.rings(), [OCTANT]);
    assert_eq!(zone.unit_rings(), [[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]]);
    assert!(zone.contains(30.0, 30.0) && zone.contains(0.0, 12.3) && zone.contains(-100.0, 90.0));
    assert!(!zone.contains(-150.0, -30.0) && !zone.contains(-1e-9, 30.0) && !zone.contains(f64::NAN, 0.0));
    let (center, radius) = zone.bounding_cap();
    assert!(center.iter().all(|x| x.acos() <= radius) && radius < 1.0);
}

#[test]
fn a_hole_is_taken_out_in_both_hemispheres() {
    let hole = [[10.0, 0.0], [100.0, -5.0], [60.0, 8.0]];
    let [whole, part] = [Polygon::new(band()), Polygon::new(hole)].map(Result::unwrap);
    let zone = Polygon::with_holes(band(), [hole]).unwrap();
    assert!(!zone.contains(60.0, 1.0) && zone.contains(-60.0, 1.0));
    for site in [[60.0, 1.0], [-120.0, -1.0], [-30.0, 40.0]] {
        for km in [100.0, 4000.0, 11_000.0, 19_900.0] {
            let share = |polygon: &Polygon| polygon.area_km2() / 1e8 * polygon.distance_from(site).unwrap().cdf(km);
            close(share(&zone), share(&whole) - share(&part));
        }
    }
}

#[test]
fn a_seam_to_the_pole_is_no_boundary() {
    let coast = [[-180.0, -70.0], [-60.0, -65.0], [60.0, -72.0], [180.0, -70.0]];
    let seam = [[180.0, -80.0], [180.0, -90.0], [-180.0, -90.0], [-180.0, -80.0]];
    let mut drawn = [coast, seam].concat();
    for _ in 0..drawn.len() {
        drawn.rotate_left(1);
        close(Polygon::new(&drawn).unwrap().area_km2(), Polygon::new(coast).unwrap().area_km2());
    }
}

#[test]
fn samples_follow_the_distribution_on_both_kinds_of_chart() {
    for ring in [band(), vec![[-60.0, -30.0], [60.0, -30.0], [0.0, 0.0], [10.0, 70.0]]] {
        let (zone, mut rng) = (Polygon::new(ring).unwrap(), seeded_rng(1));
        let samples: Vec<_> = (0..20_000).map(|_| zone.sample(&mut rng)).collect();
        assert!(samples.iter().all(|&[lon, lat, _]| zone.contains(lon, lat)));
        let from_pole = zone.distance_from([0.0, 90.0]).unwrap();
        for lat in [-20.0, -5.0, 10.0, 40.0] {
            let share = samples.iter().filter(|sample| sample[1] >= lat).count() as f64 / 20_000.0;
            assert!((share - from_pole.cdf((90.0 - lat).to_radians() * RADIUS_KM)).abs() < 0.012);
        }
    }
}

#[test]
fn faults_are_named_by_the_numbers_given() {
    assert_eq!(
        refusal(&[[179.0, 0.0], [179.0, 0.0], [-179.0, 2.0], [-179.0, 0.0], [179.0, 2.0]]),
        "ring 0 crosses itself: the edge from vertex 0 to vertex 2 meets the edge from vertex 3 to vertex 4"
    );
    let mut twisted = band();
    twisted.swap(6, 7);
    assert!(refusal(&twisted).ends_with("vertex 5 to vertex 6 meets the edge from vertex 7 to vertex 8"));
    assert!(refusal(&[[0.0, 0.0], [1.0, 91.0], [2.0, 0.0]]).starts_with("the latitude of vertex 1 of ring 0 is 91"));
    assert!(refusal(&[[0.0, 10.0], [180.0, -10.0], [90.0, 0.0]]).contains("0 to vertex 1 of ring 0 joins opposite"));
    assert!(refusal(&[[12.3, 1.0], [12.3, 2.0], [12.3, 7.0]]).contains("zero area"));
    assert!(refusal(&[]).contains("zero area"));
    assert!(refusal(&[[0.0, 0.0], [120.0, 0.0], [240.0, 0.0]]).contains("halves the Earth"));
    assert!(refusal(&[[0.0, 9.0], [90.0, -9.0], [180.0, 9.0], [270.0, -9.0]]).contains("halves the Earth"));
    let stray = Polygon::with_holes(OCTANT, [[[-100.0, 5.0], [-110.0, 5.0], [-105.0, 9.0]]]);
    assert!(stray.unwrap_err().to_string().starts_with("ring 1 is a hole, but"));
}
