//! Values known by hand, at the places where formulas degenerate.

use std::f64::consts::{FRAC_PI_2, PI};

use distdist::{Ball, Disk, Distribution, MonteCarlo, Norm, Segment, Shape, earth, seeded_rng};

use crate::errors::part;

#[track_caller]
fn close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-11 * want.abs().max(1e-3), "{got} is not {want}");
}

#[test]
fn moments() {
    let from_rim = Disk::new([0.0; 2], 1.0).unwrap().distance_from([1.0, 0.0]).unwrap();
    close(from_rim.mean(), 32.0 / (9.0 * PI));
    close(from_rim.variance(), 1.5 - (32.0 / (9.0 * PI)).powi(2));
    // Newton's theorem: from outside, a ball attracts as its centre does.
    close(Ball::new([0.0; 3], 1.0).unwrap().distance_from([1.0, 2.0, 2.0]).unwrap().expect(f64::recip), 1.0 / 3.0);
    let beside = Segment::new([-2.0, 1.0], [2.0, 1.0]).unwrap().distance_from([0.0; 2]).unwrap();
    close(beside.expect(f64::recip), 2_f64.asinh() / 2.0);
    assert_eq!(beside.pdf(1.0), f64::INFINITY);
}

#[test]
fn extreme_scales() {
    for size in [1e-29, 1e29] {
        let (disk, ball) = (Disk::new([0.0; 2], size).unwrap(), Ball::new([0.0; 2], size).unwrap());
        close(disk.distance_from([size, 0.0]).unwrap().cdf(size), 2.0 / 3.0 - 0.75_f64.sqrt() / PI);
        close(ball.distance_from([size, 0.0]).unwrap().cdf(size), 5.0 / 16.0);
    }
}

/// A shape smaller than the rounding of its distance is a step.
#[test]
fn a_speck() {
    let corners = [[0.0; 3], [1e-20, 0.0, 0.0], [0.0, 1e-20, 0.0], [0.0, 0.0, 1e-20]];
    let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
    let specks = [
        part(Disk::new([0.0; 3], 1e-20)),
        part(Ball::new([0.0; 3], 1e-20)),
        part(Segment::new(corners[1], corners[2])),
        part(distdist::Solid::new(corners, faces)),
        part(distdist::Surface::new(corners, faces)),
    ];
    for speck in specks {
        let distance = speck.distribution([2e20, 3e20, 6e20], Norm::L2).unwrap();
        assert_eq!([distance.cdf(6.9999e20), distance.cdf(7.0001e20)], [0.0, 1.0], "{speck:?}");
        [distance.min(), distance.mean(), distance.inverse_cdf(0.5)].into_iter().for_each(|d| close(d, 7e20));
    }
}

#[test]
fn the_papers_axes() {
    assert_eq!(earth::to_cartesian(0.0, 0.0, 0.0), [6371.0, 0.0, 0.0]);
    assert_eq!(earth::to_cartesian(90.0, 0.0, 71.0), [0.0, 6300.0, 0.0]);
    assert_eq!(earth::to_cartesian(12.0, -90.0, 1.0), [0.0, 0.0, -6370.0]);
    let back = earth::to_geographic(earth::to_cartesian(200.0, -33.0, 15.0));
    back.into_iter().zip([-160.0, -33.0, 15.0]).for_each(|(got, want)| close(got, want));
}

#[test]
fn the_equator_is_all_at_one_distance_from_a_pole() {
    let equator = earth::Trace::new([[0.0, 0.0], [100.0, 0.0], [-170.0, 0.0]]).unwrap();
    let (distance, quarter) = (equator.distance_from([30.0, 90.0]).unwrap(), FRAC_PI_2 * 6371.0);
    [distance.min(), distance.max(), distance.mean()].into_iter().for_each(|d| close(d, quarter));
    assert_eq!([distance.cdf(quarter - 1e-6), distance.cdf(quarter + 1e-6)], [0.0, 1.0]);
}

#[test]
fn the_whole_earth() {
    let sphere = part(earth::Circle::new([10.0, 20.0], PI * 6371.0));
    for site in [[10.0, 20.0, 0.0], [-170.0, -20.0, 0.0], [77.0, -5.0, 0.0]] {
        close(sphere.distribution(site, Norm::L2).unwrap().cdf(6371.0 * PI / 3.0), 0.25);
        // Archimedes: the area within a chord d is πd².
        let chords = earth::AtDepth::new(sphere.clone(), 0.0).unwrap().distance_from(site).unwrap();
        close(chords.cdf(3000.0), (3000.0_f64 / 12742.0).powi(2));
    }
    let from_centre = earth::AtDepth::new(sphere, 71.0).unwrap().distance_from([0.0, 0.0, 6371.0]).unwrap();
    assert_eq!([from_centre.min(), from_centre.max()], [6300.0; 2]);
}

#[test]
fn monte_carlo_stays_within_its_band() {
    let disk = Disk::new([0.0; 2], 1.0).unwrap();
    for (seed, norm) in (0..30).zip([Norm::L2, Norm::L1, Norm::LInf].into_iter().cycle()) {
        let estimate = MonteCarlo::new(|[x, y, _]| x.hypot(y) < 1.0, [-1.0; 2], [1.0; 2], 10_000, seed).unwrap();
        assert!(estimate.dimension() == 2 && (estimate.measure() - PI).abs() < 0.07);
        let [exact, estimated] =
            [&disk as &dyn Shape, &estimate].map(|s| s.distribution([0.4, 0.3, 0.0], norm).unwrap());
        let gaps = (0..250).map(|i| 0.01 * f64::from(i)).map(|d| (exact.cdf(d) - estimated.cdf(d)).abs());
        assert!(gaps.fold(0.0, f64::max) < estimate.confidence_band(0.999), "seed {seed}");
        // √(ln 40 / 20,000) + 0.005
        assert!((estimate.confidence_band(0.95) - 0.018_581).abs() < 1e-6);
    }
}

#[test]
fn a_seed_repeats_its_draws() {
    let draw = |seed| Ball::new([0.0; 3], 1.0).unwrap().sample(&mut seeded_rng(seed));
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}
