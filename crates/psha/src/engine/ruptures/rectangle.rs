//! A rupture's rectangle about its epicentre, and the distances from it to a site.
//!
//! Placement and distances follow OpenQuake's conventions, which docs/method.md lists. They are worked on the axes
//! along strike, down dip (horizontally) and up at the rupture's centre, where the rectangle is the same wherever the
//! epicentre lies.

use distdist::earth::RADIUS_KM;

use crate::numeric::sphere::{Sighting, Vector, cross, dot, minus, norm, outside, scaled, turn};

/// Rrup, Rjb, Rx, Ry0, Rhypo and Repi in km, in the order of `Distances::new`.
pub(crate) type Measures = [f64; 6];

/// What places a rupture, other than its epicentre and strike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dimensions {
    /// Zero for a point.
    pub(crate) area_km2: f64,
    pub(crate) aspect_ratio: f64,
    pub(crate) dip_deg: f64,
    pub(crate) hypocentre_km: f64,
    /// The top and bottom of the seismogenic layer.
    pub(crate) layer_km: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    /// The angle from the epicentre down dip to the point above the centre.
    shift: [f64; 2],
    /// The unit vector of the corner that lies along strike and down dip. The others mirror it.
    corner: Vector,
    /// The top corner that lies against strike, in km from the Earth's centre.
    origin: Vector,
    /// The unit vector down the rupture's plane, as its components down dip and up.
    down: [f64; 2],
    length_km: f64,
    pub(crate) width_km: f64,
    pub(crate) top_km: f64,
    bottom_km: f64,
    pub(crate) hypocentre_km: f64,
    /// The depth from which Rhypo is measured, below the epicentre.
    pub(crate) reported_km: f64,
    /// Half the length, half the horizontal width, and the shift down dip, in km.
    pub(crate) footprint_km: [f64; 3],
}

impl Rectangle {
    pub(crate) fn new(dimensions: Dimensions) -> Self {
        let Dimensions { area_km2, aspect_ratio, dip_deg, hypocentre_km, layer_km: [upper, lower] } = dimensions;
        let [cos_dip, sin_dip] = turn(dip_deg.to_radians());
        // A rupture too wide for the layer keeps its area by growing longer, and slides along its dip to fit.
        let (mut length, mut width, mut centre_km) = (0.0, 0.0, hypocentre_km);
        if area_km2 > 0.0 {
            width = (area_km2 / aspect_ratio).sqrt().min((lower - upper) / sin_dip);
            length = area_km2 / width;
            centre_km = hypocentre_km.min(lower - 0.5 * width * sin_dip).max(upper + 0.5 * width * sin_dip);
        }
        let footprint_km = [0.5 * length, 0.5 * width * cos_dip, (centre_km - hypocentre_km) * cos_dip / sin_dip];
        let (top_km, bottom_km) = (centre_km - 0.5 * width * sin_dip, centre_km + 0.5 * width * sin_dip);

        let diagonal = footprint_km[0].hypot(footprint_km[1]);
        let [up, out] = turn(diagonal / RADIUS_KM);
        let per_km = if diagonal > 0.0 { out / diagonal } else { 0.0 };
        let corner = [footprint_km[0] * per_km, footprint_km[1] * per_km, up];
        let origin = scaled([-corner[0], -corner[1], up], RADIUS_KM - top_km);
        let bottom = scaled(corner, RADIUS_KM - bottom_km);
        let down = [bottom[1] - origin[1], bottom[2] - origin[2]];
        let width_km = down[0].hypot(down[1]);
        Self {
            shift: turn(footprint_km[2] / RADIUS_KM),
            corner,
            origin,
            down: if width_km > 0.0 { [down[0] / width_km, down[1] / width_km] } else { [0.0, -1.0] },
            length_km: bottom[0] - origin[0],
            width_km,
            top_km: top_km.max(upper.min(hypocentre_km)),
            bottom_km,
            hypocentre_km,
            reported_km: hypocentre_km,
            footprint_km,
        }
    }

