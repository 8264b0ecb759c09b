//! An area source, in polar coordinates about the site.
//!
//! Rays stop exactly at the zone's edges, at the maximum distance and at the edges of distance bins, and cells end
//! wherever two of those cross. So the ends of a cell's rays move smoothly with the azimuth.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use distdist::Shape;
use distdist::earth::{Polygon, RADIUS_KM};

use super::distances::{self, ByDistance};
use super::geometry::{Cell, Geometry, Oriented, Scope, View};
use super::outline::{NearEdges, Outline};
use super::sectors::Sectors;
use crate::engine::ruptures::cutoff::Cutoffs;
use crate::engine::ruptures::nodes::{Nodes, Origin};
use crate::error::Error;
use crate::numeric::lobatto::{self, COUNT};
use crate::numeric::sphere::{Cap, turn};

/// The most that ln(distance) grows along a ray in one of the first cells.
const RAY_STEP: f64 = 1.6;

#[derive(Debug)]
pub(super) struct Zone(Arc<Outline>);

impl Zone {
    pub(super) fn new(polygons: &[Polygon]) -> Self {
        Self(Arc::new(Outline::new(polygons)))
    }
}

impl Geometry for Zone {
    fn cap(&self) -> Option<Cap> {
        Some(self.0.cap)
    }

    fn outline(&self) -> Option<&Arc<Outline>> {
        Some(&self.0)
    }

    fn node_count(&self, isotropic: bool) -> usize {
        if isotropic { distances::NODE_COUNT } else { 5_000 + 100 * self.0.vertices() }
    }

    fn view<'a>(&'a self, scope: Scope<'a>) -> Result<Box<dyn View + 'a>, Error> {
        let (Self(outline), [near, far]) = (self, scope.range_km);
        if scope.isotropic {
            let shares = outline.polygons.iter().map(|p| (p as &dyn Shape, p.area_km2() / outline.area_km2));
            return Ok(Box::new(ByDistance::new(shares, scope)?));
        }
        let mut edges = NearEdges::default();
        outline.near_edges(scope.site.site.position(), &scope.site.axes, far, &mut edges);
        let range_km = edges.extent_km(far).map_or([near; 2], |[least, most]| [least.max(near), most.max(near)]);
        let (sectors, area_km2) = (Sectors::new(&edges, range_km), outline.area_km2);
        Ok(Box::new(PolarView { scope, sectors, area_km2, patches: Vec::new(), stretches: Vec::new() }))
    }
}

struct PolarView<'a> {
    scope: Scope<'a>,
    sectors: Sectors,
    area_km2: f64,
    /// What the cells' parts number.
    patches: Vec<Patch>,
    stretches: Vec<([f64; 2], f64)>,
}

/// The same stretch of each ray of a sector. A cell's coordinates in it are the azimuth, and a share of the stretch.
#[derive(Clone, Copy)]
struct Patch {
    strike: usize,
    sector: usize,
    stretch: usize,
    /// Which of the stretch's two parts within a distance bin.
    part: usize,
}

impl PolarView<'_> {
    /// The ascending azimuths at which cells end, besides those of the sectors.
    fn cuts(&self, cutoffs: &Cutoffs<'_>, bin_km: [f64; 2]) -> Vec<f64> {
        // Ground motion peaks along strike, and from afar it has corners square to the rupture's sides.
        let strike = cutoffs.strike[1].atan2(cutoffs.strike[0]);
        let mut cuts: Vec<f64> = (0..4).map(|quarter| strike + f64::from(quarter) * FRAC_PI_2).collect();
        for side in self.sectors.sides.iter().filter(|side| side.distance_km[1] > self.sectors.range_km[0]) {
            let crossings = cutoffs.crossings(|t| side.polar(t), (side.span, side.distance_km), bin_km);
            cuts.extend(crossings.map(|t| side.azimuth_at(t)));
        }
        cuts.iter_mut().for_each(|cut| *cut = cut.rem_euclid(TAU));
        cuts.sort_by(f64::total_cmp);
        cuts
    }

    /// Adds the cells of one distance bin between two azimuths of a sector.
    fn cover(&mut self, cutoffs: &Cutoffs<'_>, [strike, sector]: [usize; 2], mut cell: Cell, cells: &mut Vec<Cell>) {
        let ([from, to], scale_km) = (cell.bounds[0], cutoffs.kind.scale_km);
        let mut growths = vec![[0.0_f64; 2]; self.sectors.sectors[sector].sides.len() + 1];
        for azimuth in [0.01, 0.5, 0.99].map(|share| turn(from + share * (to - from))) {
            self.sectors.ray(&self.sectors.sectors[sector], azimuth, &mut self.stretches);
            for (&(stretch, _), growths) in self.stretches.iter().zip(&mut growths).filter(|(s, _)| s.1 > 0.0) {
                for (growth, [near, far]) in growths.iter_mut().zip(cutoffs.within_bin(azimuth, stretch, cell.bin_km)) {
                    *growth = growth.max((scale_km + far) / (scale_km + near));
                }
            }
        }
        for (index, growth) in growths.as_flattened().iter().enumerate().filter(|(_, growth)| **growth > 1.0) {
            let count = (growth.ln() / RAY_STEP).ceil();
            for step in (0..count as u32).map(f64::from) {
                (cell.part, cell.bounds[1]) = (self.patches.len(), [step / count, (step + 1.0) / count]);
                cells.push(cell);
            }
            self.patches.push(Patch { strike, sector, stretch: index / 2, part: index % 2 });
        }
    }
}

