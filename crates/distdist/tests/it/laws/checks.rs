//! The laws, and their tolerances.

use std::f64::consts::FRAC_PI_2;

use distdist::{Coordinates, Distance, Distribution, Norm, Shape};
use nalgebra::Vector3;

use super::random::{EARTH_KM, Random, cartesian};

/// Between two ways to one probability.
const ROUNDING: f64 = 1e-12;
/// Between shapes whose coordinates were rounded differently.
const MOVED: f64 = 1e-9;
/// Of this file's quadrature. An infinite density holds about 1e-8 of probability within one float of its pole.
const QUADRATURE: f64 = 1e-6;
/// Of the simpler quadrature for moments, as a share of the support.
const MOMENTS: f64 = 5e-5;
/// The chance that a correct sampler fails one comparison.
const FALSE_ALARM: f64 = 1e-7;
const SAMPLES: usize = 2000;
const BINS: usize = 20;

pub(super) struct Subject {
    name: String,
    distance: Distance,
    /// The support's ends and the kinks between them, ascending.
    cuts: Vec<f64>,
    /// Distances spread over the support, which avoid the cuts.
    plain: Vec<f64>,
    /// The probability of the least distance.
    atom: f64,
}

/// Nodes and weights of the tanh-sinh rule, which copes with singular ends.
fn rule(a: f64, b: f64) -> impl Iterator<Item = (f64, f64)> {
    const STEP: f64 = 0.1;
    let node = move |i: i32| {
        let t = STEP * f64::from(i);
        let u = FRAC_PI_2 * t.sinh();
        let inset = (b - a) / (1.0 + (2.0 * u.abs()).exp());
        (if i < 0 { a + inset } else { b - inset }, 0.5 * (b - a) * STEP * FRAC_PI_2 * t.cosh() / u.cosh().powi(2))
    };
    (-30..=30).map(node).filter(move |&(x, _)| (x - a).min(b - x) > 4.0 * f64::EPSILON * x)
}