    /// The same rupture, with its hypocentre reported at the depth of its centre.
    pub(crate) fn centred(self) -> Self {
        Self { reported_km: 0.5 * (self.top_km + self.bottom_km), ..self }
    }

    /// The greatest distance from the epicentre to a point above the rupture.
    pub(crate) fn radius_km(&self) -> f64 {
        self.footprint_km[0].hypot(self.footprint_km[1] + self.footprint_km[2].abs())
    }

    /// How far along strike the flat rectangle's middle lies from the rupture's.
    pub(crate) fn skew_km(&self) -> f64 {
        (self.origin[0] + 0.5 * self.length_km).abs()
    }

    /// Two epicentral distances: Rrup is below `rrup_km` within the first, and above it beyond the second.
    pub(crate) fn band_km(&self, rrup_km: f64) -> [f64; 2] {
        let radius = self.radius_km();
        if radius == 0.0 {
            return [epicentral_km(rrup_km, self.hypocentre_km); 2];
        }
        // The flat rectangle sags below its corners' depths, and converging meridians twist it a little.
        let slack = radius * radius / RADIUS_KM + 1e-3 * radius;
        // A sphere about the site reaches farthest round the Earth at this depth.
        let widest = RADIUS_KM - (RADIUS_KM * RADIUS_KM - rrup_km * rrup_km).max(0.0).sqrt();
        let farthest = epicentral_km(rrup_km + slack, widest.min(self.bottom_km).max(self.top_km));
        let outer = if farthest > 0.0 { (farthest + radius).min(HALF_WAY_KM) } else { 0.0 };
        [epicentral_km(rrup_km - slack, self.hypocentre_km), outer]
    }

    /// The site's unit vector and the Earth's axis on the rupture's own axes. `strike` is a cosine and sine.
    #[inline(always)]
    fn local(&self, sighting: &Sighting, strike: [f64; 2]) -> (Vector, Vector) {
        let centred = |[north, east, up]: Vector| {
            let (along, across) = (north * strike[0] + east * strike[1], east * strike[0] - north * strike[1]);
            [along, across * self.shift[0] - up * self.shift[1], across * self.shift[1] + up * self.shift[0]]
        };
        let (site, axis) = (centred(sighting.site), centred([sighting.latitude.cos, 0.0, sighting.latitude.sin]));
        // Strike is measured from north at the centre, which has turned on the way from the epicentre.
        let cos_latitude = (axis[0] * axis[0] + axis[1] * axis[1] + 1e-200).sqrt();
        let unit = 1.0 / cos_latitude;
        let cos = (axis[0] * strike[0] - axis[1] * strike[1]) * unit;
        let sin = (axis[0] * strike[1] + axis[1] * strike[0]) * unit;
        (
            [site[0] * cos + site[1] * sin, site[1] * cos - site[0] * sin, site[2]],
            [cos_latitude * strike[0], -cos_latitude * strike[1], axis[2]],
        )
    }

    #[inline(always)]
    fn rrup_from(&self, site: Vector) -> f64 {
        let [along, across, up] = minus(scaled(site, RADIUS_KM), self.origin);
        let (down, off) = (across * self.down[0] + up * self.down[1], across * self.down[1] - up * self.down[0]);
        let beyond = |x: f64, size: f64| greatest(greatest(-x, x - size), 0.0);
        norm([beyond(along, self.length_km), beyond(down, self.width_km), off])
    }

    #[inline(always)]
    pub(crate) fn rrup_km(&self, sighting: &Sighting, strike: [f64; 2]) -> f64 {
        self.rrup_from(self.local(sighting, strike).0)
    }

    /// Every distance measure of a point rupture under a flat Earth, with the site on the footwall.
    pub(crate) fn flat_measures(&self, repi_km: f64) -> Measures {
        let rhypo = (repi_km * repi_km + self.hypocentre_km * self.hypocentre_km).sqrt();
        [rhypo, repi_km, -repi_km, 0.0, rhypo, repi_km]
    }