impl View for PolarView<'_> {
    fn cells(&mut self, Oriented { kind, strikes }: Oriented<'_>) -> Vec<Cell> {
        let ([near, far], mut cells) = (self.sectors.range_km, Vec::new());
        self.patches.clear();
        for (index, &(strike, _)) in strikes.iter().enumerate().filter(|_| near < far.min(kind.band_km[1])) {
            let cutoffs = Cutoffs { kind, strike, latitude: self.scope.site.axes.latitude, bins: self.scope.bins };
            for bin_km in cutoffs.distance_bins([near, far]) {
                let cuts = self.cuts(&cutoffs, bin_km);
                for sector in 0..self.sectors.sectors.len() {
                    for azimuths in lobatto::Span(self.sectors.sectors[sector].azimuths).cut(&cuts) {
                        let cell = Cell { part: 0, dimensions: 2, bounds: [azimuths.0, [0.0, 1.0]], bin_km };
                        self.cover(&cutoffs, [index, sector], cell, &mut cells);
                    }
                }
            }
        }
        cells
    }

    fn nodes(&mut self, Oriented { kind, strikes }: Oriented<'_>, cell: &Cell, nodes: &mut Nodes) {
        let (patch, [[from, to], [start, end]]) = (self.patches[cell.part], cell.bounds);
        let ((strike, share), latitude) = (strikes[patch.strike], self.scope.site.axes.latitude);
        let cutoffs = Cutoffs { kind, strike, latitude, bins: self.scope.bins };
        let rule = lobatto::rule();
        for across in rule {
            let azimuth = turn(from + across.at * (to - from));
            self.sectors.ray(&self.sectors.sectors[patch.sector], azimuth, &mut self.stretches);
            let (stretch, layers) = self.stretches[patch.stretch];
            let [near, far] = cutoffs.within_bin(azimuth, stretch, cell.bin_km)[patch.part];
            // Nodes are spread in the fourth root of the distance, which is nearly as good as its logarithm.
            let base_km = kind.scale_km + near;
            let growth = (1.0 + (far - near).max(0.0) / base_km).sqrt().sqrt() - 1.0;
            let density = share * layers / self.area_km2 * across.weight * (to - from) * (end - start);
            vmath::dispatch(
                #[inline(always)]
                || {
                    let (mut distances_km, mut weights) = ([0.0; COUNT], [[0.0; COUNT]; 5]);
                    for (i, along) in rule.iter().enumerate() {
                        let root = 1.0 + growth * (start + along.at * (end - start));
                        distances_km[i] = near + base_km * (root.powi(4) - 1.0);
                        let radian_km = RADIUS_KM * vmath::sin_cos(distances_km[i] * (1.0 / RADIUS_KM)).0;
                        let weight = density * along.weight * 4.0 * base_km * growth * root.powi(3) * radian_km;
                        let ([a, b], [c, d]) = (across.checks, along.checks);
                        weights.iter_mut().zip([1.0, a, b, c, d]).for_each(|(set, factor)| set[i] = factor * weight);
                    }
                    nodes.push_polar(distances_km, azimuth, weights);
                },
            );
        }
        nodes.measure(kind, strike, Origin::Polar(latitude));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn the_nodes_have_the_area_of_the_zone_and_its_mean_squared_distance() {
        let (zone, kinds) = (Zone::new(&[Polygon::new(TRIANGLE).unwrap()]), long_rupture(1e3));
        for site in [[10.2, -0.05], TRIANGLE[1], [10.9, 0.3]] {
            let [share, square] = integrate(&zone, site, &kinds[0], &[(turn(1.0), 1.0)], |km| [1.0, km * km]);
            assert_near(share, 1.0, 1e-5);
            assert_near(square / mean_squared_km2(site), 1.0, 1e-5);
        }
    }

    #[test]
    fn the_epicentres_within_the_maximum_distance_of_a_long_rupture_fill_a_stadium() {
        let zone = Zone::new(&[Polygon::new([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]).unwrap()]);
        let [share] = integrate(&zone, [0.0; 2], &long_rupture(30.0)[0], &[(turn(1.0), 1.0)], |_| [1.0]);
        assert_near(share * zone.0.area_km2 / (100.0 * 60.0 + 0.5 * TAU * 900.0), 1.0, 1e-2);
    }
}
