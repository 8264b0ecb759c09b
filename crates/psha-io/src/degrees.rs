//! Longitudes and latitudes as files give them.

use crate::Problem;

/// The position with its longitude from −180 to 180, or the likely reason that it is no position.
pub(crate) fn checked([lon, lat]: [f64; 2]) -> Result<[f64; 2], Problem> {
    let cause = if lon.abs() <= 180.0 && lat.abs() <= 90.0 {
        // Adding 0 turns −0 into 0.
        return Ok([lon + 0.0, lat + 0.0]);
    } else if lon.abs() <= 360.0 && lat.abs() <= 90.0 {
        // The rounding undoes the subtraction's, so that 350.1 is the same number as −9.9.
        return Ok([((lon - 360f64.copysign(lon)) * 1e11).round() / 1e11 + 0.0, lat + 0.0]);
    } else if lon.abs() <= 90.0 && lat.abs() <= 360.0 {
        "has a latitude beyond ±90: latitude and longitude look swapped (longitude comes first)"
    } else if lon.abs() <= 360.0 && lat.abs() <= 360.0 {
        "has a latitude beyond ±90"
    } else {
        "is not a longitude and latitude in degrees: projected coordinates must be converted to EPSG:4326 (WGS 84)"
    };
    Err(Problem::new(format!("({lon:?}, {lat:?}) {cause}")))
}

/// Rounds to five decimals, about a metre, as OpenQuake does with every position that it reads.
pub(crate) fn rounded(position: [f64; 2]) -> [f64; 2] {
    position.map(|degrees| (degrees * 1e5).round_ties_even() / 1e5 + 0.0)
}

pub(crate) fn unit_vector([lon, lat]: [f64; 2]) -> [f64; 3] {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (lon.to_radians().sin_cos(), lat.to_radians().sin_cos());
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
}

/// The longitude and latitude that a vector of any length points at.
pub(crate) fn position([x, y, z]: [f64; 3]) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}

pub(crate) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The angle in radians between two vectors of any length.
pub(crate) fn angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    let cross = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    dot(cross, cross).sqrt().atan2(dot(a, b))
}

/// The azimuth in radians at which the great circle leaves one position for another.
pub(crate) fn azimuth(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [north, east] = north_and_east(from).map(|axis| dot(axis, unit_vector(to)));
    east.atan2(north)
}

/// The position at the end of an arc that leaves `from` at an azimuth, both in radians.
pub(crate) fn moved(from: [f64; 2], azimuth: f64, arc: f64) -> [f64; 2] {
    let (up, [north, east]) = (unit_vector(from), north_and_east(from));
    position([0, 1, 2].map(|i| up[i] * arc.cos() + (north[i] * azimuth.cos() + east[i] * azimuth.sin()) * arc.sin()))
}

fn north_and_east([lon, lat]: [f64; 2]) -> [[f64; 3]; 2] {
    [unit_vector([lon, lat + 90.0]), unit_vector([lon + 90.0, 0.0])]
}
