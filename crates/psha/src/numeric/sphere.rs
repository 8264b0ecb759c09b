//! Directions on the Earth: a site's local axes, and where an epicentre sees that site.

use distdist::earth::RADIUS_KM;

pub(crate) type Vector = [f64; 3];

/// The cosine and sine of azimuth zero.
pub(crate) const NORTH: [f64; 2] = [1.0, 0.0];

#[inline(always)]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// How far a site lies outside the strip between two lines, from how far it lies past each of them in one direction.
#[inline(always)]
pub(crate) fn outside(a: f64, b: f64) -> f64 {
    // Unlike `f64::min`, this is one instruction.
    let nearer = if a.abs() < b.abs() { a.abs() } else { b.abs() };
    if a * b > 0.0 { nearer } else { 0.0 }
}

#[inline(always)]
pub(crate) fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub(crate) fn scaled(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline(always)]
pub(crate) fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// The angle between two unit vectors, accurate when it is small.
pub(crate) fn angle(a: Vector, b: Vector) -> f64 {
    norm(cross(a, minus(b, a))).atan2(dot(a, b))
}

/// The cosine and sine of an angle.
pub(crate) fn turn(radians: f64) -> [f64; 2] {
    let (sin, cos) = radians.sin_cos();
    [cos, sin]
}

/// The length of one radian of the circle at this distance.
#[inline(always)]
pub(crate) fn km_per_radian(distance_km: f64) -> f64 {
    let x = distance_km * (1.0 / RADIUS_KM);
    // Out of line, or the compiler takes the sine every time.
    #[cold]
    #[inline(never)]
    fn far(x: f64) -> f64 {
        RADIUS_KM * x.sin()
    }
    if x < 0.1 { distance_km * (1.0 - x * x * (1.0 / 6.0 - x * x * (1.0 / 120.0))) } else { far(x) }
}

/// The axes north, east and up at a point of the surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    north: Vector,
    east: Vector,
    pub(crate) up: Vector,
    pub(crate) latitude: Latitude,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Latitude {
    pub(crate) cos: f64,
    pub(crate) sin: f64,
}

impl Latitude {
    pub(crate) const EQUATOR: Self = Self { cos: 1.0, sin: 0.0 };

    /// Where the epicentre that lies `distance_km` from a site at this latitude, towards `azimuth`, sees that site.
    ///
    /// `arc` is the cosine and sine of the distance as an angle.
    #[inline(always)]
    pub(crate) fn sighting(self, distance_km: f64, arc: [f64; 2], azimuth: [f64; 2]) -> Sighting {
        // The Earth's axis at the epicentre: onwards along the ray, to its right, and up.
        let onwards = self.cos * azimuth[0] * arc[0] - self.sin * arc[1];
        let right = -self.cos * azimuth[1];
        let sin = self.cos * azimuth[0] * arc[1] + self.sin * arc[0];
        let cos = (onwards * onwards + right * right + 1e-200).sqrt();
        let back = arc[1] / cos;
        Sighting { site: [-onwards * back, right * back, arc[0]], latitude: Self { cos, sin }, distance_km }
    }
}

/// A site as an epicentre sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    /// The site's unit vector on the epicentre's axes north, east and up.
    pub(crate) site: Vector,
    /// The epicentre's.
    pub(crate) latitude: Latitude,
    pub(crate) distance_km: f64,
}

impl Sighting {
    /// The same sighting of a rupture with this strike, moved to the equator and turned to strike north.
    ///
    /// A zone's ruptures are measured there, where a rupture's sides are parallel. See docs/method.md.
    #[inline(always)]
    pub(crate) fn upright(self, [cos, sin]: [f64; 2]) -> Self {
        let [north, east, up] = self.site;
        Self { site: [north * cos + east * sin, east * cos - north * sin, up], latitude: Latitude::EQUATOR, ..self }
    }
}

impl Axes {
    pub(crate) fn at([lon, lat]: [f64; 2]) -> Self {
        let ([cos_lon, sin_lon], [cos, sin]) = (turn(lon.to_radians()), turn(lat.to_radians()));
        Self {
            north: [-sin * cos_lon, -sin * sin_lon, cos],
            east: [-sin_lon, cos_lon, 0.0],
            up: [cos * cos_lon, cos * sin_lon, sin],
            latitude: Latitude { cos, sin },
        }
    }

    /// Those at a unit vector. At a pole, they are those of longitude 0.
    pub(crate) fn above(up @ [x, y, sin]: Vector) -> Self {
        let cos = (x * x + y * y).sqrt();
        let east = if cos > 0.0 { [-y / cos, x / cos, 0.0] } else { [0.0, 1.0, 0.0] };
        Self { north: cross(up, east), east, up, latitude: Latitude { cos, sin } }
    }

    /// The level unit vector towards the azimuth with this cosine and sine.
    pub(crate) fn heading(&self, [cos, sin]: [f64; 2]) -> Vector {
        minus(scaled(self.north, cos), scaled(self.east, -sin))
    }

    /// A vector's components north, east and up.
    #[inline(always)]
    pub(crate) fn local(&self, vector: Vector) -> Vector {
        [dot(vector, self.north), dot(vector, self.east), dot(vector, self.up)]
    }

    /// How an epicentre here sees the site with this unit vector.
    #[cfg(test)]
    pub(crate) fn sighting(&self, site: Vector) -> Sighting {
        let site = self.local(site);
        Sighting { site, latitude: self.latitude, distance_km: RADIUS_KM * site[0].hypot(site[1]).atan2(site[2]) }
    }
}

/// The part of the sphere within `radius` radians of `centre`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cap {
    pub(crate) centre: Vector,
    pub(crate) radius: f64,
}

impl Cap {
    /// A cap that holds all of these, which are at least one.
    pub(crate) fn around(caps: impl Iterator<Item = Self> + Clone) -> Self {
        let sum = caps.clone().fold([0.0; 3], |sum, cap| minus(sum, scaled(cap.centre, -1.0)));
        let centre = if norm(sum) > 1e-6 { scaled(sum, 1.0 / norm(sum)) } else { [0.0, 0.0, 1.0] };
        Self { centre, radius: caps.map(|cap| angle(centre, cap.centre) + cap.radius).fold(0.0, f64::max) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::fixtures::*;

    #[test]
    fn a_sighting_has_the_distance_and_azimuth_of_the_course_to_the_site() {
        for (site, epicentre) in [([10.0, 44.0], [12.0, 45.5]), ([179.0, -78.0], [-170.0, -80.0])] {
            let ((distance_km, out), (_, back)) = (course(site, epicentre), course(epicentre, site));
            let polar = Axes::at(site).latitude.sighting(distance_km, turn(distance_km / RADIUS_KM), turn(out));
            for sighting in [polar, Axes::at(epicentre).sighting(Axes::at(site).up)] {
                assert_near(sighting.distance_km, distance_km, 1e-8);
                assert_near(sighting.site[1].atan2(sighting.site[0]), back, 1e-11);
                assert_near(sighting.latitude.sin, f64::to_radians(epicentre[1]).sin(), 1e-12);
            }
        }
    }

    #[test]
    fn the_cap_around_two_others_spans_them() {
        let caps = [0.0, 20.0].map(|lon| Cap { centre: Axes::at([lon, 0.0]).up, radius: 0.1 });
        assert_near(Cap::around(caps.into_iter()).radius, 0.1 + 10_f64.to_radians(), 1e-12);
    }
}