impl Subject {
    pub(super) fn new(name: String, distance: Distance) -> Self {
        let (min, max) = (distance.min(), distance.max());
        assert!(0.0 <= min && min < max && max.is_finite(), "{name}: the support is [{min}, {max}]");
        let mut cuts: Vec<_> = distance.kinks().into_iter().filter(|&d| min < d && d < max).chain([min, max]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let plain = (0..40).map(|i| min + (max - min) * (f64::from(i) + 0.37) / 40.0).collect();
        Self { name, distance, cuts, plain, atom: 0.0 }
    }

    /// Lets the least distance have a probability of its own, which [`agrees_with_draws`](Self::agrees_with_draws) checks.
    pub(super) fn with_atom(self) -> Self {
        Self { atom: self.distance.cdf(self.distance.min()), ..self }
    }

    /// The laws that relate its own queries to each other.
    pub(super) fn is_consistent(&self, random: &mut Random) {
        self.is_monotone_within_zero_and_one();
        self.answers_outside_its_support();
        self.batches_match_single_calls(random);
        self.density_integrates_to_cdf();
        self.quantile_inverts_cdf();
        self.moments_match_cdf();
    }

    #[track_caller]
    fn close(&self, what: &str, at: f64, got: f64, want: f64, tolerance: f64) {
        let name = &self.name;
        assert!(got == want || (got - want).abs() <= tolerance, "{name}: {what} at {at} is {got}, not {want}");
    }

    fn width(&self) -> f64 {
        self.distance.max() - self.distance.min()
    }

    /// The most that a CDF may rise over a few floats: a line's starts as a square root.
    fn steepest(&self) -> f64 {
        100.0 * (f64::EPSILON * self.distance.max() / self.width()).sqrt()
    }

    /// The probability that rounding the distance itself can move.
    fn blur(&self, d: f64) -> f64 {
        let step = 8.0 * f64::EPSILON * d;
        ROUNDING + (self.distance.cdf(d + step) - self.distance.cdf(d - step)).abs().min(self.steepest())
    }

    /// Every kink and its neighbouring floats among them, ascending.
    fn awkward(&self) -> Vec<f64> {
        let near_cuts = self.cuts.iter().flat_map(|&d| [d.next_down(), d, d.next_up()]);
        let mut distances: Vec<_> = near_cuts.chain(self.plain.iter().copied()).collect();
        distances.sort_by(f64::total_cmp);
        distances
    }

    fn is_monotone_within_zero_and_one(&self) {
        let mut highest = 0.0_f64;
        for d in self.awkward() {
            let (cdf, sf, pdf) = (self.distance.cdf(d), self.distance.sf(d), self.distance.pdf(d));
            let unit = 0.0..=1.0;
            assert!(
                unit.contains(&cdf) && unit.contains(&sf) && pdf >= 0.0,
                "{}: {cdf}, {sf}, {pdf} at {d}",
                self.name
            );
            highest = highest.max(cdf);
            self.close("the CDF, which must not fall,", d, cdf, highest, ROUNDING);
            self.close("cdf + sf", d, cdf + sf, 1.0, self.blur(d));
        }
    }

    fn answers_outside_its_support(&self) {
        let distance = &self.distance;
        let values = |d| [distance.cdf(d), distance.sf(d), distance.pdf(d)];
        for d in [f64::NEG_INFINITY, -1.0, distance.min().next_down()] {
            assert_eq!(values(d), [0.0, 1.0, 0.0], "{} at {d}", self.name);
        }
        for d in [distance.max().next_up(), f64::MAX, f64::INFINITY] {
            assert_eq!(values(d), [1.0, 0.0, 0.0], "{} at {d}", self.name);
        }
        assert_eq!(distance.cdf(distance.max()), 1.0, "{}", self.name);
        let unanswerable = [f64::NAN, -0.1, 1.1].map(|p| distance.inverse_cdf(p));
        assert!(values(f64::NAN).iter().chain(&unanswerable).all(|value| value.is_nan()), "{}", self.name);
        // The support is tight: it has probability near both ends, and none on them but the atom.
        let (low, high) = (distance.min() + 0.01 * self.width(), distance.max() - 0.01 * self.width());
        assert!(distance.cdf(low) > self.atom && distance.sf(high) > 0.0, "{}: the support is too wide", self.name);
        self.close("the CDF", distance.min(), distance.cdf(distance.min().next_up()), self.atom, self.steepest());
        self.close("the tail", distance.max(), distance.sf(distance.max().next_down()), 0.0, self.steepest());
    }

    fn batches_match_single_calls(&self, random: &mut Random) {
        let mut distances = [&self.plain[..], &self.cuts, &[-1.0, 0.0, f64::INFINITY, self.plain[7]]].concat();
        (1..distances.len()).for_each(|i| distances.swap(i, random.below(i + 1)));
        let [mut cdf, mut sf, mut pdf] = [(); 3].map(|()| vec![0.0; distances.len()]);
        self.distance.cdf_into(&distances, &mut cdf);
        self.distance.sf_into(&distances, &mut sf);
        self.distance.pdf_into(&distances, &mut pdf);
        for (i, &d) in distances.iter().enumerate() {
            self.close("cdf_into", d, cdf[i], self.distance.cdf(d), ROUNDING);
            self.close("sf_into", d, sf[i], self.distance.sf(d), ROUNDING);
            if !self.cuts.contains(&d) {
                self.close("pdf_into", d, pdf[i], self.distance.pdf(d), MOVED * (pdf[i] + 1.0 / self.width()));
            }
        }
        let mut bins = vec![0.0; self.plain.len() - 1];
        self.distance.bins_into(&self.plain, &mut bins);
        for (ends, &bin) in self.plain.windows(2).zip(&bins) {
            let want = self.distance.cdf(ends[1]) - self.distance.cdf(ends[0]);
            self.close("the bin", ends[0], bin, want, self.blur(ends[0]) + self.blur(ends[1]));
        }
    }

    fn density_integrates_to_cdf(&self) {
        for ends in self.cuts.windows(2).step_by(self.cuts.len().div_ceil(12)) {
            let middle = ends[0] + 0.37 * (ends[1] - ends[0]);
            for (a, b) in [(ends[0], middle), (middle, ends[1])] {
                let integral = rule(a, b).map(|(d, weight)| weight * self.distance.pdf(d)).sum();
                let mass = self.distance.cdf(b) - self.distance.cdf(a);
                let tolerance = QUADRATURE * mass + 2.0 * (self.blur(a) + self.blur(b));
                self.close("the density's integral", a, integral, mass, tolerance);
            }
        }
    }

    fn quantile_inverts_cdf(&self) {
        let distance = &self.distance;
        assert_eq!([0.0, 1.0].map(|p| distance.inverse_cdf(p)), [distance.min(), distance.max()], "{}", self.name);
        for p in [1e-9, 0.01, 0.25, 0.5, 0.9, 0.9999, 1.0 - 1e-9] {
            let d = distance.inverse_cdf(p);
            self.close("the CDF of the quantile", p, distance.cdf(d), p.max(self.atom), self.blur(d));
            assert!(p > self.atom || d == distance.min(), "{}: the quantile at {p} is past the atom", self.name);
        }
    }

    /// E g(D) = g(min) + ∫ g′ sf, which uses no density.
    fn moments_match_cdf(&self) {
        let (min, width) = (self.distance.min(), self.width());
        // Two-point Gauss rules on short panels: the tail is much smoother than the density.
        let mut cuts: Vec<_> = (1..200).map(|i| min + width * f64::from(i) / 200.0).chain(self.cuts.clone()).collect();
        cuts.sort_by(f64::total_cmp);
        let gauss =
            |a: f64, b: f64| [-1.0, 1.0].map(|side| (a.midpoint(b) + side * (b - a) / 12_f64.sqrt(), 0.5 * (b - a)));
        let (nodes, weights): (Vec<_>, Vec<_>) = cuts.windows(2).flat_map(|ends| gauss(ends[0], ends[1])).unzip();
        let mut sf = vec![0.0; nodes.len()];
        self.distance.sf_into(&nodes, &mut sf);
        let moment =
            |slope: &dyn Fn(f64) -> f64| (0..sf.len()).map(|i| weights[i] * sf[i] * slope(nodes[i] - min)).sum();
        let (first, second): (f64, f64) = (moment(&|_| 1.0), moment(&|x| 2.0 * x));
        self.close("the mean", min, self.distance.mean(), min + first, MOMENTS * width);
        self.close("the variance", min, self.distance.variance(), second - first * first, MOMENTS * width * width);
        let wave = self.distance.expect(|d| ((d - min) / width).sin());
        self.close("an expectation", min, wave, moment(&|x| (x / width).cos() / width), MOMENTS);
    }

    pub(super) fn agrees_with_sampler(
        &self,
        shape: &dyn Shape,
        site: [f64; 3],
        norm: Norm,
        random: &mut Random,
    ) -> Histogram {
        let edges: Vec<_> = (1..BINS).map(|i| self.distance.inverse_cdf(i as f64 / BINS as f64)).collect();
        let slack = MOVED * self.distance.max();
        let support = self.distance.min() - slack..=self.distance.max() + slack;
        if norm == Norm::L2 {
            let bound = shape.distance_at_least(site);
            assert!(bound <= self.distance.min() + slack, "{}: the lower bound {bound} is too high", self.name);
        }
        let mut histogram = Histogram::default();
        for _ in 0..SAMPLES {
            let d = measure(shape, site, shape.sample(&mut *random.0), norm);
            assert!(support.contains(&d), "{}: a sample at {d} is outside {support:?}", self.name);
            histogram.0[edges.partition_point(|&edge| edge < d)] += 1;
        }
        histogram.is_uniform(&self.name);
        histogram
    }

    /// `draw` gives a random distance, to within its `error` and rounding.
    pub(super) fn agrees_with_draws(&self, error: impl Fn(f64) -> f64, mut draw: impl FnMut() -> f64) {
        let draws: Vec<_> = (0..SAMPLES).map(|_| draw()).collect();
        let (min, max) = (self.distance.min(), self.distance.max());
        let slack = |d: f64| error(d) + MOVED * max;
        let support = min - slack(min)..=max + slack(max);
        assert!(draws.iter().all(|d| support.contains(d)), "{}: a draw is outside {support:?}", self.name);
        let band = ((2.0 / FALSE_ALARM).ln() / (2.0 * SAMPLES as f64)).sqrt();
        for &d in [min].iter().chain(&self.plain) {
            let share = |at: f64| draws.iter().filter(|&&draw| draw <= at).count() as f64 / SAMPLES as f64;
            let (cdf, counted) = (self.distance.cdf(d), share(d - slack(d)) - band..share(d + slack(d)) + band);
            assert!(counted.contains(&cdf), "{}: the CDF at {d} is {cdf}, not in {counted:?}", self.name);
        }
    }

    /// `other` is the distribution of `scale` times this distance.
    pub(super) fn equals(&self, other: &Distance, scale: f64) {
        let slack = MOVED * self.distance.max();
        self.close("the other minimum", scale, other.min() / scale, self.distance.min(), slack);
        self.close("the other maximum", scale, other.max() / scale, self.distance.max(), slack);
        for &d in &self.plain {
            self.close("the other CDF", d, other.cdf(scale * d), self.distance.cdf(d), MOVED + self.blur(d));
            let pdf = self.distance.pdf(d);
            self.close("the other density", d, scale * other.pdf(scale * d), pdf, 1e-6 * (pdf + 1.0 / self.width()));
        }
    }
}

fn measure(shape: &dyn Shape, site: [f64; 3], point: [f64; 3], norm: Norm) -> f64 {
    let (step, a, b) = (Vector3::from(point) - Vector3::from(site), cartesian(site), cartesian(point));
    match (shape.coordinates(), norm) {
        (Coordinates::Cartesian, Norm::L1) => step.abs().sum(),
        (Coordinates::Cartesian, Norm::LInf) => step.amax(),
        (Coordinates::Cartesian, _) => step.norm(),
        _ if shape.level().is_some() => EARTH_KM * a.cross(&b).norm().atan2(a.dot(&b)),
        _ => (a - b).norm(),
    }
}

/// Counts of samples between equally spaced quantiles.
#[derive(Default)]
pub(super) struct Histogram([usize; BINS]);

impl Histogram {
    pub(super) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }

    /// By the Dvoretzky-Kiefer-Wolfowitz inequality.
    pub(super) fn is_uniform(&self, name: &str) {
        let total = self.0.iter().sum::<usize>() as f64;
        let band = ((2.0 / FALSE_ALARM).ln() / (2.0 * total)).sqrt();
        for bins in 1..BINS {
            let gap = self.0[..bins].iter().sum::<usize>() as f64 / total - bins as f64 / BINS as f64;
            assert!(gap.abs() < band, "{name}: the samples do not follow the CDF: {:?}", self.0);
        }
    }
}
