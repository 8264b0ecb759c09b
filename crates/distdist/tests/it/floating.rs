//! Floating ruptures and fault planes, where they degenerate. Expected values are worked by hand.

use std::f64::consts::PI;

use distdist::{Ball, Distance, Distribution, FloatingRupture, Metric, Norm, Polygon, Shape, Union, earth};

use crate::errors::{part, refused};
use crate::laws::random::{EARTH_KM, cartesian};

/// 30 long, so that a fault dips towards +x.
const NORTH: [[f64; 2]; 2] = [[0.0, 0.0], [0.0, 30.0]];
const KM_PER_DEGREE: f64 = EARTH_KM * PI / 180.0;

fn distance(dip_deg: f64, rupture: [f64; 2], metric: Metric, site: [f64; 3]) -> Distance {
    FloatingRupture::new(NORTH, dip_deg, 12.0, rupture, metric).unwrap().distance_from(site).unwrap()
}

#[track_caller]
fn close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-11 * want.abs(), "{got} is not {want}");
}

#[test]
fn an_atom_has_its_share_of_every_query() {
    // Half of the ruptures cover the site, and the others end up to 5 from it.
    let on_trace = distance(90.0, [10.0, 12.0], Metric::Rrup, [0.0, 15.0, 0.0]);
    assert_eq!([on_trace.cdf(0.0), on_trace.sf(0.0), on_trace.pdf(0.0)], [0.5, 0.5, f64::INFINITY]);
    assert_eq!([0.1, 0.5].map(|p| on_trace.inverse_cdf(p)), [0.0; 2]);
    close(on_trace.inverse_cdf(0.8), 3.0);
    close(on_trace.mean(), 1.25);
    close(on_trace.variance(), 25.0 / 6.0 - 1.25 * 1.25);
    let mut bins = [0.0; 2];
    on_trace.bins_into(&[0.0, 1.0, 9.0], &mut bins);
    close(bins[0], 0.6);

    // The plane is 10 sin 30° from the site, whose foot is 5√3 down dip. Starts from 5√3 − 6 to 6 cover that.
    let above = distance(30.0, [10.0, 6.0], Metric::Rrup, [10.0, 15.0, 0.0]);
    assert_eq!([above.min(), above.cdf(5_f64.next_down()), above.pdf(5.0)], [5.0, 0.0, f64::INFINITY]);
    close(above.cdf(5.0), 0.5 * (12.0 - 75_f64.sqrt()) / 6.0);

    // Beyond the end of a rupture that is as long as the fault, the atom is at a corner.
    let beyond = distance(90.0, [30.0, 4.0], Metric::Rrup, [3.0, 34.0, -6.0]);
    assert_eq!([beyond.min(), beyond.cdf(5.0)], [5.0, 0.5]);
}

#[test]
fn a_site_on_the_fault_to_within_rounding_is_on_it() {
    let top = [[0.1, 0.2], [3.1, 4.2]];
    for (site, share) in [([1.6, 2.2], 2.0 / 3.0), ([0.7, 1.0], 1.0 / 3.0)] {
        let rupture = FloatingRupture::new(top, 90.0, 3.0, [2.0, 1.0], Metric::Rjb).unwrap();
        close(rupture.distance_from(site).unwrap().cdf(0.0), share);
    }
    let whole = FloatingRupture::new(top, 37.0, 3.0, [5.0, 3.0], Metric::Rrup).unwrap();
    assert_eq!(top.map(|end| whole.distance_from(end).unwrap().max()), [0.0; 2]);
    close(distance(45.0, [10.0, 6.0], Metric::Rrup, [1.0, 15.0, -1.0]).cdf(0.0), 0.5 * 2_f64.sqrt() / 6.0);
}

#[test]
fn rjb_is_zero_above_the_rupture_whatever_the_height() {
    // From above, the fault is 6 wide and the rupture 2. A quarter of the starts down dip cover x = 1.
    for z in [0.0, 7.0, -1e20] {
        close(distance(60.0, [10.0, 4.0], Metric::Rjb, [1.0, 15.0, z]).cdf(0.0), 0.5 * 0.25);
    }
    assert_eq!(distance(60.0, [10.0, 4.0], Metric::Rjb, [-1.0, 15.0, 0.0]).min(), 1.0);
}