    /// Every distance measure. Call it within `vmath::dispatch`.
    #[inline(always)]
    pub(crate) fn measures(&self, sighting: &Sighting, strike: [f64; 2]) -> Measures {
        let (site, axis) = self.local(sighting, strike);
        let (axis_cross_site, site_on_axis) = (cross(axis, site), dot(axis, site));
        // Sines of the site's distances ahead of, and to the right of, a corner that faces the nominal strike.
        let seen_from = |corner: Vector| {
            let sin_latitude = dot(axis, corner);
            let unit = 1.0 / greatest(1.0 - sin_latitude * sin_latitude, 1e-24).sqrt();
            let (north, east) = (site_on_axis - sin_latitude * dot(site, corner), dot(corner, axis_cross_site));
            ((north * strike[0] + east * strike[1]) * unit, (east * strike[0] - north * strike[1]) * unit)
        };
        let [x, y, z] = self.corner;
        let (past_start, past_top) = seen_from([-x, -y, z]);
        let (past_end, _) = seen_from([x, -y, z]);
        let (_, past_bottom) = seen_from([-x, y, z]);
        let (off_end, off_side) = (outside(past_start, past_end), outside(past_top, past_bottom));
        let arc_km = |sine: f64| RADIUS_KM * vmath::asin(greatest(least(sine, 1.0), -1.0));
        // Where the site is off both an end and a side, Rjb is to a corner, so one arc serves.
        let arc = arc_km(if off_end > 0.0 { off_end } else { off_side });
        let ry0 = if off_end > 0.0 { arc } else { 0.0 };
        let to_corner = RADIUS_KM * norm([site[0].abs() - x, site[1].abs() - y, site[2] - z]);
        // The sides' great circles meet again round the Earth, where only a corner can be nearest.
        let at_corner = (off_end * off_side > 0.0) | (x == 0.0) | (site[2] <= 0.0);
        let rjb = if at_corner { to_corner } else { arc };
        let repi = sighting.distance_km;
        let rhypo = (repi * repi + self.reported_km * self.reported_km).sqrt();
        [self.rrup_from(site), rjb, arc_km(past_top), ry0, rhypo, repi]
    }
}

/// The distance to the antipode.
pub(crate) const HALF_WAY_KM: f64 = std::f64::consts::PI * RADIUS_KM;

/// The epicentral distance of a point at this depth that lies `straight_km` from a site, or the nearest to that.
fn epicentral_km(straight_km: f64, depth_km: f64) -> f64 {
    if straight_km <= depth_km.abs() {
        return 0.0;
    }
    let sine_squared = (straight_km * straight_km - depth_km * depth_km) / (4.0 * RADIUS_KM * (RADIUS_KM - depth_km));
    2.0 * RADIUS_KM * sine_squared.min(1.0).sqrt().asin()
}

// Unlike `f64::min` and `f64::max`, these are one instruction each.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greatest(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::sphere::Axes;

    #[test]
    fn placement_and_distances_are_openquakes() {
        for line in include_str!("../../../tests/data/rupture_distances.csv").lines().skip(1) {
            let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
            let [lon, lat, area_km2, aspect_ratio, strike, dip_deg, hypocentre_km, upper, lower] = row[..9] else {
                panic!("short row")
            };
            let rectangle =
                Rectangle::new(Dimensions { area_km2, aspect_ratio, dip_deg, hypocentre_km, layer_km: [upper, lower] });
            let sighting = Axes::at([lon, lat]).sighting(Axes::at([row[9], row[10]]).up);
            let distances = rectangle.measures(&sighting, turn(strike.to_radians()));
            let ours = [rectangle.top_km, rectangle.width_km].into_iter().chain(distances);
            for (column, (ours, theirs)) in ours.zip(&row[11..]).enumerate() {
                assert!((ours - theirs).abs() < 2e-3, "result {column} is {ours} in {line}");
            }
        }
    }
}
