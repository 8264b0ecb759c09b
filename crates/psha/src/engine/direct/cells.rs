//! One rupture's hazard from one cell of epicentres.

use super::sum::{Level, Sum};
use crate::engine::accuracy::tolerance::CELL_UNSEEN;
use crate::engine::exceedance::support::Support;
use crate::engine::exceedance::targets::Prediction;
use crate::engine::exceedance::truncated_normal::{Motion, Sums, TruncatedNormal};
use crate::engine::input::{Batch, Bins};
use crate::engine::plan::rows::{PlannedSource, Task};
use crate::engine::ruptures::nodes::{Nodes, Weights};
use crate::engine::sources::geometry::Cell;
use crate::error::Error;
use crate::gmm::Rupture;
use crate::numeric::lanes::*;
use crate::numeric::lobatto::COUNT;

/// How far within a distance bin the nodes on its edges are put.
const INSET_KM: f64 = 1e-7;

/// A bin of epsilon is a sliver of a cell if it has less than this share of its earthquakes.
const SLIVER: f32 = 0.1;

/// A rupture in a cell.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) source: &'a PlannedSource,
    pub(super) rupture: &'a Rupture,
    pub(super) cell: &'a Cell,
    /// The weight of the rupture's depth, and the mean annual rate of its magnitude.
    pub(super) weight: f64,
    pub(super) rate: f64,
    /// With bins, there are two levels: the one that is disaggregated, and its alternating sum.
    pub(super) bins: Option<&'a Bins<'a>>,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(crate) struct CellBuffers {
    pub(super) nodes: Box<Nodes>,
    /// The last cell's rates by model, short of the magnitude's rate.
    pub(super) sum: Sum,
    /// Whether, under any model, the lowest bin of epsilon in the last cell is a sliver of it.
    pub(super) has_sliver: bool,
    /// By level, the mean over the models of each sum of weights, and of the rate that the nodes may not see
    /// along each dimension.
    means: Vec<(Weights, [f64; 2])>,
    prediction: Prediction,
    open: (Vec<usize>, Vec<f32>),
    sums: (Sums<1>, Sums<3>, Sums<5>),
    distances_km: Vec<f64>,
}

impl CellBuffers {
    /// Sums the nodes at the levels that are `open`.
    pub(super) fn evaluate(&mut self, term: &Term<'_>, open: &[bool]) -> Result<(), Error> {
        let Term { task: Task { plan, targets, frame }, cell, .. } = *term;
        let (models, width) = (&plan.regions[term.source.region].models, open.len());
        self.sum.rates.clear();
        self.sum.rates.resize(models.len() * width, 0.0);
        self.means.clear();
        self.means.resize(width, ([0.0; 5], [0.0; 2]));
        self.has_sliver = false;
        self.bin_distances(term);
        let [shares] = self.nodes.weights();
        let share = vectorised!(simd => total(shares.iter().fold(zero(simd), |sum, lanes| sum + load(simd, lanes))));
        for (index, (model_weight, model)) in models.iter().enumerate() {
            for (measure, levels) in &targets.measures {
                let Self { nodes, sum, means, prediction, open: (indices, ln_levels), sums, .. } = self;
                indices.clear();
                indices.extend(levels.clone().filter(|&level| open[level]));
                if indices.is_empty() {
                    continue;
                }
                ln_levels.clear();
                ln_levels.extend(indices.iter().map(|&level| targets.ln_levels[level]));
                prediction.run(
                    (model.as_ref(), *measure),
                    nodes.ruptures(term.rupture),
                    frame.site.conditions(),
                    &nodes.distances(),
                )?;
                let mut add = |place: usize, totals: &[f64]| {
                    sum.rates[index * width + indices[place]] = term.weight * totals[0];
                    means[indices[place]].0.iter_mut().zip(totals).for_each(|(mean, sum)| *mean += model_weight * sum);
                };
                let (normal, motion) = (targets.normal, &prediction.motion);
                match (term.bins, cell.dimensions) {
                    (Some(bins), _) => {
                        let (totals, lowest) = binned_sums(bins, nodes, &self.distances_km, prediction);
                        self.has_sliver |= lowest.is_some_and(|lowest| lowest < SLIVER * share as f32);
                        totals.iter().enumerate().for_each(|(place, totals)| add(place, totals));
                    }
                    (None, _) if nodes.occurrences.len() > 0 => {
                        let each = ln_levels.iter().map(|&ln_level| listed_sum(normal, nodes, motion, ln_level));
                        each.enumerate().take_while(|sum| sum.1 > 0.0).for_each(|(place, sum)| add(place, &[sum]));
                    }
                    (None, 0) => {
                        normal.sum(motion, nodes.weights(), ln_levels, &mut sums.0).for_each(|(i, t)| add(i, t))
                    }
                    (None, 1) => {
                        normal.sum(motion, nodes.weights(), ln_levels, &mut sums.1).for_each(|(i, t)| add(i, t))
                    }
                    (None, _) => {
                        normal.sum(motion, nodes.weights(), ln_levels, &mut sums.2).for_each(|(i, t)| add(i, t))
                    }
                }
                if cell.dimensions > 0 {
                    let support = Support::new(normal, motion, 0..nodes.weights::<1>()[0].len(), false);
                    let factor = model_weight * share * CELL_UNSEEN[cell.dimensions];
                    let mut dimension = None;
                    for (&level, &ln_level) in indices.iter().zip(ln_levels.iter()) {
                        let unseen = match cell.dimensions {
                            1 => support.unseen(ln_level),
                            _ => support.unseen_at_extremes(ln_level),
                        };
                        if unseen > 0.0 {
                            let dimension = *dimension.get_or_insert_with(|| steepest(cell, &prediction.ln_median));
                            means[level].1[dimension] += factor * f64::from(unseen);
                        }
                    }
                }
            }
        }
        let factor = term.weight * term.rate;
        self.sum.levels.clear();
        self.sum.levels.extend(self.means.iter().map(|&(sums, unseen)| {
            let [mean, checks @ ..] = sums.map(|sum| factor * sum);
            Level::new(mean, checks, factor * (unseen[0] + unseen[1]))
        }));
        Ok(())
    }

