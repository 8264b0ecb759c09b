//! The functions in which a region's kernels are expanded: polynomials on panels of distance, times harmonics of azimuth.

use std::ops::Range;
use std::sync::OnceLock;

use crate::engine::ruptures::kinds::RuptureKind;
use crate::numeric::gauss;
use crate::numeric::lanes::Lanes;

/// Gauss nodes in a panel. A ring is the circle through one of them.
pub(super) const RINGS: usize = 8;
pub(super) type ByRing<T> = [T; RINGS];

/// The two highest polynomials stand for those left out. Of those, degree 16 also passes for a constant, so this share
/// of a whole ring's weight counts towards the error too.
const ALIASING: f64 = 0.06;
// These hold at a fineness of 1. They were fitted on random models, so that pieces seldom need refining.
/// How much ln(distance) grows across a panel, and across one in which ruptures pass their cutoff.
const PANEL_STEP: f64 = 0.36;
const BAND_STEP: f64 = 0.15;
/// Coefficients of 1, √v and v, where v is the variation of ground motion round a ring.
const HARMONICS_WANTED: [f64; 3] = [8.0, 12.0, 0.5];
const NODES_WANTED: [f64; 3] = [3.0, 5.0, 0.3];
const NEGLIGIBLE: f64 = 1e-4;

/// The most panels in a panel group.
pub(super) const GROUP_PANELS: usize = 3;
/// Isotropic ruptures' cutoffs become edges of panels, if there are no more than this.
const MOST_EXACT_CUTOFFS: usize = 48;
/// The counts of nodes in a quadrant that are used. Each has its own series to work out.
pub(super) const NODES: [usize; 24] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 22, 25, 28, 34, 44, 64, 96];
/// So many nodes in a quadrant resolve no more harmonics than this for each.
pub(super) const HARMONICS_PER_NODE: usize = 4;

#[derive(Debug)]
pub(super) struct Basis {
    fineness: f64,
    /// The ends of the panels, from zero.
    pub(super) edges_km: Vec<f64>,
    /// Runs of panels that have one error estimate, and that the direct path takes over together.
    pub(super) groups: Vec<Range<usize>>,
}

/// How finely one rupture is resolved on one panel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    /// Gauss nodes in each quadrant of azimuth.
    pub(super) nodes: usize,
    pub(super) harmonics: usize,
    /// Whether the skew matters, so that sines are needed beside the cosines.
    pub(super) skewed: bool,
}

impl Basis {
    pub(super) fn new(kinds: &[&RuptureKind], fineness: f64) -> Self {
        let reach = kinds.iter().map(|kind| kind.band_km[1]).fold(0.0, f64::max);
        let scale = kinds.iter().map(|kind| kind.scale_km).fold(f64::INFINITY, f64::min);
        let mut bands: Vec<[f64; 2]> = kinds.iter().map(|kind| kind.band_km).collect();
        bands.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        bands.dedup();
        let mut stops: Vec<f64> = Vec::new();
        if bands.iter().filter(|band| band[0] == band[1]).count() <= MOST_EXACT_CUTOFFS {
            stops.extend(bands.extract_if(.., |band| band[0] == band[1]).map(|band| band[0]));
        }
        // Join the bands that are nearer to each other than a panel within them is long.
        let within_band = |at: f64| BAND_STEP * (scale + at) / fineness;
        bands.dedup_by(|next, last| {
            let near = next[0] <= last[1] + within_band(last[1]);
            if near {
                last[1] = last[1].max(next[1]);
            }
            near
        });
        stops.extend(bands.iter().flatten().chain(&[reach]));
        stops.sort_by(f64::total_cmp);

        let mut basis = Self { fineness, edges_km: vec![0.0], groups: Vec::new() };
        let (mut from, mut was_banded) = (0.0, false);
        for to in stops {
            if to <= from {
                continue;
            }
            let banded = bands.iter().any(|band| band[0] < to && band[1] > from);
            let step = if banded { BAND_STEP } else { PANEL_STEP } / fineness;
            let growth = ((scale + to) / (scale + from)).ln();
            let count = (growth / step).ceil().max(1.0) as usize;
            for i in 1..=count {
                let panel = basis.panels();
                match basis.groups.last_mut() {
                    Some(panel_group) if panel_group.len() < GROUP_PANELS && banded == was_banded => {
                        panel_group.end += 1
                    }
                    _ => basis.groups.push(panel..panel + 1),
                }
                let edge = (scale + from) * (growth * i as f64 / count as f64).exp() - scale;
                basis.edges_km.push(if i == count { to } else { edge });
                was_banded = banded;
            }
            from = to;
        }
        basis
    }

