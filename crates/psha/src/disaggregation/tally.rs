//! Sorting quadrature nodes into bins.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::request::Spacing;
use super::result::Moments;
use crate::engine::Batch;
use crate::gmm::{Distances, Input};
use crate::model::snap;
use crate::{DesignLevel, Disaggregation, DisaggregationRequest, Edges, Epsilon, Error, Source, check, limits};

/// A value this close below an edge is on it.
const ON_EDGE: f64 = 1e-9;
/// Evenly spaced epsilon edges stop here. Ground motion beyond has a probability of 10⁻¹⁵, and goes in the open bins.
const WIDEST_EPSILON: f64 = 8.0;

/// The edges of one axis, between −∞ and +∞.
struct Scale {
    edges: Vec<f64>,
    /// Whether the user wants the finite bins kept even when they are empty.
    given: bool,
}

impl Scale {
    /// Evenly spaced edges cover `from..=to`, as far as the limit on their number allows.
    fn new(edges: &Edges, from: f64, to: f64) -> Self {
        let finite = match &edges.0 {
            Spacing::Given(edges) => edges.clone(),
            Spacing::Every(width) => {
                let steps = (from / width).floor() as i64..=((to / width).floor() as i64).saturating_add(1);
                steps.take(limits::DISAGGREGATION_BINS + 1).map(|step| snap(step as f64 * width)).collect()
            }
        };
        let given = matches!(edges.0, Spacing::Given(_));
        Self { edges: [&[f64::NEG_INFINITY], &finite[..], &[f64::INFINITY]].concat(), given }
    }

    fn finite(&self) -> &[f64] {
        &self.edges[1..self.edges.len() - 1]
    }

    fn bin(&self, value: f64) -> usize {
        self.finite().partition_point(|edge| *edge <= value + ON_EDGE)
    }

    /// The first and last edges to report, when these are the first and last bins that hold anything.
    fn reported(&self, used: Option<[usize; 2]>) -> [usize; 2] {
        let [first, last] = [1, self.edges.len() - 2];
        match (used, self.given) {
            (Some([low, high]), true) => [low.min(first), (high + 1).max(last)],
            (Some([low, high]), false) => [low, high + 1],
            (None, true) => [first, last],
            (None, false) => [first, first + 1],
        }
    }
}

/// The probability that epsilon is above a value, and the integral of epsilon over that tail.
#[derive(Clone, Copy)]
struct Tail {
    probability: f64,
    moment: f64,
}

impl Tail {
    fn normal(epsilon: f64) -> Self {
        let density = (-0.5 * epsilon * epsilon).exp() / (2.0 * PI).sqrt();
        Self { probability: 0.5 * libm::erfc(epsilon * FRAC_1_SQRT_2), moment: density }
    }
}

/// The sums of one disaggregation.
pub(crate) struct Tally {
    ln_level: f64,
    kind: Epsilon,
    distance: Input,
    /// Infinite if there is none.
    truncation: f64,
    /// Of magnitude, distance and epsilon.
    scales: [Scale; 3],
    /// The normal tail at each epsilon edge, moved to within the truncation.
    tails: Vec<Tail>,
    /// Numbers each pair of a source's id and its region.
    sources: HashMap<(String, String), usize>,
    /// The moments in each epsilon bin, by source, magnitude bin and distance bin.
    sums: BTreeMap<[usize; 3], Vec<Moments>>,
}

impl Tally {
    pub(crate) fn new(request: &DisaggregationRequest, level: f64, truncation: Option<f64>) -> Result<Self, Error> {
        let scales = [
            Scale::new(&request.magnitudes, 0.0, 11.0),
            Scale::new(&request.distances, 0.0, PI * distdist::earth::RADIUS_KM),
            Scale::new(&request.epsilons, -WIDEST_EPSILON, WIDEST_EPSILON),
        ];
        for (axis, scale) in [("magnitude", &scales[0]), ("epsilon", &scales[2])] {
            check::require(scale.finite().len() <= limits::DISAGGREGATION_BINS, || {
                format!(
                    "the {axis} bins are so narrow that there are more than the limit of {}",
                    limits::DISAGGREGATION_BINS
                )
            })?;
        }
        // Below this, the truncated distribution is a point to within the rounding of its two tails.
        let truncation = truncation.map_or(f64::INFINITY, |sigmas| if sigmas < 1e-6 { 0.0 } else { sigmas });
        Ok(Self {
            ln_level: level.ln(),
            kind: request.epsilon(),
            distance: request.distance(),
            truncation,
            tails: scales[2].edges.iter().map(|edge| Tail::normal(edge.clamp(-truncation, truncation))).collect(),
            scales,
            sources: HashMap::new(),
            sums: BTreeMap::new(),
        })
    }

