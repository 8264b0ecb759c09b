//! Independent formulae and checks for tests.

use distdist::earth::RADIUS_KM;

/// The distance in km and the initial azimuth from one position to another, by the navigator's formulae.
pub(crate) fn course(from: [f64; 2], to: [f64; 2]) -> (f64, f64) {
    let (lon, lat, other) = ((to[0] - from[0]).to_radians(), from[1].to_radians(), to[1].to_radians());
    let haversine = (0.5 * (other - lat)).sin().powi(2) + lat.cos() * other.cos() * (0.5 * lon).sin().powi(2);
    let north = lat.cos() * other.sin() - lat.sin() * other.cos() * lon.cos();
    (2.0 * RADIUS_KM * haversine.sqrt().asin(), (lon.sin() * other.cos()).atan2(north))
}

#[track_caller]
pub(crate) fn assert_near(ours: f64, expected: f64, slack: f64) {
    assert!((ours - expected).abs() <= slack, "{ours} is not within {slack} of {expected}");
}
