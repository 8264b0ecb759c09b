//! Decides by cost which sites use tables.
//!
//! The choice is made for fixed windows of the job's sites. So a site's result does not depend on the range that it
//! was asked for in, on the shard, or on the threads.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::gmm::SiteKey;

/// Sites in a window.
pub(crate) const WINDOW: usize = 4096;
/// Tables cost about as much as this many sites without them.
const LEAST_SITES: usize = 24;
/// They pay if each serves this many sites on average.
const LEAST_USES: usize = 8;

/// What routing knows of a site.
#[derive(Debug)]
pub(crate) struct SiteRoute {
    /// Only what the models read.
    pub(crate) conditions: SiteKey,
    /// The sources within reach that could have a table, ascending.
    pub(crate) zones: Vec<usize>,
    /// The other sources within reach, ascending.
    pub(crate) others: Vec<usize>,
    /// Sites that are near each other mostly have keys that are.
    pub(crate) key: u64,
}

#[derive(Debug)]
pub(crate) struct Window {
    pub(crate) sites: Range<usize>,
    routes: Vec<SiteRoute>,
    tabled: Vec<bool>,
}

impl Window {
    /// The sites of the window that holds this one, in a job with `count` of them.
    pub(crate) fn around(site: usize, count: usize) -> Range<usize> {
        let start = site / WINDOW * WINDOW;
        start..count.min(start + WINDOW)
    }

    pub(crate) fn new(sites: Range<usize>, routes: Vec<SiteRoute>) -> Self {
        let mut alike: BTreeMap<&SiteKey, Vec<usize>> = BTreeMap::new();
        for (i, route) in routes.iter().enumerate().filter(|(_, route)| !route.zones.is_empty()) {
            alike.entry(&route.conditions).or_default().push(i);
        }
        let mut tabled = vec![false; routes.len()];
        for members in alike.values().filter(|members| members.len() >= LEAST_SITES) {
            let uses: usize = members.iter().map(|&i| routes[i].zones.len()).sum();
            if uses >= LEAST_USES * distinct(members.iter().map(|&i| &routes[i])).len() {
                members.iter().for_each(|&i| tabled[i] = true);
            }
        }
        Self { sites, routes, tabled }
    }

    pub(crate) fn route(&self, site: usize) -> &SiteRoute {
        &self.routes[site - self.sites.start]
    }

    pub(crate) fn is_tabled(&self, site: usize) -> bool {
        self.tabled[site - self.sites.start]
    }
}

/// The zones of any of these sites, ascending.
pub(crate) fn distinct<'a>(routes: impl Iterator<Item = &'a SiteRoute>) -> Vec<usize> {
    let mut seen = Vec::new();
    for route in routes {
        seen.resize(seen.len().max(route.zones.last().map_or(0, |last| last + 1)), false);
        route.zones.iter().for_each(|&zone| seen[zone] = true);
    }
    (0..seen.len()).filter(|&zone| seen[zone]).collect()
}

/// A place on the Z-order curve through longitude and latitude.
pub(crate) fn key([lon, lat]: [f64; 2]) -> u64 {
    let [x, y] = [lon.rem_euclid(360.0), lat + 90.0].map(|degrees| (degrees * 128.0) as u64);
    (0..16).fold(0, |key, bit| key | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gmm::{Input, Needs, SiteConditions};

    #[test]
    fn tables_serve_only_sites_that_share_their_conditions_and_their_zones() {
        let tabled = |count: usize, vs30: fn(usize) -> f64, zone: fn(usize) -> usize| {
            let conditions = |i| SiteKey::new(&SiteConditions::default().with_vs30(vs30(i)), Needs::of(Input::SITE));
            let route = |i| SiteRoute { conditions: conditions(i), zones: vec![zone(i)], others: Vec::new(), key: 0 };
            let window = Window::new(0..count, (0..count).map(route).collect());
            (0..count).filter(|&site| window.is_tabled(site)).count()
        };
        assert_eq!(tabled(23, |_| 760.0, |_| 0), 0);
        assert_eq!(tabled(40, |i| if i < 30 { 760.0 } else { 300.0 }, |_| 0), 30);
        assert_eq!(tabled(40, |_| 760.0, |i| i / 4), 0);
        assert_eq!(Window::around(5_000, 6_000), 4_096..6_000);
    }
}
