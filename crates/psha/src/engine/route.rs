//! Decides by cost which sites use tables.
//!
//! The choice is made for fixed windows of the job's sites. So a site's result does not depend on the range that it
//! was asked for in, on the shard, or on the threads.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::gmm::SiteConditions;

/// Sites in a window.
pub(super) const WINDOW: usize = 4096;
/// Tables cost about as much as this many sites without them.
const LEAST_SITES: usize = 24;
/// They pay if each serves this many sites on average.
const LEAST_USES: usize = 8;

/// Site conditions as a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ground([Option<u64>; 6]);

impl Ground {
    pub(super) fn new(conditions: &SiteConditions) -> Self {
        Self([
            conditions.vs30().map(f64::to_bits),
            conditions.z1pt0_m().map(f64::to_bits),
            conditions.z2pt5_km().map(f64::to_bits),
            conditions.vs30_measured().map(u64::from),
            conditions.backarc().map(u64::from),
            conditions.region().map(u64::from),
        ])
    }
}

/// What routing knows of a site.
#[derive(Debug)]
pub(super) struct Stop {
    /// Only what the models read.
    pub(super) ground: Ground,
    /// The emitters within reach that could have a table, ascending.
    pub(super) zones: Vec<usize>,
    /// The other emitters within reach, ascending.
    pub(super) others: Vec<usize>,
    /// Sites that are near each other mostly have keys that are.
    pub(super) key: u64,
}

#[derive(Debug)]
pub(super) struct Window {
    pub(super) sites: Range<usize>,
    stops: Vec<Stop>,
    tabled: Vec<bool>,
}

impl Window {
    /// The sites of the window that holds this one, in a job with `count` of them.
    pub(super) fn around(site: usize, count: usize) -> Range<usize> {
        let start = site / WINDOW * WINDOW;
        start..count.min(start + WINDOW)
    }

    pub(super) fn new(sites: Range<usize>, stops: Vec<Stop>) -> Self {
        let mut grounds: BTreeMap<Ground, Vec<usize>> = BTreeMap::new();
        for (i, stop) in stops.iter().enumerate().filter(|(_, stop)| !stop.zones.is_empty()) {
            grounds.entry(stop.ground).or_default().push(i);
        }
        let mut tabled = vec![false; stops.len()];
        for members in grounds.values().filter(|members| members.len() >= LEAST_SITES) {
            let uses: usize = members.iter().map(|&i| stops[i].zones.len()).sum();
            if uses >= LEAST_USES * distinct(members.iter().map(|&i| &stops[i])).len() {
                members.iter().for_each(|&i| tabled[i] = true);
            }
        }
        Self { sites, stops, tabled }
    }

    pub(super) fn stop(&self, site: usize) -> &Stop {
        &self.stops[site - self.sites.start]
    }

    pub(super) fn is_tabled(&self, site: usize) -> bool {
        self.tabled[site - self.sites.start]
    }
}

/// The zones of any of these sites, ascending.
pub(super) fn distinct<'a>(stops: impl Iterator<Item = &'a Stop>) -> Vec<usize> {
    let mut seen = Vec::new();
    for stop in stops {
        seen.resize(seen.len().max(stop.zones.last().map_or(0, |last| last + 1)), false);
        stop.zones.iter().for_each(|&zone| seen[zone] = true);
    }
    (0..seen.len()).filter(|&zone| seen[zone]).collect()
}

/// A place on the Z-order curve through longitude and latitude.
pub(super) fn key([lon, lat]: [f64; 2]) -> u64 {
    let [x, y] = [lon.rem_euclid(360.0), lat + 90.0].map(|degrees| (degrees * 128.0) as u64);
    (0..16).fold(0, |key, bit| key | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_serve_only_sites_that_share_their_conditions_and_their_zones() {
        let tabled = |count: usize, vs30: fn(usize) -> f64, zone: fn(usize) -> usize| {
            let ground = |i| Ground::new(&SiteConditions::default().with_vs30(vs30(i)));
            let stop = |i| Stop { ground: ground(i), zones: vec![zone(i)], others: Vec::new(), key: 0 };
            let window = Window::new(0..count, (0..count).map(stop).collect());
            (0..count).filter(|&site| window.is_tabled(site)).count()
        };
        assert_eq!(tabled(23, |_| 760.0, |_| 0), 0);
        assert_eq!(tabled(40, |i| if i < 30 { 760.0 } else { 300.0 }, |_| 0), 30);
        assert_eq!(tabled(40, |_| 760.0, |i| i / 4), 0);
        assert_eq!(Window::around(5_000, 6_000), 4_096..6_000);
    }
}
