//! Quadrature over exact distance distributions, for ruptures whose ground motion is the same in every direction.
//!
//! Each quarter of a cell gets the two-point Gauss rule of the distribution within it, whose moments come from the CDF.
//! So weights are positive, each cell's probability is exact, and a shape smaller than a cell is no special case. The
//! same rule on the cell's halves and on the whole of it gives two null rules.

use std::collections::HashMap;

use distdist::{Distribution, Norm, Shape};

use super::geometry::{Cell, Oriented, Scope, View};
use crate::engine::input::SiteFrame;
use crate::engine::ruptures::cutoff::Cutoffs;
use crate::engine::ruptures::nodes::{Nodes, Origin};
use crate::error::Error;
use crate::numeric::gauss;
use crate::numeric::sphere::{Latitude, NORTH};

/// About how many nodes a rupture takes.
pub(super) const NODE_COUNT: usize = 150;
/// The first cells end at this distance times whole powers of `GROWTH`, so that ruptures share them.
const FIRST_KM: f64 = 2.0;
const GROWTH: f64 = 1.6;
/// Values of the CDF within each two-point rule.
const SAMPLES: usize = 4;
/// No more cells' rules are kept than this.
const MOST_RULES: usize = 50_000;
/// Ruptures are placed to the east of the site and strike north, so that the site is on the footwall.
const EAST: [f64; 2] = [0.0, 1.0];

/// Each node's distance in km, and its weights in the rule and in the null rules.
type Rule = Vec<(f64, [f64; 3])>;

/// The site as `shape` wants it: on the shape's own level, if it has one.
pub(super) fn position(site: &SiteFrame<'_>, shape: &dyn Shape) -> [f64; 3] {
    let [x, y] = site.site.position();
    [x, y, shape.level().unwrap_or(0.0)]
}

pub(super) struct ByDistance<'a> {
    scope: Scope<'a>,
    /// Each with its share of the source.
    parts: Vec<(Box<dyn Distribution>, f64)>,
    rules: HashMap<(usize, [u64; 2]), Rule>,
}

impl<'a> ByDistance<'a> {
    pub(super) fn new(shapes: impl IntoIterator<Item = (&'a dyn Shape, f64)>, scope: Scope<'a>) -> Result<Self, Error> {
        let mut parts = Vec::new();
        for (shape, share) in shapes {
            let position = position(scope.site, shape);
            if shape.distance_at_least(position) < scope.range_km[1] {
                let distribution = shape.distribution(position, Norm::L2);
                parts.push((distribution.map_err(|error| Error::Invalid { cause: error.to_string() })?, share));
            }
        }
        Ok(Self { scope, parts, rules: HashMap::new() })
    }
}

impl View for ByDistance<'_> {
    fn cells(&mut self, Oriented { kind, .. }: Oriented<'_>) -> Vec<Cell> {
        let cutoffs = Cutoffs { kind, strike: NORTH, latitude: Latitude::EQUATOR, bins: self.scope.bins };
        let ([near, far], mut cells) = (self.scope.range_km, Vec::new());
        for (part, (distribution, _)) in self.parts.iter().enumerate() {
            let (least, greatest) = (distribution.min(), distribution.max());
            if least >= greatest {
                cells.extend((near..far.min(kind.band_km[1])).contains(&least).then(|| Cell::exact(part)));
                continue;
            }
            let range_km = [least.max(near), greatest.min(far)];
            for bin_km in cutoffs.distance_bins(range_km) {
                let ([_, [mut from, to]], mut edge) = (cutoffs.within_bin(EAST, range_km, bin_km), FIRST_KM);
                while from < to {
                    if edge > from {
                        cells.push(Cell { part, dimensions: 1, bounds: [[from, edge.min(to)], [0.0; 2]], bin_km });
                    }
                    (from, edge) = (from.max(edge), edge * GROWTH);
                }
            }
        }
        cells
    }

