//! Quadrature over a zone in polar coordinates about the site, with a rule for each rupture.
//!
//! Rays stop exactly at the zone's edges and at the maximum distance, and sectors end at each vertex and wherever the
//! maximum distance crosses an edge. What is left for Gauss rules is continuous and, but for truncation, nearly smooth.

use std::f64::consts::TAU;

use distdist::earth::RADIUS_KM;

use crate::engine::ruptures::cutoff::Limit;
use crate::engine::sources::outline::{Side, View};
use crate::numeric::gauss;
use crate::numeric::sphere::turn;

/// At a fineness of 1: the most that ln(distance) changes along an edge in one sector.
const EDGE_STEP: f64 = 0.5;
/// The most that the distance to the rupture changes across a sector, over the scale on which ground motion varies.
const SECTOR_STEP: f64 = 0.7;
/// The same along a panel of a ray.
const RAY_STEP: f64 = 0.6;

/// A zone between two distances from a site, cut into sectors in which no edge begins or ends.
#[derive(Debug, Default)]
pub(crate) struct Fan {
    inside: i32,
    range_km: [f64; 2],
    fineness: f64,
    /// No step is on a longer scale than this, or a small zone would get the same rule at every fineness.
    size_km: f64,
    /// In order of their least azimuth.
    arcs: Vec<Arc>,
    /// Ascending from 0 to 2π.
    azimuths: Vec<f64>,
}

/// A short stretch of a side.
#[derive(Clone, Copy, Debug)]
struct Arc {
    side: Side,
    /// Ascending.
    azimuths: [f64; 2],
    /// Its length in steps for each radian of azimuth.
    pace: f64,
}

fn azimuth_at(side: &Side, t: f64) -> f64 {
    side.foot[1].atan2(side.foot[0]) + side.sweep * side.swept(t)
}

impl Fan {
    /// `band_km` is where the maximum distance may fall.
    pub(crate) fn build(&mut self, view: &View, range_km: [f64; 2], band_km: f64, size_km: f64, fineness: f64) {
        (self.inside, self.range_km, self.size_km, self.fineness) = (view.inside, range_km, size_km, fineness);
        self.arcs.clear();
        for side in &view.sides {
            let step = EDGE_STEP / fineness * if side.distance_km[1] > band_km { 0.5 } else { 1.0 };
            let start = side.crossing(turn(range_km[0] / RADIUS_KM)).max(side.span[0]).min(side.span[1]);
            let start = if side.distance_km[0] < range_km[0] { start } else { side.span[0] };
            // Below the range an edge only decides which rays start inside.
            self.add_arc(side, [side.span[0], start], 0.0);
            // Steps are even in asinh(t / p), whose differential is length over distance. Next to the site that would
            // take many steps for no area, so p is given a floor.
            let gap = side.gap[1].max(1e-3 * side.span[1]);
            let [from, to] = [start, side.span[1]].map(|t| (t / gap).asinh());
            let count = ((to - from) / step).ceil().max(1.0);
            let mut near = start;
            for i in 1..=count as usize {
                let far = if i == count as usize {
                    side.span[1]
                } else {
                    gap * (from + (to - from) * i as f64 / count).sinh()
                };
                self.add_arc(side, [near, far], (to - from) / (count * step));
                near = far;
            }
        }
        self.arcs.sort_by(|a, b| a.azimuths[0].total_cmp(&b.azimuths[0]));
        self.azimuths.clear();
        self.azimuths.extend(self.arcs.iter().flat_map(|arc| arc.azimuths).filter(|&a| a > 0.0 && a < TAU));
        self.azimuths.extend([0.0, TAU]);
        self.azimuths.sort_by(f64::total_cmp);
        self.azimuths.dedup_by(|a, b| *a - *b < 1e-11);
    }

    fn add_arc(&mut self, side: &Side, span: [f64; 2], steps: f64) {
        let [a, b] = span.map(|t| azimuth_at(side, t));
        let (least, width) = (a.min(b).rem_euclid(TAU), (a - b).abs());
        if width > 0.0 {
            let side = Side { span, distance_km: span.map(|t| side.distance_at_km(t)), ..*side };
            for start in [least, least - TAU].into_iter().filter(|start| start + width > 0.0) {
                self.arcs.push(Arc { side, azimuths: [start, start + width], pace: steps / width });
            }
        }
    }

