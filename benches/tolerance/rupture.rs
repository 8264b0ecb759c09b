//! A rupture and its distances, written afresh from the conventions in docs/method.md.

use psha::gmm::Rupture;
use psha::{NodalPlane, Ruptures};

use crate::mesh::Places;
use crate::sphere::{RADIUS_KM, Vector, area_km2, chord_km, dot, mix, north_and_east, travel, unit};

/// A rupture whose epicentre is at longitude and latitude 0, and which strikes north.
pub(crate) struct Rectangle {
    rupture: Rupture,
    strike: (f64, f64),
    is_point: bool,
    /// Above the top's start and end, and then the bottom's.
    corners: [Vector; 4],
    /// At each of those.
    axes: [[Vector; 2]; 4],
    /// The flat rectangle's corner, in km from the Earth's centre, and its sides' directions and lengths.
    origin: Vector,
    sides: [(Vector, f64); 2],
}

impl Rectangle {
    pub(crate) fn new(ruptures: &Ruptures, plane: NodalPlane, magnitude: f64, depth_km: f64) -> Self {
        let area = ruptures.scaling().area_km2(magnitude, plane.rake_deg());
        let (upper, lower) = (ruptures.upper_depth_km(), ruptures.lower_depth_km());
        let (sin, cos) = plane.dip_deg().to_radians().sin_cos();
        let width = (area / ruptures.aspect_ratio()).sqrt().min((lower - upper) / sin);
        let length = if area > 0.0 { area / width } else { 0.0 };
        let top = (depth_km - 0.5 * width * sin).min(lower - width * sin).max(upper);
        let bottom = top + width * sin;

        let slide = (0.5 * (top + bottom) - depth_km) * cos / sin;
        let centre = travel([1.0, 0.0, 0.0], slide, 90_f64.to_radians());
        let corners = [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)].map(|(along, across)| {
            let (north, east) = (along * length, across * width * cos);
            travel(centre, north.hypot(east), east.atan2(north))
        });
        let origin = mix(RADIUS_KM - top, corners[0], 0.0, centre);
        let diagonal = mix(RADIUS_KM - bottom, corners[3], -1.0, origin);
        let down = [diagonal[0], diagonal[1], 0.0];
        let width = if area > 0.0 { dot(down, down).sqrt() } else { 0.0 };
        Self {
            rupture: Rupture::new(magnitude)
                .with_rake_deg(plane.rake_deg())
                .with_dip_deg(plane.dip_deg())
                .with_ztor_km(top)
                .with_width_km(width)
                .with_hypocentre_depth_km(depth_km),
            strike: plane.strike_deg().to_radians().sin_cos(),
            is_point: area == 0.0,
            corners,
            axes: corners.map(north_and_east),
            origin,
            sides: [([0.0, 0.0, 1.0], diagonal[2]), (if area > 0.0 { unit(down) } else { centre }, width)],
        }
    }

    /// Rrup, Rjb, Rx, Ry0, Rhypo and Repi.
    fn distances(&self, epicentre: Vector, site: Vector) -> [f64; 6] {
        let ([north, east], (sin, cos)) = (north_and_east(epicentre), self.strike);
        let (up, north, east) = (dot(site, epicentre), dot(site, north), dot(site, east));
        let site = [up, east * cos - north * sin, north * cos + east * sin];

        let offset = mix(RADIUS_KM, site, -1.0, self.origin);
        let rest = self.sides.iter().fold(offset, |rest, &(direction, length)| {
            mix(1.0, rest, -dot(offset, direction).max(0.0).min(length), direction)
        });
        let past = |corner: usize, axis: usize| dot(site, self.axes[corner][axis]);
        let outside = |a: f64, b: f64| if a * b > 0.0 { RADIUS_KM * a.abs().min(b.abs()).asin() } else { 0.0 };
        let (ry0, beside) = (outside(past(0, 0), past(1, 0)), outside(past(0, 1), past(2, 1)));
        let rjb = if self.is_point || ry0 * beside > 0.0 {
            self.corners.iter().map(|&corner| chord_km(site, corner)).fold(f64::INFINITY, f64::min)
        } else {
            ry0 + beside
        };
        let repi = RADIUS_KM * (north * north + east * east).sqrt().atan2(up);
        let rhypo = (repi * repi + self.rupture.hypocentre_depth_km().powi(2)).sqrt();
        [dot(rest, rest).sqrt(), rjb, RADIUS_KM * past(0, 1).asin(), ry0, rhypo, repi]
    }
}

impl Places for Rectangle {
    fn middle(&self, a: Vector, b: Vector) -> Vector {
        unit(mix(1.0, a, 1.0, b))
    }

    fn distance_km(&self, a: Vector, b: Vector) -> f64 {
        chord_km(a, b)
    }

    fn area_km2(&self, triangle: [Vector; 3]) -> f64 {
        area_km2(triangle)
    }

    fn rupture(&self, at: Vector, site: Vector) -> (Rupture, [f64; 6]) {
        (self.rupture, self.distances(at, site))
    }
}