#[test]
fn a_rupture_that_fills_the_fault_has_one_distance() {
    for (metric, want) in [(Metric::Rrup, 13.0), (Metric::Rjb, 5.0)] {
        for rupture in [[30.0, 12.0], [30.000_01, 12.000_01]] {
            let whole = distance(90.0, rupture, metric, [3.0, -4.0, 12.0]);
            assert_eq!([whole.min(), whole.max(), whole.mean(), whole.inverse_cdf(0.3)], [want; 4]);
            assert_eq!([whole.cdf(want.next_down()), whole.cdf(want), whole.variance()], [0.0, 1.0, 0.0]);
        }
    }
}

#[test]
fn a_rupture_of_no_size_is_a_point_of_the_fault() {
    let (x, z) = (6.0, -108_f64.sqrt());
    let fault = Polygon::new([[0.0; 3], [0.0, 30.0, 0.0], [x, 30.0, z], [x, 0.0, z]]).unwrap();
    for site in [[4.0, 9.0, 0.0], [-4.0, 39.0, 2.0]] {
        let (got, want) = (distance(60.0, [0.0; 2], Metric::Rrup, site), fault.distance_from(site).unwrap());
        assert_eq!(got.cdf(got.min()), 0.0);
        [0.1, 0.5, 0.9].into_iter().for_each(|p| close(got.cdf(want.inverse_cdf(p)), p));
    }
}

#[test]
fn on_the_earth_a_fault_dips_to_the_right_of_a_straight_top_edge() {
    // Eastwards along the equator and over the date line, so it dips to the south.
    let (top, trace_km) = ([[179.8, 0.0, 2.0], [-179.8, 0.0, 2.0]], 0.4 * KM_PER_DEGREE);
    let from = |metric, rupture, site: [f64; 3]| {
        earth::FloatingRupture::new(top, 60.0, 12.0, rupture, metric).unwrap().distance_from(site).unwrap()
    };
    let whole = from(Metric::Rrup, [trace_km, 12.0], [180.0, 0.0, 0.0]);
    close(whole.max(), EARTH_KM - (EARTH_KM - 2.0) * 0.2_f64.to_radians().cos());
    assert_eq!(whole.min(), whole.max());
    for km in [1.0, 500.0, 9000.0] {
        close(from(Metric::Rjb, [trace_km, 12.0], [180.0, km / KM_PER_DEGREE, 0.0]).max(), km);
        close(from(Metric::Rjb, [trace_km, 12.0], [-179.8 + km / KM_PER_DEGREE, 0.0, 0.0]).max(), km);
        close(from(Metric::Rjb, [trace_km, 12.0], [180.0, -(km + 6.0) / KM_PER_DEGREE, 0.0]).max(), km);
    }
    close(from(Metric::Rjb, [trace_km, 4.0], [180.0, -1.0 / KM_PER_DEGREE, 3.0]).cdf(0.0), 0.25);
    assert!(from(Metric::Rjb, [9.0, 4.0], [0.0; 3]).min() > 19_980.0);

    let top = [[13.2, 42.5, 0.0], [13.2, 42.7, 0.0]];
    let vertical = earth::FloatingRupture::new(top, 90.0, 12.0, [0.2 * KM_PER_DEGREE, 4.0], Metric::Rjb).unwrap();
    assert_eq!([42.5, 42.53, 42.7].map(|lat| vertical.distance_from([13.2, lat]).unwrap().cdf(0.0)), [1.0; 3]);
}

