//! Points of the Earth as unit vectors. The reference shares no geometry with the engine, so it has its own.

pub(crate) const RADIUS_KM: f64 = 6371.0;

pub(crate) type Vector = [f64; 3];

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// `a` times `p` plus `b` times `q`.
pub(crate) fn mix(p: f64, a: Vector, q: f64, b: Vector) -> Vector {
    [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]]
}

pub(crate) fn unit(a: Vector) -> Vector {
    mix(1.0 / dot(a, a).sqrt(), a, 0.0, a)
}

pub(crate) fn chord_km(a: Vector, b: Vector) -> f64 {
    let gap = mix(1.0, a, -1.0, b);
    RADIUS_KM * dot(gap, gap).sqrt()
}

pub(crate) fn from_degrees([lon, lat]: [f64; 2]) -> Vector {
    let (lon, lat) = (lon.to_radians(), lat.to_radians());
    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
}

pub(crate) fn to_degrees([x, y, z]: Vector) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}

pub(crate) fn north_and_east(at: Vector) -> [Vector; 2] {
    let east = unit([-at[1], at[0], 0.0]);
    [cross(at, east), east]
}

pub(crate) fn azimuth(from: Vector, to: Vector) -> f64 {
    let ([north, east], step) = (north_and_east(from), mix(1.0, to, -1.0, from));
    dot(step, east).atan2(dot(step, north))
}

/// The point at a distance and azimuth from another.
pub(crate) fn travel(from: Vector, distance_km: f64, azimuth: f64) -> Vector {
    let ([north, east], arc) = (north_and_east(from), distance_km / RADIUS_KM);
    mix(arc.cos(), from, arc.sin(), mix(azimuth.cos(), north, azimuth.sin(), east))
}

/// The area of a triangle, by Van Oosterom and Strackee's formula.
pub(crate) fn area_km2([a, b, c]: [Vector; 3]) -> f64 {
    let volume = dot(a, cross(mix(1.0, b, -1.0, a), mix(1.0, c, -1.0, a))).abs();
    2.0 * RADIUS_KM * RADIUS_KM * (volume / (1.0 + dot(a, b) + dot(b, c) + dot(c, a))).atan()
}
