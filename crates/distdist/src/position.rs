//! What counts as a point, and the checks that every coordinate passes.

use glam::DVec3;

use crate::Error;

/// The largest coordinate or length accepted. With [`MIN_SIZE`], it keeps the powers in closed forms within range.
pub(crate) const MAX_COORDINATE: f64 = 1e30;
/// The smallest radius or length accepted.
pub(crate) const MIN_SIZE: f64 = 1e-30;

/// A point or direction: an array or `nalgebra` point or vector of two or three numbers. A missing third one is zero.
///
/// The `nalgebra` types need the feature of that name, which is on by default.
pub trait Position {
    /// The three coordinates.
    fn to_xyz(&self) -> [f64; 3];
}

impl Position for [f64; 2] {
    fn to_xyz(&self) -> [f64; 3] {
        [self[0], self[1], 0.0]
    }
}

impl Position for [f64; 3] {
    fn to_xyz(&self) -> [f64; 3] {
        *self
    }
}

#[cfg(feature = "nalgebra")]
mod from_nalgebra {
    use nalgebra::{Point2, Point3, Vector2, Vector3};

    use super::Position;

    impl Position for Point2<f64> {
        fn to_xyz(&self) -> [f64; 3] {
            self.coords.to_xyz()
        }
    }

    impl Position for Point3<f64> {
        fn to_xyz(&self) -> [f64; 3] {
            self.coords.to_xyz()
        }
    }

    impl Position for Vector2<f64> {
        fn to_xyz(&self) -> [f64; 3] {
            [self.x, self.y, 0.0]
        }
    }

    impl Position for Vector3<f64> {
        fn to_xyz(&self) -> [f64; 3] {
            [self.x, self.y, self.z]
        }
    }

    #[test]
    fn points_and_vectors_are_positions() {
        assert_eq!([Point2::new(1.0, 2.0).to_xyz(), Vector2::new(1.0, 2.0).to_xyz()], [[1.0, 2.0, 0.0]; 2]);
        assert_eq!([Point3::new(1.0, 2.0, 3.0).to_xyz(), Vector3::new(1.0, 2.0, 3.0).to_xyz()], [[1.0, 2.0, 3.0]; 2]);
    }
}

impl<P: Position + ?Sized> Position for &P {
    fn to_xyz(&self) -> [f64; 3] {
        (**self).to_xyz()
    }
}

/// The coordinates of a point, if all are finite and within range. `what` names it in the error.
pub(crate) fn checked(point: impl Position, what: impl std::fmt::Display) -> Result<DVec3, Error> {
    let xyz = point.to_xyz();
    match xyz.into_iter().find(|value| value.is_nan() || value.abs() > MAX_COORDINATE) {
        Some(value) => Err(Error::value(format!("a coordinate of {what}"), value, "finite and within ±1e30")),
        None => Ok(xyz.into()),
    }
}

/// As [`checked`] for each of a list's points, which errors call `noun` and a number.
pub(crate) fn all_checked(points: impl IntoIterator<Item: Position>, noun: &str) -> Result<Vec<DVec3>, Error> {
    points.into_iter().enumerate().map(|(i, point)| checked(point, format_args!("{noun} {i}"))).collect()
}

/// A radius or length, if it is positive and within range.
pub(crate) fn checked_size(size: f64, what: &str) -> Result<f64, Error> {
    match (MIN_SIZE..=MAX_COORDINATE).contains(&size) {
        true => Ok(size),
        false => Err(Error::value(what, size, "positive, from 1e-30 to 1e30")),
    }
}
