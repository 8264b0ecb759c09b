//! The l1 and l∞ norms in the plane, whose circles are squares.
//!
//! The map (x, y) → (x + y, x − y) turns l1 into l∞. It multiplies lengths by √2, so a disk stays a disk.

use std::f64::consts::PI;

use glam::DVec3;

use crate::arithmetic::{Real, Wide, segment_area};
use crate::parts::{Cell, ClosedForm, Table};
use crate::{Error, Norm};

pub(super) fn require_level(norm: Norm, level: Option<f64>, site: DVec3) -> Result<(), Error> {
    match level {
        Some(z) if z == site.z => Ok(()),
        Some(_) => norm.require_euclidean("a site off the shape's plane"),
        None => norm.require_euclidean("a tilted shape"),
    }
}

/// A point about the site, in axes where the norm is l∞.
fn aligned([x, y]: [f64; 2], site: DVec3, norm: Norm) -> [Wide; 2] {
    let (x, y) = (Wide::plus(x, -site.x), Wide::plus(y, -site.y));
    if norm == Norm::L1 { [x - y, x + y] } else { [x, y] }
}

/// A disk against the square of half-side d. Coordinates are about the disk's centre.
#[derive(Debug)]
pub(super) struct DiskInSquare {
    /// Reflected so that x ≥ y ≥ 0.
    site: [Wide; 2],
    radius: Wide,
}

type Range = [Wide; 2];

impl DiskInSquare {
    pub(super) fn new(center: DVec3, radius: f64, site: DVec3, norm: Norm) -> Self {
        let [x, y] = aligned([center.x, center.y], site, norm).map(Real::magnitude);
        let scale = Wide::from(if norm == Norm::L1 { 2.0 } else { 1.0 }).root();
        Self { site: [x.at_least(y), x.at_most(y)], radius: scale * radius }
    }

    fn square(&self, distance: f64) -> [Range; 2] {
        self.site.map(|center| [center - distance, center + distance])
    }

    fn half_chord(&self, offset: Wide) -> Wide {
        ((self.radius - offset) * (self.radius + offset)).root()
    }

    /// The overlap with a rectangle in the first quadrant: a polygon, and a segment beyond its chord.
    fn quadrant_area(&self, [left, right]: Range, [bottom, top]: Range) -> f64 {
        let right = right.at_most(self.half_chord(bottom));
        let top = top.at_most(self.half_chord(left));
        if right <= left || top <= bottom {
            return 0.0;
        }
        let cut = [right - self.half_chord(top), top - self.half_chord(right)].map(|cut| cut.round().max(0.0));
        let radius = self.radius.round();
        let segment = radius * radius * segment_area((cut[0].hypot(cut[1]) / (2.0 * radius)).asin());
        (right - left).round() * (top - bottom).round() - 0.5 * cut[0] * cut[1] + segment
    }

    /// The share of the disk within a rectangle.
    fn share(&self, x: Range, y: Range) -> f64 {
        let halves = |[low, high]: Range| [[low.at_least(Wide::ZERO), high], [(-high).at_least(Wide::ZERO), -low]];
        let area: f64 = halves(x).iter().flat_map(|&x| halves(y).map(|y| self.quadrant_area(x, y))).sum();
        area / (PI * self.radius.squared().round())
    }

    /// The half-sides at which the corner that runs towards `signs` crosses the circle.
    fn corner_crossings(&self, signs: [f64; 2]) -> [Wide; 2] {
        let (x, y) = (self.site[0] * signs[0], self.site[1] * signs[1]);
        let root = (self.radius.squared() * 2.0 - (x - y).squared()).root();
        [-root, root].map(|root| (root - x - y) * 0.5)
    }
}

impl ClosedForm for DiskInSquare {
    fn support(&self) -> [f64; 2] {
        let [x, y] = self.site;
        let nearest = if x - self.radius >= y { x - self.radius } else { self.corner_crossings([-1.0, -1.0])[0] };
        [nearest.round().max(0.0), (x + self.radius).round()]
    }

    fn cdf(&self, distance: f64) -> f64 {
        let [x, y] = self.square(distance);
        self.share(x, y)
    }

    fn sf(&self, distance: f64) -> f64 {
        let ([x, y], edge) = (self.square(distance), self.radius);
        let beyond = |[low, high]: Range| [[-edge, low], [high, edge]];
        beyond(x)
            .into_iter()
            .zip(beyond(y))
            .map(|(side, end)| self.share(side, [-edge, edge]) + self.share(x, end))
            .sum()
    }

    fn pdf(&self, distance: f64) -> f64 {
        let [x, y] = self.square(distance);
        let side = |offset, [low, high]: Range| {
            let half = self.half_chord(offset);
            (high.at_most(half) - low.at_least(-half)).round().max(0.0)
        };
        (side(x[0], y) + side(x[1], y) + side(y[0], x) + side(y[1], x)) / (PI * self.radius.squared().round())
    }

