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
