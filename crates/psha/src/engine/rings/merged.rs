//! The ring path for a site with ground of its own: the zones' moments become weights on each rupture's stencil, so
//! that ground motion is predicted once for all the zones that have that rupture.

use std::ops::Range;

use fearless_simd::f32x8;

use super::basis::{ByRing, Lagrange, RINGS, Resolution};
use super::estimates::{Entry, RingEstimates};
use super::expansion::{Expansion, MomentBuffers, Phase};
use super::moments::{Moment, Moments};
use super::stencil::{Columns, Stencil};
use crate::Error;
use crate::engine::direct::Task;
use crate::engine::exceedance::targets::Prediction;
use crate::engine::exceedance::truncated_normal::Sums;
use crate::engine::plan::PlannedSource;
use crate::numeric::lanes::*;

/// One harmonic of a moment turned to a mechanism's strikes, on each ring: what multiplies the cosine and the sine,
/// and then the two rough parts of the first.
type Turned = [Lanes; 2];

/// The most that a node moves, in units of its skew. Beyond 1, its weight is only ripple.
const MOST_LEAN: f32 = 4.0;

/// A member of a zone's rupture set.
#[derive(Clone, Copy, Debug)]
struct Use {
    kind: usize,
    /// Counts the mechanisms of all the zones.
    mechanism: usize,
    magnitude: usize,
    /// Per km².
    factor: f32,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(crate) struct MergedWeights {
    buffers: MomentBuffers,
    moments: Vec<Moments>,
    uses: Vec<Use>,
    turned: Vec<Turned>,
    /// Places in `turned`, by mechanism and panel of the panel group.
    places: Vec<Range<usize>>,
    block: Block,
}

/// One kind's nodes on one panel group.
#[derive(Debug, Default)]
struct Block {
    sum: Vec<Turned>,
    /// The same at each azimuth.
    nodes: Vec<Turned>,
    leans: Vec<ByRing<f32>>,
    columns: Columns,
    /// The whole, and the two rough parts.
    weights: [Vec<Lanes>; 3],
    prediction: Prediction,
    sums: Sums<3>,
}

impl MergedWeights {
    /// Enters the served `sources` of one group in the ring estimates.
    pub(crate) fn add(
        &mut self,
        expansion: &Expansion,
        task: &Task<'_>,
        sources: &[usize],
        only_group: Option<usize>,
        estimates: &mut RingEstimates,
    ) -> Result<(), Error> {
        self.moments.resize_with(sources.len().max(self.moments.len()), Moments::default);
        for (&source, moments) in sources.iter().zip(&mut self.moments) {
            expansion.moments(task.plan, source, task.frame, &mut self.buffers, moments);
        }
        let first = &task.plan.sources[sources[0]];
        let basis = expansion.basis(first.region);
        for (number, panel_group) in
            basis.groups.iter().enumerate().filter(|&(number, _)| only_group.is_none_or(|only| only == number))
        {
            let present = self.turn(expansion, task, sources, panel_group);
            if present.is_empty() {
                continue;
            }
            estimates.open(&present, number, expansion.refined, first.rows * task.targets.width());
            for uses in self.uses.chunk_by(|a, b| a.kind == b.kind) {
                self.block.clear();
                for (offset, panel) in panel_group.clone().enumerate() {
                    let of =
                        |user: &Use| &self.turned[self.places[user.mechanism * panel_group.len() + offset].clone()];
                    let count = uses.iter().map(|user| of(user).len()).max().unwrap_or(0);
                    let stencil =
                        (count > 0).then(|| expansion.stencil(task.plan, first.region, (uses[0].kind, panel), false));
                    if let Some(stencil) = stencil.flatten() {
                        let terms = uses.iter().map(|user| (of(user), user.factor));
                        vectorised!(simd => self.block.append(simd, &stencil, count, terms));
                    }
                }
                self.block.integrate(task, first, uses[0], estimates.entries())?;
            }
        }
        Ok(())
    }