    /// The dimension along which to halve the last cell, which has two, for the levels that are `open`.
    pub(super) fn roughest(&self, open: &[bool]) -> usize {
        let mut votes = [0; 2];
        for (([_, a, b, c, d], unseen), _) in self.means.iter().zip(open).filter(|(_, open)| **open) {
            votes[usize::from(c * c + d * d + unseen[1].powi(2) > a * a + b * b + unseen[0].powi(2))] += 1;
        }
        usize::from(votes[1] > votes[0])
    }

    /// Shows the last cell's nodes to a visitor, under each model.
    pub(super) fn show(&mut self, term: &Term<'_>, visitor: &mut dyn FnMut(&Batch<'_>)) -> Result<(), Error> {
        let Term { task: Task { plan, targets, frame }, rupture, .. } = *term;
        let (count, [shares], models) =
            (self.nodes.len(), self.nodes.weights(), &plan.regions[term.source.region].models);
        for (model_weight, model) in models {
            if models.len() > 1 {
                let of = (model.as_ref(), targets.measures[0].0);
                self.prediction.run(
                    of,
                    self.nodes.ruptures(rupture),
                    frame.site.conditions(),
                    &self.nodes.distances(),
                )?;
            }
            let rate = |(node, &share): (usize, &f32)| {
                let Prediction { ln_median, sigma, .. } = &self.prediction;
                let bins = term.bins.filter(|_| self.nodes.occurrences.len() > 0);
                let q = bins.map_or(0.0, |bins| (bins.exceedance)(0.0, ln_median[node], sigma[node]).0[0]);
                model_weight * term.weight * term.rate * f64::from(share) * self.nodes.occurrences.gain(node, q)
            };
            visitor(&Batch {
                source: &term.source.source,
                magnitude: rupture.magnitude(),
                rates: &shares.as_flattened()[..count].iter().enumerate().map(rate).collect::<Vec<_>>(),
                distances_km: &self.distances_km,
                ln_median: &self.prediction.ln_median[..count],
                sigma: &self.prediction.sigma[..count],
            });
        }
        Ok(())
    }

    fn bin_distances(&mut self, term: &Term<'_>) {
        let Some(bins) = term.bins else { return };
        let ([low, high], distances) =
            (term.cell.bin_km, &self.nodes.distances().of(bins.distance)[..self.nodes.len()]);
        self.distances_km.clear();
        self.distances_km.extend(distances.iter().map(|km| km.max(low + INSET_KM).min(high - INSET_KM)));
    }
}

/// The dimension of a cell along which ground motion changes most.
fn steepest(cell: &Cell, ln_median: &[f64]) -> usize {
    let change = |from: &[f64], to: &[f64]| from.iter().zip(to).map(|(from, to)| (to - from).abs()).sum::<f64>();
    let along = || ln_median.chunks_exact(COUNT).map(|line| change(line, &line[1..])).sum::<f64>();
    usize::from(cell.dimensions > 1 && along() > change(ln_median, &ln_median[COUNT..]))
}

/// The sum over ruptures with their own probabilities of occurrence, which is not linear in their exceedance.
fn listed_sum(normal: TruncatedNormal, nodes: &Nodes, motion: &Motion, ln_level: f32) -> f64 {
    let ([weights], mut sum) = (nodes.weights(), 0.0);
    for (vector, weights) in weights.iter().enumerate() {
        let exceedances = vectorised!(simd => normal.exceedance(simd, [ln_level], motion, vector)[0].to_array());
        for (lane, (q, &weight)) in
            exceedances.map(f64::from).into_iter().zip(weights).enumerate().filter(|n| n.1.0 > 0.0)
        {
            sum += f64::from(weight) * q * nodes.occurrences.gain(vector * LANES + lane, q);
        }
    }
    sum
}

/// The sums of each set of weights times the probability of exceedance, and times its alternating sum over the bins.
/// Then the weight of the nodes in the lowest bin of epsilon, if any can exceed the level.
fn binned_sums(
    bins: &Bins<'_>,
    nodes: &Nodes,
    distances_km: &[f64],
    prediction: &Prediction,
) -> ([Weights; 2], Option<f32>) {
    let (weights, mut totals) = (nodes.weights::<5>().map(<[_]>::as_flattened), [[0.0; 5]; 2]);
    let mut lowest = (usize::MAX, 0.0);
    for (node, &distance_km) in distances_km.iter().enumerate() {
        let (values, bin) = (bins.exceedance)(distance_km, prediction.ln_median[node], prediction.sigma[node]);
        if bin <= lowest.0 {
            lowest = (bin, weights[0][node] + if bin == lowest.0 { lowest.1 } else { 0.0 });
        }
        for (totals, value) in
            totals.iter_mut().zip(values.map(|value| value * nodes.occurrences.gain(node, values[0])))
        {
            totals.iter_mut().zip(weights).for_each(|(total, weights)| *total += value * f64::from(weights[node]));
        }
    }
    (totals, (lowest.0 < usize::MAX).then_some(lowest.1))
}