    /// The magnitudes and distances at which quadrature must split.
    pub(crate) fn cuts(&self) -> [Vec<f64>; 2] {
        [0, 1].map(|axis| self.scales[axis].finite().to_vec())
    }

    pub(crate) fn distance(&self) -> for<'a> fn(&Distances<'a>) -> &'a [f64] {
        match self.distance {
            Input::Rjb => |distances| distances.rjb(),
            Input::Rhypo => |distances| distances.rhypo(),
            Input::Repi => |distances| distances.repi(),
            _ => |distances| distances.rrup(),
        }
    }

    pub(crate) fn add(&mut self, batch: &Batch<'_>) {
        let known = self.sources.len();
        let source = *self.sources.entry((batch.source.id().into(), batch.source.region().into())).or_insert(known);
        let magnitude_bin = self.scales[0].bin(batch.magnitude);
        let (epsilons, bins) = (&self.scales[2], self.tails.len() - 1);
        let (all, beyond) = (self.tails[0], self.tails[bins]);
        let mass = all.probability - beyond.probability;

        for (node, &distance) in self.distance()(&batch.distances).iter().enumerate() {
            let (excess, sigma, rate) = (self.ln_level - batch.ln_median[node], batch.sigma[node], batch.rates[node]);
            let threshold = if sigma > 0.0 { excess / sigma } else { 0.0 };
            let certain = sigma <= 0.0 || self.truncation == 0.0;
            if rate <= 0.0 || if certain { excess >= 0.0 } else { threshold >= self.truncation } {
                continue;
            }
            let key = [source, magnitude_bin, self.scales[1].bin(distance)];
            let sums = self.sums.entry(key).or_insert_with(|| vec![[0.0; 4]; bins]);
            let mut file = |bin: usize, probability: f64, moment: f64| {
                let part = [probability, probability * batch.magnitude, probability * distance, moment];
                sums[bin].iter_mut().zip(part).for_each(|(sum, part)| *sum += rate * part);
            };
            let mut tail = Tail::normal(threshold.max(-self.truncation));
            match (self.kind, certain) {
                (Epsilon::Exceeding, true) => file(epsilons.bin(0.0), 1.0, 0.0),
                (Epsilon::Threshold, _) => {
                    let probability = if certain { 1.0 } else { (tail.probability - beyond.probability) / mass };
                    file(epsilons.bin(threshold), probability, probability * threshold);
                }
                (Epsilon::Exceeding, false) => {
                    for bin in epsilons.bin(threshold)..bins {
                        let next = self.tails[bin + 1];
                        file(bin, (tail.probability - next.probability) / mass, (tail.moment - next.moment) / mass);
                        tail = next;
                    }
                }
            }
        }
    }

    /// The shares of the curve's `rate`, with sources in the order of `model`.
    pub(crate) fn finish<'a>(
        self,
        level: DesignLevel,
        rate: f64,
        probability: f64,
        model: impl Iterator<Item = &'a Source>,
    ) -> Disaggregation {
        let (mut sources, mut regions) = (Names::default(), Names::default());
        let mut names = vec![[0; 2]; self.sources.len()];
        for source in model {
            if let Some(&index) = self.sources.get(&(source.id().into(), source.region().into())) {
                names[index] = [sources.index(source.id()), regions.index(source.region())];
            }
        }
        let mut cells: Vec<([usize; 5], Moments)> = Vec::new();
        for ([source, magnitude, distance], sums) in self.sums {
            let [source, region] = names[source];
            let held = sums.into_iter().enumerate().filter(|(_, moments)| moments[0] > 1e-200 && rate > 1e-100);
            cells.extend(held.map(|(epsilon, moments)| ([source, region, magnitude, distance, epsilon], moments)));
        }
        // The curve and the bins come from different quadratures, which agree to the tolerance but not to the last digit.
        let scale = rate / cells.iter().map(|cell| cell.1[0]).sum::<f64>();
        cells.iter_mut().for_each(|cell| cell.1 = cell.1.map(|moment| moment * scale));

        let edges = std::array::from_fn(|axis| {
            let bins = || cells.iter().map(|cell| cell.0[axis + 2]);
            let [first, last] = self.scales[axis].reported(bins().min().zip(bins().max()).map(Into::into));
            cells.iter_mut().for_each(|cell| cell.0[axis + 2] -= first);
            self.scales[axis].edges[first..=last].to_vec()
        });
        Disaggregation { level, rate, probability, edges, sources: sources.all, regions: regions.all, cells }
    }
}

/// Numbers names in the order in which they come.
#[derive(Default)]
struct Names<'a> {
    all: Vec<String>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn index(&mut self, name: &'a str) -> usize {
        *self.indices.entry(name).or_insert_with(|| {
            self.all.push(name.into());
            self.all.len() - 1
        })
    }
}