    /// Lists the members of the zones on a panel group and turns their moments. Returns those zones.
    fn turn(
        &mut self,
        expansion: &Expansion,
        task: &Task<'_>,
        sources: &[usize],
        panel_group: &Range<usize>,
    ) -> Vec<usize> {
        let Self { moments, uses, turned, places, .. } = self;
        let mut present = Vec::new();
        uses.clear();
        turned.clear();
        places.clear();
        for (&index, moments) in sources.iter().zip(moments.iter()) {
            if panel_group.clone().all(|panel| moments.on(panel).is_empty()) {
                continue;
            }
            present.push(index);
            let (source, zone) = (&task.plan.sources[index], expansion.zone(index));
            for (mechanism, phases) in source.ruptures.mechanisms.iter().zip(&zone.spectrum.phases) {
                uses.extend(mechanism.members.iter().map(|member| {
                    // Several variants share the weights, and their rates come in afterwards.
                    let rate = if source.variants == 1 { source.rates(member.magnitude)[0] } else { 1.0 };
                    let factor = (rate * member.weight / zone.area_km2()) as f32;
                    Use {
                        kind: member.kind,
                        mechanism: places.len() / panel_group.len(),
                        magnitude: member.magnitude,
                        factor,
                    }
                }));
                for moments in panel_group.clone().map(|panel| moments.on(panel)) {
                    let start = turned.len();
                    turned.extend(moments.iter().zip(phases).map(|(moment, phase)| turn(moment, phase)));
                    places.push(start..turned.len());
                }
            }
        }
        uses.sort_by_key(|user| user.kind);
        present
    }
}

fn turn(moment: &Moment, [cos, sin]: &Phase) -> Turned {
    let (mut turned, tops) = ([[0.0; LANES]; 2], &Lagrange::get().tops);
    for i in 0..RINGS {
        turned[0][i] = moment.whole[i] * cos - moment.whole[RINGS + i] * sin;
        turned[0][RINGS + i] = moment.whole[i] * sin + moment.whole[RINGS + i] * cos;
    }
    let [first, second] = [0, 2].map(|part| moment.rough[part] * cos - moment.rough[part + 1] * sin);
    for lane in 0..LANES {
        turned[1][lane] = tops[lane] * if lane < RINGS { first } else { second };
    }
    turned
}

/// The gains on the rings at one azimuth, on one side.
#[inline(always)]
fn gains<S: Simd>(simd: S, stencil: &Stencil, azimuth: usize, side: usize) -> f32x8<S> {
    f32x8::load_array_ref(simd, &stencil.gains(azimuth)[side].as_chunks().0[azimuth % 2])
}

impl Block {
    fn clear(&mut self) {
        self.columns.clear();
        self.weights.iter_mut().for_each(Vec::clear);
    }

