//! A block of quadrature nodes of one rupture: where its epicentres lie, and their distances to the site.

use distdist::earth::RADIUS_KM;

use crate::engine::ruptures::kinds::RuptureKind;
use crate::gmm::Distances;
use crate::numeric::lanes::LANES;
use crate::numeric::sphere::{Latitude, NORTH, Sighting};

/// The nodes in a full block, which stays in the first-level cache.
const CAPACITY: usize = 256;

/// Loops run over whole vectors, and so past the last node.
type Column = [f64; CAPACITY + LANES];

#[derive(Debug)]
pub(crate) struct Nodes {
    len: usize,
    /// How many have their distances.
    measured: usize,
    weight: Column,
    /// The columns of [`Sighting`]. Until a polar node is measured, the first two hold its azimuth.
    north: Column,
    east: Column,
    up: Column,
    cos_latitude: Column,
    sin_latitude: Column,
    rrup: Column,
    rjb: Column,
    rx: Column,
    ry0: Column,
    rhypo: Column,
    repi: Column,
}

/// How nodes were given.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    /// By [`Nodes::push_polar`], about a site at this latitude.
    Polar(Latitude),
    /// By [`Nodes::push_sighting`].
    Sighted,
}

impl Default for Box<Nodes> {
    fn default() -> Self {
        let zeros = [0.0; CAPACITY + LANES];
        Box::new(Nodes {
            len: 0,
            measured: 0,
            weight: zeros,
            north: zeros,
            east: zeros,
            up: zeros,
            cos_latitude: zeros,
            sin_latitude: zeros,
            rrup: zeros,
            rjb: zeros,
            rx: zeros,
            ry0: zeros,
            rhypo: zeros,
            repi: zeros,
        })
    }
}

impl Nodes {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len >= CAPACITY
    }

    pub(crate) fn clear(&mut self) {
        (self.len, self.measured) = (0, 0);
    }

    /// An epicentre at this distance and azimuth from the site.
    #[inline]
    pub(crate) fn push_polar(&mut self, distance_km: f64, azimuth: [f64; 2], weight: f64) {
        let i = self.len;
        (self.repi[i], self.north[i], self.east[i], self.weight[i]) = (distance_km, azimuth[0], azimuth[1], weight);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn push_sighting(&mut self, sighting: &Sighting, weight: f64) {
        self.set(self.len, sighting);
        self.weight[self.len] = weight;
        self.len += 1;
    }

    #[inline(always)]
    fn set(&mut self, i: usize, sighting: &Sighting) {
        [self.north[i], self.east[i], self.up[i]] = sighting.site;
        (self.cos_latitude[i], self.sin_latitude[i]) = (sighting.latitude.cos, sighting.latitude.sin);
        self.repi[i] = sighting.distance_km;
    }

    /// Works out the distances of the nodes pushed since the last call.
    pub(crate) fn measure(&mut self, kind: &RuptureKind, strike: [f64; 2], origin: Origin) {
        let from = self.measured.min(CAPACITY);
        let to = (from + (self.len - from).next_multiple_of(8)).min(CAPACITY + LANES);
        self.measured = self.len;
        if kind.flat {
            for i in from..to {
                [self.rrup[i], self.rjb[i], self.rx[i], self.ry0[i], self.rhypo[i], _] =
                    kind.rectangle.flat_measures(self.repi[i]);
            }
            return;
        }
        let rectangle = kind.rectangle;
        vmath::dispatch(
            #[inline(always)]
            move || {
                if let Origin::Polar(latitude) = origin {
                    for i in from..to {
                        let (sin, cos) = vmath::sin_cos(self.repi[i] * (1.0 / RADIUS_KM));
                        let sighting = latitude.sighting(self.repi[i], [cos, sin], [self.north[i], self.east[i]]);
                        self.set(i, &sighting.upright(strike));
                    }
                }
                let strike = if let Origin::Polar(_) = origin { NORTH } else { strike };
                for i in from..to {
                    let sighting = Sighting {
                        site: [self.north[i], self.east[i], self.up[i]],
                        latitude: Latitude { cos: self.cos_latitude[i], sin: self.sin_latitude[i] },
                        distance_km: self.repi[i],
                    };
                    [self.rrup[i], self.rjb[i], self.rx[i], self.ry0[i], self.rhypo[i], _] =
                        rectangle.measures(&sighting, strike);
                }
            },
        );
    }

    /// Drops the measured nodes whose Rrup is not below the cutoff.
    pub(crate) fn drop_beyond(&mut self, cutoff_km: f64) {
        let first = self.rrup[..self.len].iter().take_while(|&&rrup| rrup < cutoff_km).count();
        let mut kept = first;
        for i in first..self.len {
            if self.rrup[i] < cutoff_km {
                self.copy(i, kept);
                kept += 1;
            }
        }
        (self.len, self.measured) = (kept, kept);
    }

    fn copy(&mut self, from: usize, to: usize) {
        let Self { weight, rrup, rjb, rx, ry0, rhypo, repi, .. } = self;
        for column in [weight, rrup, rjb, rx, ry0, rhypo, repi] {
            column[to] = column[from];
        }
    }

    /// Fills the last vector with weightless copies of the last node.
    pub(crate) fn pad(&mut self) {
        let (from, to) = (self.len, self.len.next_multiple_of(LANES));
        for i in from..to {
            self.copy(self.len - 1, i);
            self.weight[i] = 0.0;
        }
    }

    /// The first `count` weights, which may take in the padding.
    pub(crate) fn weights(&self, count: usize) -> &[f64] {
        &self.weight[..count]
    }

    /// The first `count` distances, which may take in the padding.
    pub(crate) fn distances(&self, count: usize) -> Distances<'_> {
        let [rrup, rjb, rx, ry0, rhypo, repi] =
            [&self.rrup, &self.rjb, &self.rx, &self.ry0, &self.rhypo, &self.repi].map(|column| &column[..count]);
        Distances::new(rrup, rjb, rx, ry0, rhypo, repi)
    }
}
