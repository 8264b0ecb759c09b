//! The ring path for a site with ground of its own: the zones' moments become weights on each rupture's stencil, so
//! that ground motion is predicted once for all the zones that have that rupture.

use std::ops::Range;

use super::basis::{ByRing, RINGS, Resolution};
use super::expansion::{Expansion, Spin, Survey};
use super::ledger::Ledger;
use super::moments::{Moment, Moments};
use super::stencil::{Columns, Stencil};
use crate::Error;
use crate::engine::direct::Task;
use crate::engine::plan::Emitter;
use crate::engine::scatter::{LANES, Lanes, total};
use crate::engine::targets::Prediction;

/// One harmonic of a moment turned to a mechanism's strikes, on each ring. The first vector holds the whole and the
/// rough part of what multiplies the cosine; the second starts with what multiplies the sine.
type Turned = [Lanes; 2];

/// The most that a node moves, in units of its skew. Beyond 1, its weight is only ripple.
const MOST_LEAN: f32 = 4.0;

/// A member of a zone's recipe.
#[derive(Clone, Copy, Debug)]
struct Use {
    class: usize,
    /// Counts the mechanisms of all the zones.
    mechanism: usize,
    magnitude: usize,
    /// Per km².
    factor: f32,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(in crate::engine) struct Merged {
    survey: Survey,
    moments: Vec<Moments>,
    uses: Vec<Use>,
    turned: Vec<Turned>,
    /// Places in `turned`, by mechanism and panel of the belt.
    places: Vec<Range<usize>>,
    block: Block,
}

/// One class's nodes on one belt.
#[derive(Debug, Default)]
struct Block {
    sum: Vec<Turned>,
    leans: Vec<ByRing<f32>>,
    columns: Columns,
    /// Whole and rough.
    weights: [Vec<Lanes>; 2],
    prediction: Prediction,
    sums: Vec<[Lanes; 2]>,
}

impl Merged {
    /// Enters the served `emitters` of one group in the ledger.
    pub(in crate::engine) fn add(
        &mut self,
        expansion: &Expansion,
        task: &Task<'_>,
        emitters: &[usize],
        ledger: &mut Ledger,
    ) -> Result<(), Error> {
        self.moments.resize_with(emitters.len().max(self.moments.len()), Moments::default);
        for (&emitter, moments) in emitters.iter().zip(&mut self.moments) {
            expansion.moments(task.plan, emitter, task.spot, &mut self.survey, moments);
        }
        let first = &task.plan.emitters[emitters[0]];
        let basis = expansion.basis(first.region);
        for belt in &basis.belts {
            let present = self.turn(expansion, task, emitters, belt);
            if present.is_empty() {
                continue;
            }
            ledger.open(&present, basis.span_km(belt.clone()), first.rows * task.targets.width());
            for uses in self.uses.chunk_by(|a, b| a.class == b.class) {
                self.block.clear();
                for (offset, panel) in belt.clone().enumerate() {
                    let of = |user: &Use| &self.turned[self.places[user.mechanism * belt.len() + offset].clone()];
                    let count = uses.iter().map(|user| of(user).len()).max().unwrap_or(0);
                    let stencil = (count > 0).then(|| expansion.stencil(task.plan, first.region, uses[0].class, panel));
                    if let Some(stencil) = stencil.flatten() {
                        vmath::dispatch(
                            #[inline(always)]
                            || self.block.append(&stencil, count, uses.iter().map(|user| (of(user), user.factor))),
                        );
                    }
                }
                self.block.integrate(task, first, uses[0], ledger.entries(0))?;
            }
        }
        Ok(())
    }

    /// Lists the members of the zones on a belt and turns their moments. Returns those zones.
    fn turn(&mut self, expansion: &Expansion, task: &Task<'_>, emitters: &[usize], belt: &Range<usize>) -> Vec<usize> {
        let Self { moments, uses, turned, places, .. } = self;
        let mut present = Vec::new();
        uses.clear();
        turned.clear();
        places.clear();
        for (&index, moments) in emitters.iter().zip(moments.iter()) {
            if belt.clone().all(|panel| moments.on(panel).is_empty()) {
                continue;
            }
            present.push(index);
            let (emitter, zone) = (&task.plan.emitters[index], expansion.zone(index));
            for (mechanism, spins) in emitter.recipe.mechanisms.iter().zip(&zone.spectrum.spins) {
                uses.extend(mechanism.members.iter().map(|member| {
                    // Several variants share the weights, and their rates come in afterwards.
                    let rate = if emitter.variants == 1 { emitter.rates(member.magnitude)[0] } else { 1.0 };
                    let factor = (rate * member.weight / zone.area_km2()) as f32;
                    Use {
                        class: member.class,
                        mechanism: places.len() / belt.len(),
                        magnitude: member.magnitude,
                        factor,
                    }
                }));
                for moments in belt.clone().map(|panel| moments.on(panel)) {
                    let start = turned.len();
                    turned.extend(moments.iter().zip(spins).map(|(moment, spin)| turn(moment, spin)));
                    places.push(start..turned.len());
                }
            }
        }
        uses.sort_by_key(|user| user.class);
        present
    }
}

fn turn(moment: &Moment, [cos, sin]: &Spin) -> Turned {
    let mut turned = [[0.0; LANES]; 2];
    for i in 0..RINGS {
        turned[0][i] = moment.whole[i] * cos - moment.whole[RINGS + i] * sin;
        turned[0][RINGS + i] = moment.rough[i] * cos - moment.rough[RINGS + i] * sin;
        turned[1][i] = moment.whole[i] * sin + moment.whole[RINGS + i] * cos;
    }
    turned
}

#[inline(always)]
fn add_times(sum: &mut Lanes, term: &Lanes, factor: f32) {
    for lane in 0..LANES {
        sum[lane] = term[lane].mul_add(factor, sum[lane]);
    }
}

impl Block {
    fn clear(&mut self) {
        self.columns.clear();
        self.weights.iter_mut().for_each(Vec::clear);
    }

