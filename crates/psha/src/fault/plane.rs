//! A fault plane given by its four corners.

use distdist::earth::RADIUS_KM;

use super::point::{Point, squares_km2, to_the_right};
use super::sheet::dips_to_the_left;
use crate::check;
use crate::error::Error;
use crate::numeric::sphere::{Axes, Vector, cross, dot, minus, norm, outside, scaled};

/// In the order of the corners.
const NAMES: [&str; 4] = ["top left", "top right", "bottom right", "bottom left"];

#[derive(Debug, PartialEq)]
pub(super) struct Plane {
    pub(super) corners: [Point; 4],
    /// Along strike, down dip, and square to both.
    axes: [Vector; 3],
    /// The mean length and width.
    pub(super) size_km: [f64; 2],
    /// The poles of the great circles through the ends, which point along strike, and of those along the top and the
    /// bottom, which point to the right.
    poles: [Vector; 4],
}

impl Plane {
    pub(super) fn new(given: [[f64; 3]; 4]) -> Result<Self, Error> {
        let point = |index: usize| Point::new(given[index], || format!("the {} corner", NAMES[index]));
        let corners = [point(0)?, point(1)?, point(2)?, point(3)?];
        let [start, end, bottom_end, bottom_start] = corners;
        for (first, second) in [(0, 1), (3, 2)] {
            check::require((corners[first].depth_km - corners[second].depth_km).abs() <= 1e-6, || {
                format!("the {} and {} corners differ in depth", NAMES[first], NAMES[second])
            })?;
        }
        check::require(bottom_start.depth_km - start.depth_km >= 1e-3, || {
            "the bottom left corner is no deeper than the top left one".into()
        })?;
        check::require(start.distance_km(end) >= 1e-3, || "the top left and top right corners are one".into())?;
        check::require(corners.iter().all(|corner| dot(corner.up, start.up) > 0.5), || {
            "the corners are more than 6,600 km apart".into()
        })?;
        let [b, c, d] =
            [end, bottom_end, bottom_start].map(|corner| minus(corner.cartesian_km(), start.cartesian_km()));
        let [along, normal] = [b, cross(b, d)].map(|axis| scaled(axis, 1.0 / norm(axis)));
        let down = cross(normal, along);
        let lengths = [dot(b, along), dot(minus(c, d), along)];
        check::require(lengths[1] > 0.0, || {
            "the top and bottom edges run opposite ways: the bottom left corner lies to the right of the other".into()
        })?;
        let size_km = [0.5 * (lengths[0] + lengths[1]), 0.5 * (dot(c, down) + dot(d, down))];
        check::require(size_km[1] > 0.0 && dot(c, normal).abs() <= 0.25 * size_km[0].max(size_km[1]), || {
            "the bottom right corner lies far off the plane of the other three".into()
        })?;
        if dips_to_the_left(&[[start, bottom_start], [end, bottom_end]]) {
            return Self::new([1, 0, 3, 2].map(|index| given[index]));
        }
        let (strike, right) = (start.azimuth(end), to_the_right(start.azimuth(end)));
        let poles = [(start, strike), (end, strike), (start, right), (bottom_start, right)];
        let poles = poles.map(|(corner, azimuth)| corner.axes().heading(azimuth));
        Ok(Self { corners, axes: [along, down, normal], size_km, poles })
    }

    pub(super) fn dip_deg(&self) -> f64 {
        let [top, .., bottom] = self.corners;
        ((bottom.depth_km - top.depth_km) / top.distance_km(bottom)).min(1.0).asin().to_degrees()
    }

    /// Rrup, Rjb, Rx and Ry0.
    pub(super) fn distances_km(&self, site: &Axes) -> [f64; 4] {
        let offset = minus(scaled(site.up, RADIUS_KM), self.corners[0].cartesian_km());
        let [along, down, off] = self.axes.map(|axis| dot(offset, axis));
        let beyond = |x: f64, size: f64| (-x).max(x - size).max(0.0);
        let rrup = norm([beyond(along, self.size_km[0]), beyond(down, self.size_km[1]), off]);
        let [start, end, top, bottom] = self.poles.map(|pole| RADIUS_KM * dot(pole, site.up).clamp(-1.0, 1.0).asin());
        let (ry0, beside) = (outside(start, end), outside(top, bottom));
        // The sides' great circles meet again round the Earth, where only a corner can be nearest.
        let rjb = match ry0 * beside > 0.0 || dot(site.up, self.corners[0].up) < 0.0 {
            true => self.corners.iter().map(|c| squares_km2(c.on_map(site))[0]).fold(f64::INFINITY, f64::min).sqrt(),
            false => ry0 + beside,
        };
        [rrup, rjb, top, ry0]
    }
}