    fn nodes(&mut self, Oriented { kind, strikes }: Oriented<'_>, cell: &Cell, nodes: &mut Nodes) {
        let (distribution, share) = &self.parts[cell.part];
        let share = share * strikes.iter().map(|strike| strike.1).sum::<f64>();
        if self.rules.len() > MOST_RULES {
            self.rules.clear();
        }
        let rule = self.rules.entry((cell.part, cell.bounds[0].map(f64::to_bits))).or_insert_with(|| {
            let exact = || vec![(distribution.min(), [1.0, 0.0, 0.0])];
            if cell.dimensions == 0 { exact() } else { rule(distribution.as_ref(), cell.bounds[0]) }
        });
        for &(distance_km, [weight, first, second]) in rule.iter() {
            nodes.push_polar([distance_km], EAST, [[share * weight], [share * first], [share * second], [0.0], [0.0]]);
        }
        nodes.measure(kind, NORTH, Origin::Polar(Latitude::EQUATOR));
    }
}

/// The rule between two distances. Its ends are nodes without weight, which show where a kernel's support ends.
fn rule(distribution: &dyn Distribution, [from, to]: [f64; 2]) -> Rule {
    let mut rule = vec![(from, [0.0; 3]), (to, [0.0; 3])];
    // For a smooth kernel, each halving leaves a sixteenth of the error.
    for (count, factors) in [(4, [1.0, 1.0, 0.0]), (2, [0.0, -1.0, 1.0 / 16.0]), (1, [0.0, 0.0, -1.0 / 16.0])] {
        let edge = |i: u8| if i == count { to } else { from + (to - from) * f64::from(i) / f64::from(count) };
        let samples = |i| gauss::between(edge(i), edge(i + 1), SAMPLES).map(|node| node.0).chain([edge(i + 1)]);
        let radii: Vec<f64> = [from].into_iter().chain((0..count).flat_map(samples)).collect();
        let mut cdf = vec![0.0; radii.len()];
        distribution.cdf_into(&radii, &mut cdf);
        if from <= distribution.min() {
            // The first cell takes any probability that sits right at the least distance.
            cdf[0] = 0.0;
        }
        let parts = |values| <[f64]>::windows(values, SAMPLES + 2).step_by(SAMPLES + 1);
        for (radii, cdf) in parts(&radii).zip(parts(&cdf)) {
            let (mass, half) = (cdf[SAMPLES + 1] - cdf[0], 0.5 * (radii[SAMPLES + 1] - radii[0]));
            if mass > 0.0 {
                let points = two_points(std::array::from_fn(|i| (cdf[i + 1] - cdf[0]) / mass));
                rule.extend(points.map(|(x, w)| (radii[0] + half * (x + 1.0), factors.map(|f| f * mass * w))));
            }
        }
    }
    rule
}

/// The two-point rule on [-1, 1] for the distribution with these CDF values at the Gauss nodes.
fn two_points(cdf: [f64; SAMPLES]) -> [(f64, f64); 2] {
    // By parts, E[x^k] = 1 - k ∫ x^(k-1) F dx.
    let moment = |k: i32| {
        let terms = gauss::legendre(SAMPLES).iter().zip(cdf).map(|(&(x, w), f)| w * f * x.powi(k - 1));
        1.0 - f64::from(k) * terms.sum::<f64>()
    };
    let mean = moment(1).clamp(-1.0 + 1e-9, 1.0 - 1e-9);
    let variance = moment(2) - mean * mean;
    if variance < 1e-6 {
        return [(mean, 0.5); 2];
    }
    let lean = 0.5 * (moment(3) - 3.0 * mean * variance - mean.powi(3)) / variance;
    let spread = (lean * lean + variance).sqrt();
    let [low, high] = [mean + lean - spread, mean + lean + spread].map(|x| x.clamp(-1.0 + 1e-10, 1.0 - 1e-10));
    let share = (mean - low) / (high - low);
    [(low, 1.0 - share), (high, share)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn the_two_points_of_a_uniform_distribution_are_gausss() {
        let rule = two_points(std::array::from_fn(|i| 0.5 + 0.5 * gauss::legendre(SAMPLES)[i].0));
        for ((x, weight), sign) in rule.into_iter().zip([-1.0, 1.0]) {
            assert_near(x, sign / 3_f64.sqrt(), 1e-12);
            assert_near(weight, 0.5, 1e-12);
        }
    }
}
