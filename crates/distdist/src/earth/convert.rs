//! Between longitude, latitude and depth, and Cartesian coordinates about the Earth's centre.

use std::fmt::Display;

use glam::DVec3;

use crate::{Error, Position};

/// The radius of the sphere that stands for the Earth.
pub const RADIUS_KM: f64 = 6371.0;

/// Cartesian coordinates in km about the Earth's centre: x towards longitude 0, y towards 90° E and z towards the north.
///
/// Nothing is checked here, unlike in [`try_to_cartesian`].
pub fn to_cartesian(lon_deg: f64, lat_deg: f64, depth_km: f64) -> [f64; 3] {
    (unit_vector(lon_deg, lat_deg) * (RADIUS_KM - depth_km)).into()
}

/// The inverse of [`to_cartesian`]: longitude in [−180, 180], latitude, and depth in km.
pub fn to_geographic(point_km: impl Position) -> [f64; 3] {
    let [x, y, z] = point_km.to_xyz();
    let from_axis = x.hypot(y);
    [y.atan2(x).to_degrees(), z.atan2(from_axis).to_degrees(), RADIUS_KM - from_axis.hypot(z)]
}

/// Reduces the angle while it is in degrees, which is exact, so that −180 and 180 agree and the poles are on the axis.
pub(crate) fn sin_cos_deg(angle_deg: f64) -> (f64, f64) {
    let quarters = (angle_deg / 90.0 + 0.5).floor();
    let (sin, cos) = (angle_deg - 90.0 * quarters).to_radians().sin_cos();
    match (quarters as i64).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

pub(crate) fn unit_vector(lon_deg: f64, lat_deg: f64) -> DVec3 {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (sin_cos_deg(lon_deg), sin_cos_deg(lat_deg));
    DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
}

/// Longitude, latitude and depth, if they are in range. `what` names the point in the error.
pub(crate) fn checked(point: impl Position, what: impl Display) -> Result<[f64; 3], Error> {
    let [lon, lat, depth] = point.to_xyz();
    if !(-360.0..=360.0).contains(&lon) {
        Err(Error::value(format!("the longitude of {what}"), lon, "from -360 to 360 degrees"))
    } else if !(-90.0..=90.0).contains(&lat) {
        Err(Error::value(format!("the latitude of {what}"), lat, "from -90 to 90 degrees (longitude comes first)"))
    } else if !(-RADIUS_KM..=RADIUS_KM).contains(&depth) {
        Err(Error::value(format!("the depth of {what}"), depth, "from -6371 to 6371 km"))
    } else {
        Ok([lon, lat, depth])
    }
}

/// Longitude and latitude, if they are in range and the depth is zero, as distance along the sphere needs.
pub(crate) fn checked_on_surface(point: impl Position, what: impl Display) -> Result<[f64; 2], Error> {
    let [lon, lat, depth] = checked(point, &what)?;
    if depth != 0.0 {
        return Err(Error::value(format!("the depth of {what}"), depth, "0, since distance runs along the surface"));
    }
    Ok([lon, lat])
}

/// [`to_cartesian`] for longitude, latitude and depth that are checked first.
///
/// # Errors
/// If the longitude is beyond ±360°, the latitude beyond ±90° or the depth beyond ±6371 km.
pub fn try_to_cartesian(position: impl Position) -> Result<[f64; 3], Error> {
    checked(position, "the point").map(|[lon, lat, depth]| to_cartesian(lon, lat, depth))
}

/// The Cartesian vector that has the components `east_north_up` at a place: for example, the normal of a disk there.
pub fn direction(lon_deg: f64, lat_deg: f64, east_north_up: impl Position) -> [f64; 3] {
    let [east, north, up] = east_north_up.to_xyz();
    let vector = unit_vector(lon_deg + 90.0, 0.0) * east + unit_vector(lon_deg, lat_deg + 90.0) * north;
    (vector + unit_vector(lon_deg, lat_deg) * up).into()
}

/// The unit vector to `point` in the east, north and up axes of `site`. It keeps its digits when the two are close.
pub(super) fn seen_from(site: [f64; 2], point: [f64; 2]) -> DVec3 {
    let ((sin_site, cos_site), (_, cos_point)) = (sin_cos_deg(site[1]), sin_cos_deg(point[1]));
    let (sin_half, cos_half) = sin_cos_deg(0.5 * (point[0] - site[0]));
    let (sin_rise, cos_rise) = sin_cos_deg(point[1] - site[1]);
    let bend = 2.0 * cos_point * sin_half * sin_half;
    DVec3::new(2.0 * cos_point * sin_half * cos_half, sin_rise + sin_site * bend, cos_rise - cos_site * bend)
}

/// The angle in radians between two places.
pub(super) fn angle_between(site: [f64; 2], point: [f64; 2]) -> f64 {
    let seen = seen_from(site, point);
    seen.x.hypot(seen.y).atan2(seen.z)
}

/// The place on the surface in the direction of `vector`.
pub(super) fn on_surface(vector: impl Into<[f64; 3]>) -> [f64; 3] {
    let [lon, lat, _] = to_geographic(vector.into());
    [lon, lat, 0.0]
}
