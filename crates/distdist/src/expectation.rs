//! E[f(D)] by adaptive Gauss-Kronrod quadrature between a density's kinks.
//!
//! Between two kinks, d = a + (b − a)·u²(3 − 2u) turns the half-integer powers that densities have at both ends into
//! smooth functions of u. Each panel's probability is known exactly from the CDF, so the rule integrates only
//! f(d) − f(middle). What it misses of that probability reveals undeclared kinks, spikes and atoms.

use crate::Distribution;
use crate::distribution::{Batch, Tails};

const TOLERANCE: f64 = 1e-11;
/// With more kinks than this each is faint, and refinement finds those that matter.
const MAX_KINKS: usize = 4096;
const MAX_PANELS: usize = 1 << 15;
const MAX_ROUNDS: usize = 60;

/// The 15-point Kronrod rule on [−1, 1] from its centre outwards: node, weight, and weight in the 7-point Gauss rule.
const RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_82, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0),
];
const NODES: usize = 15;

fn rule() -> impl Iterator<Item = (f64, f64, f64)> {
    RULE[1..].iter().rev().map(|&(node, kronrod, gauss)| (-node, kronrod, gauss)).chain(RULE)
}

/// A range of u between two kinks.
#[derive(Clone, Copy)]
struct Panel {
    kinks: [f64; 2],
    range: [f64; 2],
}

struct Estimate {
    panel: Panel,
    value: f64,
    magnitude: f64,
    error: f64,
}

impl Panel {
    fn distance(&self, u: f64) -> f64 {
        let [a, b] = self.kinks;
        let rise = |u: f64| (b - a) * u * u * (3.0 - 2.0 * u);
        if u <= 0.5 { a + rise(u) } else { b - rise(1.0 - u) }
    }

    fn node(&self, x: f64) -> f64 {
        self.range[0].midpoint(self.range[1]) + 0.5 * (self.range[1] - self.range[0]) * x
    }

    fn halves(self) -> [Self; 2] {
        let middle = self.node(0.0);
        [Self { range: [self.range[0], middle], ..self }, Self { range: [middle, self.range[1]], ..self }]
    }

    fn estimate(self, mass: f64, densities: &[f64], function: &mut dyn FnMut(f64) -> f64) -> Estimate {
        let mut estimate = Estimate { panel: self, value: 0.0, magnitude: 0.0, error: 0.0 };
        if mass == 0.0 {
            return estimate;
        }
        let middle = function(self.distance(self.node(0.0)));
        let scale = 3.0 * (self.kinks[1] - self.kinks[0]) * (self.range[1] - self.range[0]);
        let (mut fine, mut coarse, mut seen_mass, mut spread) = (0.0, 0.0, 0.0, 0.0_f64);
        for ((x, kronrod, gauss), &density) in rule().zip(densities) {
            let u = self.node(x);
            // A node can round onto a kink where the density is infinite.
            let weight = if density.is_finite() { density * scale * u * (1.0 - u) } else { 0.0 };
            let value = if x == 0.0 { middle } else { function(self.distance(u)) };
            fine += kronrod * weight * (value - middle);
            coarse += gauss * weight * (value - middle);
            seen_mass += kronrod * weight;
            estimate.magnitude += kronrod * weight * value.abs();
            spread = spread.max((value - middle).abs());
        }
        estimate.value = mass * middle + fine;
        estimate.magnitude = estimate.magnitude.max(estimate.value.abs());
        estimate.error = (fine - coarse).abs() + (mass - seen_mass).abs() * spread;
        estimate
    }
}

/// What quadrature asks of a distribution.
#[derive(Clone, Copy)]
struct Batches<'a> {
    tails: &'a dyn Fn(&[f64]) -> Vec<Tails>,
    pdf_into: Batch<'a>,
}

fn estimate_all(batches: Batches<'_>, panels: &[Panel], function: &mut dyn FnMut(f64) -> f64) -> Vec<Estimate> {
    let ends: Vec<f64> = panels.iter().flat_map(|panel| panel.range.map(|u| panel.distance(u))).collect();
    let tails = (batches.tails)(&ends);
    let nodes: Vec<f64> = panels.iter().flat_map(|p| rule().map(|(x, ..)| p.distance(p.node(x)))).collect();
    let mut densities = vec![0.0; nodes.len()];
    (batches.pdf_into)(&nodes, &mut densities);
    let inputs = panels.iter().zip(tails.chunks_exact(2)).zip(densities.chunks_exact(NODES));
    inputs.map(|((panel, ends), densities)| panel.estimate(ends[0].mass_up_to(ends[1]), densities, function)).collect()
}

fn first_panels(min: f64, max: f64, mut kinks: Vec<f64>) -> Vec<Panel> {
    kinks.retain(|&kink| min < kink && kink < max);
    kinks.sort_unstable_by(f64::total_cmp);
    kinks.dedup();
    let stride = kinks.len().div_ceil(MAX_KINKS).max(1);
    let cuts: Vec<f64> = [min].into_iter().chain(kinks.into_iter().step_by(stride)).chain([max]).collect();
    let whole = cuts.windows(2).map(|pair| Panel { kinks: [pair[0], pair[1]], range: [0.0, 1.0] });
    // A few panels would sample the function too thinly to notice a narrow feature of it.
    if cuts.len() > 8 { whole.collect() } else { whole.flat_map(Panel::halves).flat_map(Panel::halves).collect() }
}

pub(crate) fn integrate<D: Distribution + ?Sized>(distribution: &D, function: &mut dyn FnMut(f64) -> f64) -> f64 {
    let (min, max) = (distribution.min(), distribution.max());
    if min >= max {
        return function(min);
    }
    let atom = distribution.cdf(min);
    let at_min = if atom > 0.0 { atom * function(min) } else { 0.0 };
    // Rounding the distances themselves blurs a narrow support by this much.
    let tolerance = TOLERANCE.max(4.0 * f64::EPSILON * max / (max - min));
    let batches =
        Batches { tails: &|at| Tails::at(distribution, at), pdf_into: &|at, pdf| distribution.pdf_into(at, pdf) };
    at_min + refine(batches, &first_panels(min, max, distribution.kinks()), tolerance, function)
}

/// The integral over `panels`, which are halved until they meet the tolerance.
#[inline(never)]
fn refine(batches: Batches<'_>, panels: &[Panel], tolerance: f64, function: &mut dyn FnMut(f64) -> f64) -> f64 {
    let mut estimates = estimate_all(batches, panels, function);
    for _ in 0..MAX_ROUNDS {
        let allowed = tolerance * estimates.iter().map(|estimate| estimate.magnitude).sum::<f64>();
        let error: f64 = estimates.iter().map(|estimate| estimate.error).sum();
        if error <= allowed || !error.is_finite() || estimates.len() > MAX_PANELS {
            break;
        }
        let share = allowed.max(0.01 * error) / estimates.len() as f64;
        let rough = estimates.extract_if(.., |estimate| estimate.error > share);
        let panels: Vec<Panel> = rough.flat_map(|estimate| estimate.panel.halves()).collect();
        estimates.extend(estimate_all(batches, &panels, function));
    }
    estimates.iter().map(|estimate| estimate.value).sum()
}