    fn kinks(&self) -> Vec<f64> {
        let tangents = self.site.into_iter().flat_map(|center| [center - self.radius, center + self.radius]);
        let corners = [[1.0, 1.0], [1.0, -1.0]].into_iter().flat_map(|signs| self.corner_crossings(signs));
        tangents.chain(corners).map(|distance| distance.round().abs()).collect()
    }
}

/// What happens to the density at one distance, going inwards.
struct Change {
    at: Wide,
    jump: Wide,
    slope: Wide,
}

/// The distribution of a polygon.
///
/// Cut at the diagonals, an edge has a norm that is linear along it, from n₀ to n₁. The signed triangle T
/// from the site to it then adds a tent to the density: zero at 0, 2T/n₁ at n₀, and zero again at n₁.
pub(super) fn polygon(polygon: &geom2d::Polygon, site: DVec3, norm: Norm) -> Result<Table, Error> {
    let mut changes = Vec::new();
    let mut full_turn = Wide::ZERO;
    for ring in polygon.rings() {
        let points: Vec<_> = ring.iter().map(|&point| aligned(point, site, norm)).collect();
        for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
            for piece in cut_at_diagonals(from, to).windows(2) {
                full_turn = full_turn + add_tent(piece[0], piece[1], &mut changes);
            }
        }
    }
    // Near a site inside, the density is the square's perimeter, 8d.
    if full_turn.round() > 4.0 {
        changes.push(Change { at: Wide::ZERO, jump: Wide::ZERO, slope: Wide::ZERO });
    }
    changes.sort_unstable_by(|a, b| b.at.total_cmp(&a.at));
    let (mut density, mut slope) = (Wide::ZERO, Wide::ZERO);
    let mut cells = Vec::with_capacity(changes.len());
    for pair in changes.windows(2) {
        slope = slope + pair[0].slope;
        let outer = density + pair[0].jump;
        density = outer + slope * (pair[0].at - pair[1].at);
        if pair[1].at < pair[0].at {
            cells
                .push(Cell { ends: [pair[1].at, pair[0].at], densities: [density, outer].map(|d| d.round().max(0.0)) });
        }
    }
    cells.reverse();
    // The tents must add up to the area, unless that is lost in their rounding.
    let (table, area) = (Table::new(cells), polygon.area() * if norm == Norm::L1 { 2.0 } else { 1.0 });
    if (table.total() - area).abs() <= 1e-6 * area {
        Ok(table)
    } else {
        Err(Error::invalid(
            "the polygon is too small or thin for its distance from the site to be measured in this norm",
        ))
    }
}

fn cut_at_diagonals(from: [Wide; 2], to: [Wide; 2]) -> Vec<[Wide; 2]> {
    let crossing = |sign: f64| {
        let (before, after) = (from[0] + from[1] * sign, to[0] + to[1] * sign);
        (before.at_most(after) < Wide::ZERO && before.at_least(after) > Wide::ZERO).then(|| before / (before - after))
    };
    let mut fractions: Vec<Wide> = [1.0, -1.0].into_iter().filter_map(crossing).collect();
    fractions.sort_unstable_by(Wide::total_cmp);
    let cuts = fractions.into_iter().map(|fraction| [0, 1].map(|i| from[i] + (to[i] - from[i]) * fraction));
    [from].into_iter().chain(cuts).chain([to]).collect()
}

/// Returns the tent's slope at the site.
fn add_tent(from: [Wide; 2], to: [Wide; 2], changes: &mut Vec<Change>) -> Wide {
    let [a, b] = [from, to].map(|[x, y]| x.magnitude().at_least(y.magnitude()));
    let (near, far) = (a.at_most(b), a.at_least(b));
    let mut change = |at, jump, slope| changes.push(Change { at, jump, slope });
    // An edge through the site has no triangle, but its crossing is only computed to rounding.
    if near <= far * 1e-25 {
        change(Wide::ZERO, Wide::ZERO, Wide::ZERO);
        change(far, Wide::ZERO, Wide::ZERO);
        return Wide::ZERO;
    }
    let peak = (from[0] * to[1] - from[1] * to[0]) / far;
    let rise = peak / near;
    // A tent's outer side may be too steep to cancel from the running slope afterwards. Its middle keeps the mass.
    if far - near <= far * 1e-18 {
        let middle = (near + far) * 0.5;
        change(middle, rise * middle, -rise);
    } else {
        let fall = peak / (far - near);
        change(far, Wide::ZERO, fall);
        change(near, Wide::ZERO, -fall - rise);
    }
    rise
}
