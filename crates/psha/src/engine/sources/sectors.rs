//! A zone cut into sectors about a site, in each of which every ray meets the same edges.

use std::f64::consts::TAU;

use distdist::earth::RADIUS_KM;

use super::outline::{NearEdges, Side};
use crate::numeric::sort;
use crate::numeric::sphere::turn;

/// The most that ln(distance) changes along an edge in one sector.
const EDGE_STEP: f64 = 1.2;

#[derive(Debug)]
pub(super) struct Sectors {
    /// How many of the zone's polygons hold the site.
    inside: i32,
    pub(super) range_km: [f64; 2],
    /// Short stretches of the zone's sides.
    pub(super) sides: Vec<Side>,
    /// Those that hold any of the zone, by ascending azimuth from 0 to 2π.
    pub(super) sectors: Vec<Sector>,
}

#[derive(Debug)]
pub(super) struct Sector {
    pub(super) azimuths: [f64; 2],
    /// The indices of the sides that cross it.
    pub(super) sides: Vec<usize>,
}

impl Sectors {
    /// The edges are cut off at the far end of the range.
    pub(super) fn new(edges: &NearEdges, range_km: [f64; 2]) -> Self {
        let sides: Vec<Side> = edges.sides.iter().flat_map(|side| shorten(side, range_km[0])).collect();
        let mut sweeps = Vec::new();
        for (index, side) in sides.iter().enumerate() {
            let [a, b] = side.span.map(|t| side.azimuth_at(t));
            let (least, width) = (a.min(b).rem_euclid(TAU), (a - b).abs());
            let starts = [least, least - TAU].into_iter().filter(|start| width > 0.0 && start + width > 0.0);
            sweeps.extend(starts.map(|start| ([start, start + width], index)));
        }
        sort::by(&mut sweeps, |a, b| a.0[0].total_cmp(&b.0[0]));
        let mut azimuths: Vec<f64> = sweeps.iter().flat_map(|sweep| sweep.0).filter(|&a| a > 0.0 && a < TAU).collect();
        azimuths.extend([0.0, TAU]);
        azimuths.sort_by(f64::total_cmp);
        azimuths.dedup_by(|a, b| *a - *b < 1e-11);

        let (mut waiting, mut active, mut sectors) = (sweeps.iter().peekable(), Vec::new(), Vec::new());
        for pair in azimuths.windows(2) {
            let middle = 0.5 * (pair[0] + pair[1]);
            active.extend(std::iter::from_fn(|| waiting.next_if(|sweep| sweep.0[0] < middle)));
            active.retain(|sweep: &&([f64; 2], usize)| sweep.0[1] > middle);
            if !active.is_empty() || edges.inside > 0 {
                sectors.push(Sector { azimuths: [pair[0], pair[1]], sides: active.iter().map(|s| s.1).collect() });
            }
        }
        Self { inside: edges.inside, range_km, sides, sectors }
    }

    /// Fills `stretches` with the parts of a ray between its crossings of a sector's sides: each one's ends in km, and
    /// how many of the zone's polygons cover it.
    pub(super) fn ray(&self, sector: &Sector, azimuth: [f64; 2], stretches: &mut Vec<([f64; 2], f64)>) {
        let [near, far] = self.range_km;
        stretches.clear();
        stretches.extend(sector.sides.iter().map(|&side| &self.sides[side]).map(|side| {
            let distance = side.along_ray_km(azimuth).max(side.distance_km[0]).min(side.distance_km[1]);
            ([distance; 2], side.heading * side.sweep)
        }));
        stretches.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        stretches.push(([far; 2], 0.0));
        let (mut from, mut layers) = (near, f64::from(self.inside));
        for stretch in stretches {
            let (to, leaves) = (stretch.0[0].min(far).max(near), stretch.1);
            *stretch = ([from, to], layers.max(0.0));
            (from, layers) = (to, layers - leaves);
        }
    }
}

/// Cuts a side where it passes `near_km`, and beyond that into steps.
fn shorten(side: &Side, near_km: f64) -> Vec<Side> {
    let [first, last] = side.span;
    let start = match side.distance_km[0] < near_km {
        true => side.crossing(turn(near_km / RADIUS_KM))[0].max(first).min(last),
        false => first,
    };
    // Steps are even in asinh(t / p), whose differential is length over distance. Next to the site that would take
    // many steps for no area, so p is given a floor.
    let gap = side.gap[1].max(1e-3 * last);
    let [from, to] = [start, last].map(|t| (t / gap).asinh());
    let count = ((to - from) / EDGE_STEP).ceil();
    let steps = (1..count as u32).map(|i| gap * (from + (to - from) * f64::from(i) / count).sinh());
    let ends: Vec<f64> = [first, start].into_iter().chain(steps).chain([last]).collect();
    let spans = ends.windows(2).filter(|pair| pair[0] < pair[1]).map(|pair| [pair[0], pair[1]]);
    spans.map(|span| Side { span, distance_km: span.map(|t| side.distance_at_km(t)), ..*side }).collect()
}
