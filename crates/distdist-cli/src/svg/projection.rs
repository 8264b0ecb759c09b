//! From a job's coordinates to a flat page, whose y points up.

use distdist::earth;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Projection {
    Plane,
    /// Equirectangular, in degrees of latitude, true to scale at the latitude whose cosine is `squeeze`.
    Cylinder {
        centre_lon: f64,
        squeeze: f64,
    },
    /// Azimuthal equidistant about the pole at latitude `pole`, in degrees from it.
    Polar {
        centre_lon: f64,
        pole: f64,
    },
}

impl Projection {
    /// One that cuts the Earth where there are no `points`, which keeps the date line and the poles whole.
    pub(super) fn around(points: &[[f64; 2]]) -> Self {
        let (mut used, mut south, mut north) = ([false; 360], 90.0_f64, -90.0_f64);
        for &[lon, lat] in points {
            used[(lon + 720.0) as usize % 360] = true;
            (south, north) = (south.min(lat), north.max(lat));
        }
        let (mut gap, mut gap_end, mut run) = (0, 0, 0);
        for degree in 0..720 {
            run = if used[degree % 360] { 0 } else { run + 1 };
            if run > gap {
                (gap, gap_end) = (run, degree + 1);
            }
        }
        let centre_lon = if gap < 15 { 0.0 } else { (gap_end as f64 - 0.5 * gap as f64 + 180.0) % 360.0 };
        let from_equator = south.max(-north);
        if gap < 270 && from_equator > 55.0 || gap < 90 && from_equator > 15.0 {
            Self::Polar { centre_lon: if gap < 180 { 0.0 } else { centre_lon }, pole: 90f64.copysign(north) }
        } else {
            let squeeze = if gap < 90 { 1.0 } else { (0.5 * (south + north)).to_radians().cos().max(1e-6) };
            Self::Cylinder { centre_lon, squeeze }
        }
    }

    pub(super) fn point(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        match *self {
            Self::Plane => [x, y],
            Self::Cylinder { centre_lon, squeeze } => [squeeze * half_turn(x - centre_lon), y],
            Self::Polar { centre_lon, pole } => {
                let (sin, cos) = (x - centre_lon).to_radians().sin_cos();
                [(pole - y).abs() * sin, (y - pole) * cos]
            }
        }
    }

    /// The width of the whole Earth, on a page that repeats sideways.
    pub(super) fn period(&self) -> Option<f64> {
        if let Self::Cylinder { squeeze, .. } = self { Some(360.0 * squeeze) } else { None }
    }
}

/// The same angle, from −180 to 180 degrees.
pub(crate) fn half_turn(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { degrees - 360.0 * (degrees / 360.0).round() }
}

/// The line with points added along its great circles, wherever a straight stroke would visibly leave them.
pub(crate) fn along_great_circles(line: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points = Vec::with_capacity(line.len());
    for pair in line.windows(2) {
        points.push(pair[0]);
        let steps = (half_turn(pair[1][0] - pair[0][0]).abs() / 3.0).ceil();
        if steps > 1.0 {
            let [from, to] = [pair[0], pair[1]].map(|[lon, lat]| earth::to_cartesian(lon, lat, 0.0));
            points.extend((1..steps as usize).map(|step| {
                let on_chord: [f64; 3] = std::array::from_fn(|i| from[i] + (to[i] - from[i]) * step as f64 / steps);
                let [lon, lat, _] = earth::to_geographic(on_chord);
                [lon, lat]
            }));
        }
    }
    points.extend(line.last());
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_across_the_date_line_stay_neighbours() {
        let points = [[179.0, -60.0], [-179.0, -60.0]];
        let [west, east] = points.map(|point| Projection::around(&points).point(point));
        assert!((east[0] - west[0] - 1.0).abs() < 1e-12, "two degrees at 60°S are as long as one of latitude");
    }

    #[test]
    fn a_ring_around_a_pole_is_seen_from_above_it() {
        let ring = along_great_circles(&[[0.0, -80.0], [120.0, -80.0], [-120.0, -80.0], [0.0, -80.0]]);
        let projection = Projection::around(&ring);
        // By Napier's rule, an edge's middle is atan(tan 10° cos 60°) from the pole.
        let nearest = ring.iter().map(|&point| projection.point(point)).map(|[x, y]| x.hypot(y)).fold(90.0, f64::min);
        assert!((nearest - 5.0384).abs() < 1e-3, "{nearest}");
        assert!(projection.point([0.0, -80.0])[1] > 0.0 && projection.point([90.0, -80.0])[0] > 0.0);
    }
}
