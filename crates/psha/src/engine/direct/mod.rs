//! The direct path: each source integrated for one site, on finer and finer rules until the tolerance is met.

pub(crate) mod sampler;
pub(crate) mod visit;

use crate::Error;
use crate::engine::direct::sampler::{Request, Sampler, SiteFrame};
use crate::engine::exceedance::targets::{Prediction, Targets};
use crate::engine::exceedance::truncated_normal::Sums;
use crate::engine::plan::{Body, Plan, PlannedSource};
use crate::numeric::lanes::{LANES, Lanes};

/// The tolerance applies to the annual rate plus this, since the smallest rates would take any amount of work.
pub(crate) const RATE_FLOOR: f64 = 5e-7;

/// How much finer each rule is than the last.
const REFINEMENT: f64 = 1.6;
/// A rule's error over its difference from the last. It is 0.64 at second order, and these rules do better.
const ERROR_SHARE: f64 = 0.5;
/// Two rules can agree by chance, so the error is at least this share of the one before.
const EARLIER_SHARE: f64 = 0.2;
/// The error that a first rule is taken to have, over its rate.
const FIRST_ERROR: f64 = 0.02;
/// No rule follows one that took this many normal probabilities, a few seconds' work, or that is this fine.
const MOST_WORK: u64 = 6_000_000_000;
const MOST_FINENESS: f64 = 2_000.0;

pub(crate) const EVERYWHERE: [f64; 2] = [0.0, f64::INFINITY];

/// The fineness of the first rule.
pub(crate) fn first_fineness(tolerance: f64) -> f64 {
    (1e-3 / tolerance).powf(0.25).max(0.6)
}

/// A source between two epicentral distances.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub(crate) source: &'a PlannedSource,
    pub(crate) range_km: [f64; 2],
}

/// One site's work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) targets: &'a Targets,
    pub(crate) frame: &'a SiteFrame<'a>,
    pub(crate) tolerance: f64,
    /// Whether the job has so few sites that margin costs little.
    pub(crate) thorough: bool,
}

impl Task<'_> {
    /// Adds the mean over the logic tree of some of a site's rows to `mean`.
    pub(crate) fn add_mean(&self, first_row: usize, rows: &[f64], mean: &mut [f64]) {
        for (row, weight) in rows.chunks_exact(mean.len()).zip(&self.plan.row_weights[first_row..]) {
            mean.iter_mut().zip(row).for_each(|(mean, rate)| *mean += weight * rate);
        }
    }

    pub(crate) fn request<'r>(&'r self, part: Part<'r>, fineness: f64) -> Request<'r> {
        let Part { source, range_km } = part;
        let kinds = &self.plan.regions[source.region].kinds;
        Request { source, kinds, frame: self.frame, range_km, fineness, cuts: None }
    }
}

/// A part's rows on its finest rule so far.
struct Estimate<'a> {
    part: Part<'a>,
    fineness: f64,
    work: u64,
    rows: Vec<f64>,
    /// The error of the mean at each level.
    error: Vec<f64>,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(crate) struct Direct {
    pub(crate) sampler: Sampler,
    prediction: Prediction,
    weights: Vec<Lanes>,
    sums: Sums<1>,
}