    /// Adds a panel's nodes, weighted by the sum of some turned moments with at most `count` harmonics.
    #[inline(always)]
    fn append<'a, S: Simd>(
        &mut self,
        simd: S,
        stencil: &Stencil,
        count: usize,
        terms: impl Iterator<Item = (&'a [Turned], f32)>,
    ) {
        let Resolution { harmonics, skewed, .. } = stencil.resolution;
        self.sum.clear();
        self.sum.resize(count.min(harmonics), [[0.0; LANES]; 2]);
        for (term, factor) in terms {
            for (sum, term) in self.sum.iter_mut().zip(term) {
                add_times(simd, &mut sum[0], &term[0], factor);
                add_times(simd, &mut sum[1], &term[1], factor);
            }
        }
        for (k, [whole, rough]) in self.sum.iter_mut().enumerate().skip(Resolution::first_rough(harmonics)) {
            (0..RINGS).for_each(|i| rough[k / 2 % 2 * RINGS + i] += whole[i]);
        }

        let (azimuths, start) = (stencil.azimuths(), self.weights[0].len());
        let [whole, first, second] = self.weights.each_mut().map(|weights| {
            weights.resize(start + stencil.len() / LANES, [0.0; LANES]);
            weights[start..].as_flattened_mut().as_chunks_mut::<RINGS>().0
        });

        self.leans.resize(azimuths.nodes.len(), [0.0; RINGS]);
        // In each quadrant, the weights' product with the two highest polynomials in azimuth.
        let mut tops = [[f32x8::splat(simd, 0.0); 2]; 2];
        let quadrant = azimuths.tops.len();
        self.nodes.resize(2 * quadrant, [[0.0; LANES]; 2]);
        self.sum.resize(self.sum.len().next_multiple_of(2), [[0.0; LANES]; 2]);
        for (j, (even, odd)) in azimuths.even.iter().zip(&azimuths.odd).enumerate().take(quadrant) {
            // Mirrored about the strike, a node has the same series but for the sign of every other harmonic.
            let (mut sums, mut roughs) = ([zero(simd); 2], [zero(simd); 2]);
            let series = even.as_chunks::<2>().0.iter().zip(odd.as_chunks::<2>().0);
            for (terms, (even, odd)) in self.sum.as_chunks::<2>().0.iter().zip(series) {
                for k in 0..2 {
                    sums[k] = load(simd, &terms[k][0]).mul_add_precise(halves(simd, even[k], odd[k]), sums[k]);
                    roughs[k] = load(simd, &terms[k][1]).mul_add_precise(even[k], roughs[k]);
                }
            }
            let mirrored = (sums[0] - sums[1]) * halves(simd, 1.0, -1.0);
            self.nodes[j] = [(sums[0] + sums[1]).to_array(), (roughs[0] + roughs[1]).to_array()];
            self.nodes[2 * quadrant - 1 - j] = [mirrored.to_array(), (roughs[0] - roughs[1]).to_array()];
        }
        for (j, [sum, rough]) in self.nodes.iter().enumerate() {
            let (sum, rough) = (load(simd, sum), load(simd, rough));
            let (even, odd) = (sum.split().0, sum.split().1 * f32::from(skewed));
            let here = (even + odd) * gains(simd, stencil, j, 0) * 0.5;
            let there = (even - odd) * gains(simd, stencil, j, 1) * 0.5;
            let weight = here + there;
            weight.store_array(&mut whole[j]);
            (first[j], second[j]) = (rough.split().0.to_array(), rough.split().1.to_array());
            // To first order, the nodes on both sides are one node at their weighted mean.
            let lean = (here - there) / (weight + f32x8::splat(simd, 1e-30).copysign(weight));
            lean.max(-MOST_LEAN).min(MOST_LEAN).store_array(&mut self.leans[j]);
            let (side, node) = if j < quadrant { (0, j) } else { (1, j - quadrant) };
            for (top, [polynomial, _]) in tops[side].iter_mut().zip(azimuths.tops[node]) {
                *top = even.mul_add_precise(polynomial, *top);
            }
        }
        for (part, rough) in [first, second].into_iter().enumerate() {
            for (j, rough) in rough.iter_mut().enumerate() {
                let (side, node) = if j < quadrant { (0, j) } else { (1, j - quadrant) };
                let sum = f32x8::load_array(simd, *rough) + tops[side][part] * azimuths.tops[node][part][1];
                (sum * (gains(simd, stencil, j, 0) + gains(simd, stencil, j, 1)) * 0.5).store_array(rough);
            }
        }
        let leans = &self.leans.as_flattened()[..stencil.len()];
        stencil.append(|node| leans[node], &mut self.columns);
    }

    fn integrate(
        &mut self,
        task: &Task<'_>,
        source: &PlannedSource,
        user: Use,
        entries: &mut [Entry],
    ) -> Result<(), Error> {
        let Self { columns, weights: [whole, first, second], prediction, sums, .. } = self;
        if whole.is_empty() {
            return Ok(());
        }
        let (region, targets) = (&task.plan.regions[source.region], task.targets);
        let (rupture, distances) = (&region.kinds[user.kind].rupture, columns.distances());
        let rates = if source.variants == 1 { &[1.0] } else { source.rates(user.magnitude) };
        for (index, model) in region.models.iter().enumerate() {
            for (measure, levels) in &targets.measures {
                prediction.run((model.as_ref(), *measure), rupture, task.frame.site.conditions(), &distances)?;
                targets.normal.sum(
                    &prediction.motion,
                    [whole, first, second],
                    &targets.ln_levels[levels.clone()],
                    sums,
                );
                for (rows, rate) in entries.chunks_exact_mut(region.models.len() * targets.width()).zip(rates) {
                    for (entry, sums) in rows[index * targets.width() + levels.start..].iter_mut().zip(&sums.totals) {
                        entry.iter_mut().zip(sums).for_each(|(entry, sum)| *entry += (rate * sum) as f32);
                    }
                }
            }
        }
        Ok(())
    }
}