    /// Adds a panel's nodes, weighted by the sum of some turned moments with at most `count` harmonics.
    #[inline(always)]
    fn append<'a>(&mut self, stencil: &Stencil, count: usize, terms: impl Iterator<Item = (&'a [Turned], f32)>) {
        let Resolution { harmonics, skewed, .. } = stencil.resolution;
        self.sum.clear();
        self.sum.resize(count.min(harmonics), [[0.0; LANES]; 2]);
        for (term, factor) in terms {
            for (sum, term) in self.sum.iter_mut().zip(term) {
                add_times(&mut sum[0], &term[0], factor);
                add_times(&mut sum[1], &term[1], factor);
            }
        }
        for [sum, _] in self.sum.iter_mut().skip(Resolution::first_rough(harmonics)) {
            (0..RINGS).for_each(|i| sum[RINGS + i] += sum[i]);
        }

        let (azimuths, start) = (stencil.azimuths(), self.weights[0].len());
        let [whole, rough] = self.weights.each_mut().map(|weights| {
            weights.resize(start + stencil.len() / LANES, [0.0; LANES]);
            weights[start..].as_flattened_mut().as_chunks_mut::<RINGS>().0
        });
        let [this_side, other_side] = stencil.gains.each_ref().map(|gains| gains.as_flattened().as_chunks::<RINGS>().0);
        self.leans.clear();
        for (j, (even, odd)) in azimuths.even.iter().zip(&azimuths.odd).enumerate() {
            let (mut even_sum, mut odd_sum) = ([0.0; LANES], [0.0; LANES]);
            for ((sum, &even), &odd) in self.sum.iter().zip(even).zip(odd) {
                add_times(&mut even_sum, &sum[0], even);
                add_times(&mut odd_sum, &sum[1], if skewed { odd } else { 0.0 });
            }
            let (gains, mut weights, mut leans) = ([this_side[j], other_side[j]], [[0.0; RINGS]; 2], [0.0; RINGS]);
            for i in 0..RINGS {
                let here = 0.5 * (even_sum[i] + odd_sum[i]) * gains[0][i];
                let there = 0.5 * (even_sum[i] - odd_sum[i]) * gains[1][i];
                weights[0][i] = here + there;
                weights[1][i] = 0.5 * even_sum[RINGS + i] * (gains[0][i] + gains[1][i]);
                // To first order, the nodes on both sides are one node at their weighted mean.
                let lean = (here - there) / (here + there + 1e-30_f32.copysign(here + there));
                leans[i] = lean.clamp(-MOST_LEAN, MOST_LEAN);
            }
            [whole[j], rough[j]] = weights;
            self.leans.push(leans);
        }
        let leans = &self.leans.as_flattened()[..stencil.len()];
        stencil.append(|node| leans[node], &mut self.columns);
    }

    fn integrate(
        &mut self,
        task: &Task<'_>,
        emitter: &Emitter,
        user: Use,
        entries: &mut [[f64; 2]],
    ) -> Result<(), Error> {
        let Self { columns, weights: [whole, rough], prediction, sums, .. } = self;
        if whole.is_empty() {
            return Ok(());
        }
        let (region, targets) = (&task.plan.regions[emitter.region], task.targets);
        let (rupture, distances) = (&region.classes[user.class].rupture, columns.distances());
        let rates = if emitter.variants == 1 { &[1.0] } else { emitter.rates(user.magnitude) };
        for (index, model) in region.models.iter().enumerate() {
            for (measure, levels) in &targets.measures {
                prediction.run((model.as_ref(), *measure), rupture, task.spot.site.conditions(), &distances)?;
                sums.clear();
                sums.resize(levels.len(), [[0.0; LANES]; 2]);
                vmath::dispatch(
                    #[inline(always)]
                    || {
                        let ln_levels = &targets.ln_levels[levels.clone()];
                        targets.scatter.accumulate(&prediction.motion, [whole, rough], ln_levels, sums);
                        for (rows, rate) in entries.chunks_exact_mut(region.models.len() * targets.width()).zip(rates) {
                            for (entry, sums) in rows[index * targets.width() + levels.start..].iter_mut().zip(&*sums) {
                                *entry = [entry[0] + rate * total(sums[0]), entry[1] + rate * total(sums[1])];
                            }
                        }
                    },
                );
            }
        }
        Ok(())
    }
}
