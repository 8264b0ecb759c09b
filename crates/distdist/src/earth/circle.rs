//! A circular zone: a cap of the sphere.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand_core::Rng;

use super::RADIUS_KM;
use super::convert::{angle_between, checked_on_surface, direction, on_surface};
use crate::distance::distance_from;
use crate::parts::ClosedForm;
use crate::position::MIN_SIZE;
use crate::shape::uniform;
use crate::{Coordinates, Distribution, Error, Norm, Position, Shape};

const OUTLINE_SIDES: u32 = 128;

/// The places within a distance of a centre, along the surface.
#[derive(Debug, Clone)]
pub struct Circle {
    center: [f64; 2],
    /// In radians.
    radius: f64,
}

impl Circle {
    /// The zone about the longitude and latitude `center`.
    ///
    /// # Errors
    /// If the centre is out of range, or the radius is not positive or reaches past the antipode.
    pub fn new(center: impl Position, radius_km: f64) -> Result<Self, Error> {
        let center = checked_on_surface(center, "the circle's centre")?;
        if !(MIN_SIZE..=PI * RADIUS_KM).contains(&radius_km) {
            return Err(Error::value("the circle's radius", radius_km, "positive and at most 20,015 km"));
        }
        Ok(Self { center, radius: (radius_km / RADIUS_KM).min(PI) })
    }

    fn place(&self, angle: f64, turns: f64) -> [f64; 3] {
        let ((across, up), (north, east)) = (angle.sin_cos(), (TAU * turns).sin_cos());
        on_surface(direction(self.center[0], self.center[1], [across * east, across * north, up]))
    }
}

distance_from!(Circle);

impl Shape for Circle {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a shape on the Earth")?;
        let offset = angle_between(checked_on_surface(site, "the site")?, self.center);
        let mirrored = offset > FRAC_PI_2;
        Ok(CapForm { offset: if mirrored { PI - offset } else { offset }, radius: self.radius, mirrored }.boxed())
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        cap_area(self.radius) * RADIUS_KM * RADIUS_KM
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.place(2.0 * (uniform(rng).sqrt() * (0.5 * self.radius).sin()).asin(), uniform(rng))
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn level(&self) -> Option<f64> {
        Some(0.0)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let corner = |side| self.place(self.radius, f64::from(side % OUTLINE_SIDES) / f64::from(OUTLINE_SIDES));
        vec![(0..=OUTLINE_SIDES).map(corner).collect()]
    }

    fn distance_at_least(&self, [lon, lat, _]: [f64; 3]) -> f64 {
        RADIUS_KM * (angle_between([lon, lat], self.center) - self.radius).max(0.0)
    }

    fn surely_contains(&self, [lon, lat, _]: [f64; 3]) -> bool {
        angle_between([lon, lat], self.center) < self.radius - 1e-12
    }
}

fn cap_area(radius: f64) -> f64 {
    4.0 * PI * (0.5 * radius).sin().powi(2)
}

/// The overlap of two caps on the unit sphere: two sectors, less twice the triangle of both centres and a crossing.
#[derive(Debug)]
struct CapForm {
    offset: f64,
    radius: f64,
    /// Whether angles are taken from the site's antipode, which is the nearer. The terms then stay small with the zone.
    mirrored: bool,
}

struct Split {
    /// The zone's area within the circle about the site, and beyond it.
    areas: [f64; 2],
    /// Half the angle of that circle which lies in the zone.
    half_arc: f64,
}

impl CapForm {
    fn angle(&self, distance_km: f64) -> f64 {
        let angle = (distance_km / RADIUS_KM).min(PI);
        if self.mirrored { PI - angle } else { angle }
    }

    fn distance_km(&self, angle: f64) -> f64 {
        RADIUS_KM * if self.mirrored { PI - angle } else { angle }
    }

    fn split(&self, angle: f64) -> Split {
        let (zone, circle) = (cap_area(self.radius), cap_area(angle));
        let entered = angle - (self.offset - self.radius);
        let emerged = angle + (self.offset - self.radius);
        let remaining = (self.radius - angle) + self.offset;
        let perimeter = angle + self.offset + self.radius;
        let (areas, half_arc) = if emerged <= 0.0 {
            ([circle, zone - circle], PI)
        } else if entered <= 0.0 {
            ([0.0, zone], 0.0)
        } else if remaining <= 0.0 {
            ([zone, 0.0], 0.0)
        } else if perimeter >= TAU {
            ([zone - cap_area(PI - angle), cap_area(PI - angle)], PI)
        } else {
            let sides = [entered, emerged, remaining, perimeter];
            // The half-angle formulas of spherical trigonometry, and L'Huilier's for the area.
            let [entered, emerged, remaining, perimeter] = sides.map(|side| (0.5 * side).sin().sqrt());
            let at_site = 2.0 * (entered * remaining).atan2(perimeter * emerged);
            let (y, x) = (entered * emerged, perimeter * remaining);
            let triangle = 4.0 * sides.map(|side| (0.25 * side).tan()).iter().product::<f64>().sqrt().atan();
            let segment = circle * at_site / PI - 2.0 * triangle;
            ([zone * y.atan2(x) / FRAC_PI_2 + segment, zone * x.atan2(y) / FRAC_PI_2 - segment], at_site)
        };
        Split { areas, half_arc }
    }

    fn share(&self, distance_km: f64, beyond: bool) -> f64 {
        self.split(self.angle(distance_km)).areas[usize::from(beyond != self.mirrored)] / cap_area(self.radius)
    }
}

impl ClosedForm for CapForm {
    fn support(&self) -> [f64; 2] {
        let [a, b] = [self.offset - self.radius, self.offset + self.radius].map(|a| self.distance_km(a.clamp(0.0, PI)));
        [a.min(b), a.max(b)]
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.share(distance, false)
    }

    fn sf(&self, distance: f64) -> f64 {
        self.share(distance, true)
    }

    fn pdf(&self, distance: f64) -> f64 {
        let angle = self.angle(distance);
        2.0 * self.split(angle).half_arc * angle.sin() / (cap_area(self.radius) * RADIUS_KM)
    }

    fn kinks(&self) -> Vec<f64> {
        [self.radius - self.offset, TAU - self.radius - self.offset].map(|a| self.distance_km(a.clamp(0.0, PI))).into()
    }
}