#[test]
fn bad_faults_and_ruptures_are_refused() {
    let new = |top: [[f64; 2]; 2], dip, width, rupture| FloatingRupture::new(top, dip, width, rupture, Metric::Rjb);
    refused(new(NORTH, 90.0, 12.0, [30.001, 1.0]), "the rupture's length is 30.001, but the fault's is only 30.0");
    refused(new(NORTH, 90.0, 12.0, [1.0, 13.0]), "the rupture's width is 13.0, but the fault's is only 12.0");
    refused(new([[1.0; 2]; 2], 90.0, 12.0, [0.0; 2]), "the length of the fault's top edge is 0.0");
    refused(new(NORTH, 91.0, 12.0, [1.0; 2]), "exchange the ends");
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        refused(new(NORTH, bad, 12.0, [1.0; 2]), "the dip is");
        refused(new(NORTH, 90.0, bad, [1.0; 2]), "the fault's width is");
        refused(new(NORTH, 90.0, 12.0, [bad, 1.0]), "the rupture's length is");
    }
    refused(FloatingRupture::new([[0.0; 3], [1.0; 3]], 9.0, 1.0, [0.0; 2], Metric::Rrup), "must be horizontal");
    refused(new(NORTH, 90.0, 12.0, [1.0; 2]).unwrap().distribution([0.0; 3], Norm::L1), "l1 norm");

    let on_earth = |end, width| earth::FloatingRupture::new([[0.0; 3], end], 45.0, width, [0.0; 2], Metric::Rrup);
    refused(on_earth([1.0, 0.0, 2.0], 9.0), "must be horizontal");
    refused(on_earth([360.0, 0.0, 0.0], 9.0), "the length of the fault's top edge is 0.0");
    refused(on_earth([180.0, 0.0, 0.0], 9.0), "the fault's length is");
    refused(on_earth([1.0, 0.0, 0.0], 12_000.0), "the fault's width is");
    refused(on_earth([0.0, 91.0, 0.0], 9.0), "the latitude of the top edge's end");
    refused(earth::AtDepth::new(part(on_earth([1.0, 0.0, 0.0], 9.0)), 5.0), "on the Earth's surface");
    refused(earth::Embedded::new(part(new(NORTH, 90.0, 12.0, [1.0; 2]))), "cannot be embedded");
}

#[test]
fn a_union_mixes_sizes_of_rupture_but_not_metrics() {
    let rupture = |length, metric| part(FloatingRupture::new(NORTH, 90.0, 12.0, [length, 12.0], metric));
    let sizes = Union::weighted([rupture(10.0, Metric::Rjb), rupture(30.0, Metric::Rjb)], [3.0, 1.0]).unwrap();
    close(sizes.distance_from([4.0, 15.0]).unwrap().cdf(4.0), 0.625);
    assert_eq!((sizes.metric(), sizes.overlap()), (Some(Metric::Rjb), None));
    refused(Union::new([rupture(10.0, Metric::Rjb), rupture(10.0, Metric::Rrup)]), "distance as Rjb");
    refused(Union::weighted([part(Ball::new([0.0; 3], 1.0)), rupture(10.0, Metric::Rjb)], [1.0; 2]), "as Rjb");
}

#[test]
fn a_fault_plane_is_within_metres_of_its_corners() {
    let corners = [[13.2, 42.5, 1.0], [13.5, 42.3, 1.0], [13.41, 42.23, 14.0], [13.11, 42.43, 14.0]];
    let [a, b, c, d] = corners.map(cartesian);
    refused(Polygon::new([a, b, c, d].map(<[f64; 3]>::from)), "off the plane");
    // Every corner is half the gap between the diagonals from the plane midway between them.
    let normal = (c - a).cross(&(d - b));
    let warp_km = 0.5 * (b - a).dot(&normal).abs() / normal.norm();
    assert!(0.001 < warp_km && warp_km < 0.01);
    let plane = earth::fault_plane(corners).unwrap();
    close(plane.measure(), 0.5 * normal.norm());
    for corner in corners {
        assert!((plane.distance_from(corner).unwrap().min() - warp_km).abs() < 1e-9);
    }

    let [first, second, third, fourth] = corners;
    refused(earth::fault_plane([first, second, third, [13.11, 42.43, 17.0]]), "off the plane");
    refused(earth::fault_plane([first, second, fourth, third]), "crosses itself");
    refused(earth::fault_plane([first; 4]), "ring 0");
    refused(earth::fault_plane([first, second, third, [0.0, 95.0, 0.0]]), "the latitude of corner 3");
}