impl Direct {
    /// Adds the parts to a site's `rates`, and returns the relative error if it is still above the tolerance.
    ///
    /// The tolerance is on the mean of the parts plus `known`, and `spent` of it is gone already, level by level.
    pub(crate) fn add(
        &mut self,
        task: &Task<'_>,
        parts: &[Part<'_>],
        (known, spent): (&[f64], &[f64]),
        rates: &mut [f64],
    ) -> Result<Option<f64>, Error> {
        let width = task.targets.width();
        let mut estimates = Vec::new();
        let mut known = known.to_vec();
        let add_rows = |rates: &mut [f64], Estimate { part, rows, .. }: &Estimate<'_>| {
            rates[part.source.first_row * width..].iter_mut().zip(rows).for_each(|(rate, row)| *rate += row);
        };
        for &part in parts {
            // One dimension is cheap.
            let fineness = first_fineness(task.tolerance) * if part.source.ruptures.isotropic { 2.5 } else { 1.0 };
            let (rows, work) = self.integrate(task, part, fineness)?;
            let mut estimate = Estimate { part, fineness, work, rows, error: vec![0.0; width] };
            if let Body::Points(_) = part.source.body {
                task.add_mean(part.source.first_row, &estimate.rows, &mut known);
                add_rows(rates, &estimate);
            } else {
                task.add_mean(part.source.first_row, &estimate.rows, &mut estimate.error);
                // At a cliff, the first rules may all miss the sliver that still exceeds the level.
                let rates = estimate.error.clone();
                for level in task.targets.cliffs(&rates).filter(|_| task.thorough) {
                    estimate.error[level] = 0.1 * rates[level - 1];
                }
                estimate.error.iter_mut().for_each(|error| *error *= FIRST_ERROR);
                self.refine(task, &mut estimate)?;
                estimates.push(estimate);
            }
        }
        let shortfall = loop {
            let (mut mean, mut error) = (known.clone(), vec![0.0; width]);
            for estimate in &estimates {
                task.add_mean(estimate.part.source.first_row, &estimate.rows, &mut mean);
                error.iter_mut().zip(&estimate.error).for_each(|(sum, error)| *sum += error);
            }
            // What was spent is never so much that no rule could meet the tolerance.
            let relative = |level: usize| {
                let scale = mean[level] + RATE_FLOOR;
                error[level] / scale + (spent[level] / scale).min(0.7 * task.tolerance)
            };
            let failing: Vec<usize> = (0..width).filter(|&level| relative(level) > task.tolerance).collect();
            if failing.is_empty() {
                break None;
            }
            let worst: Vec<f64> =
                failing.iter().map(|&level| estimates.iter().map(|e| e.error[level]).fold(0.0, f64::max)).collect();
            let mut refined = false;
            for estimate in estimates.iter_mut().filter(|e| e.work < MOST_WORK && e.fineness < MOST_FINENESS) {
                if failing.iter().zip(&worst).any(|(&level, worst)| estimate.error[level] > 0.4 * worst) {
                    self.refine(task, estimate)?;
                    refined = true;
                }
            }
            if !refined {
                break Some(failing.into_iter().map(relative).fold(0.0, f64::max));
            }
        };
        estimates.iter().for_each(|estimate| add_rows(rates, estimate));
        Ok(shortfall)
    }

    fn refine(&mut self, task: &Task<'_>, estimate: &mut Estimate<'_>) -> Result<(), Error> {
        estimate.fineness *= REFINEMENT;
        let (rows, work) = self.integrate(task, estimate.part, estimate.fineness)?;
        estimate.rows.iter_mut().zip(&rows).for_each(|(old, new)| *old = ERROR_SHARE * (*old - new).abs());
        let mut errors = vec![0.0; estimate.error.len()];
        task.add_mean(estimate.part.source.first_row, &estimate.rows, &mut errors);
        estimate.error.iter_mut().zip(errors).for_each(|(error, new)| *error = new.max(EARLIER_SHARE * *error));
        (estimate.rows, estimate.work) = (rows, work);
        Ok(())
    }

    /// The part's rows on one rule, and the work that they took.
    fn integrate(&mut self, task: &Task<'_>, part: Part<'_>, fineness: f64) -> Result<(Vec<f64>, u64), Error> {
        let Self { sampler, prediction, weights, sums } = self;
        let (targets, source) = (task.targets, part.source);
        let (region, width) = (&task.plan.regions[source.region], targets.width());
        let mut rows = vec![0.0; source.rows * width];
        let mut work = 0;
        sampler.run(&task.request(part, fineness), &mut |member, nodes| {
            let count = nodes.len().next_multiple_of(LANES);
            // A node's distances cost about as much as a hundred probabilities.
            work += (count * (100 + region.models.len() * width)) as u64;
            weights.resize(count / LANES, [0.0; LANES]);
            weights.as_flattened_mut().iter_mut().zip(nodes.weights(count)).for_each(|(to, &from)| *to = from as f32);
            let (rupture, distances) = (&region.kinds[member.kind].rupture, nodes.distances(count));
            for (index, model) in region.models.iter().enumerate() {
                for (measure, levels) in &targets.measures {
                    prediction.run((model.as_ref(), *measure), rupture, task.frame.site.conditions(), &distances)?;
                    targets.normal.sum(&prediction.motion, [weights], &targets.ln_levels[levels.clone()], sums);
                    for (rows, rate) in
                        rows.chunks_exact_mut(region.models.len() * width).zip(source.rates(member.magnitude))
                    {
                        let row = rows[index * width + levels.start..].iter_mut();
                        row.zip(&sums.totals).for_each(|(row, [sum])| *row += rate * sum);
                    }
                }
            }
            Ok(())
        })?;
        Ok((rows, work))
    }
}