    /// Halves each panel, and doubles the nodes and harmonics.
    pub(super) fn refined(&self) -> Self {
        let halves = self.edges_km.windows(2).flat_map(|panel| [0.5 * (panel[0] + panel[1]), panel[1]]);
        let groups = self.groups.iter().map(|panel_group| 2 * panel_group.start..2 * panel_group.end).collect();
        Self { fineness: 2.0 * self.fineness, edges_km: [0.0].into_iter().chain(halves).collect(), groups }
    }

    /// A relative error that is not worth work to remove.
    pub(super) fn negligible(&self) -> f64 {
        NEGLIGIBLE / self.fineness.powi(3)
    }

    pub(super) fn panels(&self) -> usize {
        self.edges_km.len() - 1
    }

    pub(super) fn span_km(&self, panels: Range<usize>) -> [f64; 2] {
        [self.edges_km[panels.start], self.edges_km[panels.end]]
    }

    /// Each ring's distance and Gauss weight, in km.
    pub(super) fn rings(&self, panel: usize) -> ByRing<(f64, f64)> {
        let [from, to] = self.span_km(panel..panel + 1);
        let half = 0.5 * (to - from);
        let rule = gauss::legendre(RINGS);
        std::array::from_fn(|i| (from + half * (rule[i].0 + 1.0), half * rule[i].1))
    }

    /// `None` if the panel lies beyond the rupture's cutoff.
    pub(super) fn resolution(&self, kind: &RuptureKind, panel: usize, tabled: bool) -> Option<Resolution> {
        let [from, to] = self.span_km(panel..panel + 1);
        if from >= kind.band_km[1] {
            return None;
        }
        if kind.isotropic {
            return Some(Resolution { nodes: 1, harmonics: 1, skewed: false });
        }
        // How many times the scale of ground motion the distance to the rupture changes, going round the site.
        let radius = kind.rectangle.radius_km();
        let mut scale_km = kind.scale_km + (from - radius).max(0.0);
        let mut variation = radius.max(1.0).min(to) / scale_km;
        if to > kind.band_km[0] {
            scale_km = scale_km.min((to - from).max(0.05 * to));
            variation = variation.max(2.0 * radius / scale_km);
        }
        let [harmonics, nodes] = [HARMONICS_WANTED, NODES_WANTED]
            .map(|[a, b, c]| self.fineness * (a + b * variation.sqrt() + c * variation));
        let harmonics = (harmonics.ceil() as usize).min(HARMONICS_PER_NODE * NODES[NODES.len() - 1]);
        // A table pays for its nodes once, and has no estimate of their error.
        let nodes = (nodes * if tabled { 1.6 } else { 1.0 }).max(harmonics as f64 / HARMONICS_PER_NODE as f64);
        let nodes = NODES.into_iter().find(|&count| count as f64 >= nodes).unwrap_or(NODES[NODES.len() - 1]);
        let skewed = kind.rectangle.skew_km() * self.fineness.powi(3) > 0.4 * NEGLIGIBLE * scale_km;
        Some(Resolution { nodes, harmonics, skewed })
    }
}