    /// Gives `node` the distance in km, azimuth and area in km² of each node of the rule for one rupture.
    pub(crate) fn nodes(&self, limit: &Limit<'_>, mut node: impl FnMut(f64, [f64; 2], f64)) {
        let range_km = [self.range_km[0], self.range_km[1].min(limit.kind.band_km[1])];
        if range_km[0] >= range_km[1] {
            return;
        }
        let mut azimuths = self.azimuths.clone();
        for side in self.arcs.iter().map(|arc| &arc.side).filter(|side| side.distance_km[1] > range_km[0]) {
            limit.cross_side(side, |t| azimuths.push(azimuth_at(side, t).rem_euclid(TAU)));
        }
        azimuths.sort_by(f64::total_cmp);

        let mut waiting = self.arcs.iter().filter(|arc| arc.side.distance_km[0] < range_km[1]).peekable();
        let (mut active, mut crossings): (Vec<&Arc>, _) = (Vec::new(), Vec::new());
        for sector in azimuths.windows(2) {
            let middle = 0.5 * (sector[0] + sector[1]);
            active.extend(std::iter::from_fn(|| waiting.next_if(|arc| arc.azimuths[0] < middle)));
            active.retain(|arc| arc.azimuths[1] > middle);
            if active.is_empty() && self.inside <= 0 {
                continue;
            }
            let nearest = active.iter().map(|arc| arc.side.distance_km[0]).fold(range_km[1], f64::min);
            let nearest = if self.inside > 0 { range_km[0] } else { nearest.max(range_km[0]) };
            let pace = active.iter().map(|arc| arc.pace).fold(0.0, f64::max);
            let mut from = sector[0];
            while from < sector[1] {
                let step = self.sector_step(limit, from, [nearest, range_km[1]]);
                let to = sector[1].min(from + step);
                let count = if (to - from) * pace.max(1.0 / step) < 0.25 { 2 } else { 3 };
                for (azimuth, width) in gauss::between(from, to, count) {
                    let ray = Ray {
                        limit,
                        azimuth: turn(azimuth),
                        width,
                        step: RAY_STEP / self.fineness,
                        size_km: self.size_km,
                    };
                    crossings.clear();
                    crossings.extend(active.iter().map(|Arc { side, .. }| {
                        let distance = side.along_ray_km(ray.azimuth).max(side.distance_km[0]).min(side.distance_km[1]);
                        (distance, side.heading * side.sweep)
                    }));
                    ray.nodes(self.inside, &mut crossings, range_km, &mut node);
                }
                from = to;
            }
        }
    }

    /// Ground motion turns fastest with azimuth where rays graze the rupture's far corners.
    fn sector_step(&self, limit: &Limit<'_>, azimuth: f64, range_km: [f64; 2]) -> f64 {
        let lever_km = limit.kind.rectangle.radius_km().max(limit.kind.scale_km).min(range_km[1]);
        let scale_km = limit.scale_km(lever_km.max(range_km[0]), turn(azimuth));
        SECTOR_STEP / self.fineness * (scale_km / lever_km).min(self.size_km / range_km[0]).min(1.0)
    }
}

struct Ray<'a> {
    limit: &'a Limit<'a>,
    azimuth: [f64; 2],
    /// In radians.
    width: f64,
    step: f64,
    size_km: f64,
}

impl Ray<'_> {
    /// `crossings` holds each distance at which the ray leaves (1) or enters (-1) a polygon.
    fn nodes(
        &self,
        inside: i32,
        crossings: &mut [(f64, f64)],
        range_km: [f64; 2],
        node: &mut impl FnMut(f64, [f64; 2], f64),
    ) {
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut from, mut layers) = (range_km[0], f64::from(inside));
        for &(distance, leaves) in crossings.iter().chain(&[(range_km[1], 0.0)]) {
            let to = distance.min(range_km[1]);
            while layers > 0.0 && from < to {
                let length = self.step * self.limit.scale_km(from, self.azimuth).min(self.size_km);
                let end = to.min(from + length);
                self.limit.split_ray(self.azimuth, [from, end], |near, far| {
                    let count = 2 + usize::from(far - near > 0.08 * length) + usize::from(far - near > 0.4 * length);
                    for (distance, thickness) in gauss::between(near, far, count) {
                        node(distance, self.azimuth, layers * self.width * thickness * km_per_radian(distance));
                    }
                });
                from = end;
            }
            (from, layers) = (from.max(to), layers - leaves);
        }
    }
}

/// The length of one radian of the circle at this distance.
#[inline(always)]
pub(crate) fn km_per_radian(distance_km: f64) -> f64 {
    let x = distance_km * (1.0 / RADIUS_KM);
    if x < 0.1 { distance_km * (1.0 - x * x * (1.0 / 6.0 - x * x * (1.0 / 120.0))) } else { RADIUS_KM * x.sin() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;
    use crate::engine::sources::outline::Outline;
    use crate::numeric::sphere::{Axes, NORTH};

    #[test]
    fn the_nodes_have_the_area_of_the_zone_and_its_mean_squared_distance() {
        let (outline, kinds) = (Outline::new(&[distdist::earth::Polygon::new(TRIANGLE).unwrap()]), long_rupture(1e3));
        for site in [[10.2, -0.05], TRIANGLE[1], [10.9, 0.3]] {
            let (axes, mut view, mut fan) = (Axes::at(site), View::default(), Fan::default());
            outline.view(site, &axes, 1e3, &mut view);
            fan.build(&view, view.extent_km(1e3).unwrap(), 1e3, 20.0, 2.0);
            let (limit, mut sums) =
                (Limit { kind: &kinds[0], strike: NORTH, latitude: axes.latitude, cuts: None }, [0.0; 2]);
            fan.nodes(&limit, |km, _, area| sums = [sums[0] + area, sums[1] + area * km * km]);
            let square: f64 =
                triangle_rule(TRIANGLE).iter().map(|&(at, share)| share * course(site, at).0.powi(2)).sum();
            assert_near(sums[0] / outline.area_km2, 1.0, 1e-5);
            assert_near(sums[1] / sums[0] / square, 1.0, 1e-5);
        }
    }
}
