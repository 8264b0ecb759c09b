//! Seeded numbers, outlines, sites and motions.

use std::f64::consts::{PI, TAU};

use distdist::{Coordinates, Norm, Rng, Shape, seeded_rng};
use nalgebra::{Matrix3, Rotation3, Vector3};

pub(crate) const EARTH_KM: f64 = 6371.0;

/// The paper's conversion, written apart from the library's.
pub(crate) fn cartesian([lon, lat, depth]: [f64; 3]) -> Vector3<f64> {
    let (lon, lat) = (lon.to_radians(), lat.to_radians());
    Vector3::new(lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()) * (EARTH_KM - depth)
}

pub(crate) fn place(direction: Vector3<f64>, depth: f64) -> [f64; 3] {
    [direction.y.atan2(direction.x).to_degrees(), direction.z.atan2(direction.xy().norm()).to_degrees(), depth]
}

/// The place that has the offset `[x, y]` in radians on an equidistant map about `center`.
pub(crate) fn about(center: [f64; 3], [x, y]: [f64; 2]) -> [f64; 3] {
    let up = cartesian(center).normalize();
    let east = cartesian([center[0] + 90.0, 0.0, 0.0]).normalize();
    let (angle, bearing) = (x.hypot(y), y.atan2(x));
    place(up * angle.cos() + (east * bearing.cos() + up.cross(&east) * bearing.sin()) * angle.sin(), 0.0)
}

/// A map that changes all distances by one factor.
pub(crate) enum Motion {
    Similarity { turn: Matrix3<f64>, shift: Vector3<f64>, scale: f64 },
    Earth(Matrix3<f64>),
    None,
}

impl Motion {
    pub(crate) fn apply(&self, point: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Similarity { turn, shift, scale } => ((turn * Vector3::from(point) + shift) * *scale).into(),
            Self::Earth(turn) => place(turn * cartesian(point), point[2]),
            Self::None => point,
        }
    }

    pub(crate) fn turn(&self, direction: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Similarity { turn, .. } | Self::Earth(turn) => (turn * Vector3::from(direction)).into(),
            Self::None => direction,
        }
    }

    pub(crate) fn scale(&self) -> f64 {
        if let Self::Similarity { scale, .. } = self { *scale } else { 1.0 }
    }
}

pub(crate) struct Random(pub(crate) Box<dyn Rng>);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Box::new(seeded_rng(seed)))
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u32() as f64 + 0.5) / 2_f64.powi(32)
    }

    pub(crate) fn decades(&mut self, low: f64, high: f64) -> f64 {
        10_f64.powf(self.between(low, high))
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub(crate) fn point(&mut self) -> [f64; 3] {
        [(); 3].map(|()| self.between(-1.0, 1.0))
    }

    /// Half of them are on the date line or at a pole.
    pub(crate) fn place(&mut self) -> [f64; 3] {
        let (lon, lat) = (self.between(-180.0, 180.0), self.between(-85.0, 85.0));
        [[180.0, lat, 0.0], [lon, 90_f64.copysign(lat), 0.0], [lon, lat, 0.0], [lon, lat, 0.0]][self.below(4)]
    }

    /// An anticlockwise ring of 5 to 12 vertices within 1 of the origin, which sees all of it and is 0.15 inside it.
    pub(crate) fn star(&mut self) -> Vec<[f64; 2]> {
        let count = 5 + self.below(8);
        let vertex = |i| {
            let (angle, radius) = (TAU * (i as f64 + self.between(0.0, 0.6)) / count as f64, self.between(0.3, 1.0));
            [radius * angle.cos(), radius * angle.sin()]
        };
        (0..count).map(vertex).collect()
    }

    pub(crate) fn rotation(&mut self) -> Matrix3<f64> {
        let [roll, pitch, yaw] = self.point().map(|x| PI * x);
        Rotation3::from_euler_angles(roll, pitch, yaw).into_inner()
    }

    pub(crate) fn similarity(&mut self) -> Motion {
        let shift = Vector3::from(self.point()) * 100.0;
        Motion::Similarity { turn: self.rotation(), shift, scale: self.decades(-9.0, 9.0) }
    }

    /// Quarter turns and reflections are all that the l1 and l∞ norms allow.
    pub(crate) fn similarity_of_squares(&mut self) -> Motion {
        let mut turn = Matrix3::from_diagonal(&self.point().map(f64::signum).into());
        turn.swap_rows(0, self.below(2));
        Motion::Similarity { turn, shift: Vector3::from(self.point()) * 100.0, scale: self.decades(-9.0, 9.0) }
    }

    pub(crate) fn turn_of_the_earth(&mut self) -> Motion {
        Motion::Earth(self.rotation())
    }

    /// By turns: on the shape, on a vertex, on an edge, near, far, and a hair from the origin or opposite the shape.
    pub(crate) fn site(&mut self, shape: &dyn Shape, norm: Norm, turn: u64) -> [f64; 3] {
        let (within, lines) = (shape.sample(&mut *self.0), shape.outline());
        let line = &lines[self.below(lines.len())];
        let edge = self.below(line.len() - 1);
        let (from, to, step) = (line[edge], line[edge + 1], Vector3::from(self.point()));
        if shape.coordinates() == Coordinates::Geographic {
            let size = (cartesian(from) - cartesian(within)).norm() / EARTH_KM;
            let depth = if shape.level().is_some() { 0.0 } else { [0.0, within[2], 3.0][self.below(3)] };
            let [lon, lat, _] = match turn % 6 {
                0 => within,
                1 => from,
                2 => place(cartesian(from) + cartesian(to), 0.0),
                3 => about(within, (step.xy() * 2.0 * size).into()),
                4 => self.place(),
                _ => place(-cartesian(within), 0.0),
            };
            return [lon, lat, depth];
        }
        let [x, y, z] = match turn % 6 {
            0 => within,
            1 => from,
            2 => [0, 1, 2].map(|i| from[i].midpoint(to[i])),
            3 => (step * 2.0).into(),
            4 => (step * self.decades(1.0, 3.0)).into(),
            _ => (step * self.decades(-14.0, -3.0)).into(),
        };
        [x, y, if norm == Norm::L2 { z } else { within[2] }]
    }
}