impl Resolution {
    /// The harmonics from this one up count towards the error estimate.
    pub(super) fn first_rough(harmonics: usize) -> usize {
        if harmonics == 1 { 1 } else { harmonics - (harmonics / 4).max(2) }
    }
}

/// The Lagrange polynomials of a panel's rings, on [-1, 1].
#[derive(Debug)]
pub(super) struct Lagrange {
    /// Coefficients by power, on both halves of a vector.
    pub(super) values: [Lanes; RINGS],
    /// Those of their integrals from -1.
    pub(super) integrals: [ByRing<f64>; RINGS + 1],
    /// Take values on the rings to their coefficients of the two highest Legendre polynomials, one on each half.
    pub(super) tops: Lanes,
    /// Take weights on the rings to what they make of each of those coefficients.
    pub(super) feelers: [Lanes; 2],
}

impl Lagrange {
    pub(super) fn get() -> &'static Self {
        static LAGRANGE: OnceLock<Lagrange> = OnceLock::new();
        LAGRANGE.get_or_init(Self::new)
    }

    fn new() -> Self {
        let rule = gauss::legendre(RINGS);
        let (mut values, mut integrals) = ([[0.0; RINGS]; RINGS], [[0.0; RINGS]; RINGS + 1]);
        for i in 0..RINGS {
            let mut product = [0.0; RINGS];
            product[0] = 1.0;
            for (_, &(root, _)) in rule.iter().enumerate().filter(|&(j, _)| j != i) {
                let lower = |power: usize| if power > 0 { product[power - 1] } else { 0.0 };
                product = std::array::from_fn(|power| (lower(power) - root * product[power]) / (rule[i].0 - root));
            }
            for (power, coefficient) in product.into_iter().enumerate() {
                values[power][i] = coefficient;
                integrals[power + 1][i] = coefficient / (power + 1) as f64;
                integrals[0][i] += coefficient / (power + 1) as f64 * if power % 2 == 0 { 1.0 } else { -1.0 };
            }
        }
        let at = |degree: usize, lane: usize| gauss::polynomial(degree, rule[lane % RINGS].0)[0];
        let tops = std::array::from_fn(|lane| {
            let degree = RINGS - 2 + lane / RINGS;
            ((degree as f64 + 0.5) * at(degree, lane) * rule[lane % RINGS].1) as f32
        });
        let feelers =
            [RINGS - 2, RINGS - 1].map(|degree| std::array::from_fn(|lane| (at(degree, lane) + ALIASING) as f32));
        let values = values.map(|values| std::array::from_fn(|lane| values[lane % RINGS] as f32));
        Self { values, integrals, tops, feelers }
    }

    /// Each polynomial's integral from -1 to `x`.
    pub(super) fn integrals(&self, x: f64) -> ByRing<f64> {
        std::array::from_fn(|ring| self.integrals.iter().rev().fold(0.0, |sum, power| sum * x + power[ring]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn the_lagrange_polynomials_integrate_a_polynomial_of_degree_seven() {
        let values = gauss::legendre(RINGS).iter().map(|node| node.0.powi(7) + 3.0 * node.0.powi(2));
        let sum: f64 = values.zip(Lagrange::get().integrals(0.4)).map(|(value, weight)| value * weight).sum();
        assert_near(sum, (0.4_f64.powi(8) - 1.0) / 8.0 + 0.4_f64.powi(3) + 1.0, 1e-12);
    }

    #[test]
    fn panels_reach_the_last_rupture_and_end_where_the_cutoff_can_begin() {
        let kind = &long_rupture(100.0)[0];
        let basis = Basis::new(&[kind], 1.0);
        assert!(basis.edges_km.is_sorted() && basis.edges_km.contains(&kind.band_km[0]));
        assert_near(basis.edges_km[basis.panels()], 150.0, 1.0);
        assert!(basis.groups.iter().cloned().flatten().eq(0..basis.panels()));
    }
}
