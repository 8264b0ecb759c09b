//! Builds the tables of several zones at once. Each rupture is expanded once; a zone only weights and turns it.

use std::ops::Range;

use super::azimuths::Series;
use super::basis::{ByRing, RINGS, Resolution};
use super::expansion::Expansion;
use super::stencil::{Columns, Stencil};
use super::table::{BLOCK, Row, Table};
use crate::Error;
use crate::engine::plan::Plan;
use crate::engine::scatter::{LANES, Motion, Scatter};
use crate::engine::targets::{Prediction, Targets};
use crate::engine::threads::Threads;
use crate::gmm::SiteConditions;

/// A value on each ring for each level of a block, the ring changing fastest.
type Block = [f32; BLOCK * RINGS];

/// Served emitters of one region, and the ground for which they are tabulated.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Order<'a> {
    pub(in crate::engine) expansion: &'a Expansion,
    pub(in crate::engine) plan: &'a Plan,
    pub(in crate::engine) targets: &'a Targets,
    pub(in crate::engine) emitters: &'a [usize],
    pub(in crate::engine) ground: &'a SiteConditions,
}

/// One class on one panel, under one model and measure.
struct Kernel<'a> {
    stencil: &'a Stencil,
    motion: Motion,
    /// No greater ln(ground motion) occurs.
    ceiling: f32,
    /// Where the current block's coefficients are: those of the cosines, and any of the sines.
    even: Range<usize>,
    odd: Range<usize>,
}

impl Order<'_> {
    /// One table for each emitter. None depends on which others are built with it.
    pub(in crate::engine) fn tabulate(&self, threads: &Threads) -> Result<Vec<Table>, Error> {
        let Self { expansion, plan, .. } = *self;
        let region = plan.emitters[self.emitters[0]].region;
        let mut classes: Vec<usize> = self.emitters.iter().flat_map(|&i| plan.emitters[i].recipe.classes()).collect();
        classes.sort_unstable();
        classes.dedup();
        let mut places = vec![0; plan.regions[region].classes.len()];
        classes.iter().enumerate().for_each(|(place, &class)| places[class] = place);

        let panels = self.emitters.iter().map(|&i| expansion.zone(i).spectrum.harmonics.len()).max().unwrap_or(0);
        let stencils = threads.each(0..panels, |panel| {
            Ok(classes.iter().map(|&class| expansion.stencil(plan, region, class, panel)).collect::<Vec<_>>())
        })?;
        let (models, measures) = (&plan.regions[region].models, &self.targets.measures);
        let slabs = threads.each(0..panels * models.len() * measures.len(), |slab| {
            let (panel, model) = (slab / measures.len() / models.len(), slab / measures.len() % models.len());
            let (measure, levels) = &measures[slab % measures.len()];
            let (mut columns, mut prediction, mut kernels) = (Columns::default(), Prediction::default(), Vec::new());
            for (&class, stencil) in classes.iter().zip(&stencils[panel]) {
                let Some(stencil) = stencil.as_deref() else {
                    kernels.push(None);
                    continue;
                };
                columns.clear();
                let leans: &[f32] = if stencil.resolution.skewed { &[1.0, -1.0] } else { &[0.0] };
                leans.iter().for_each(|&lean| stencil.append(|_| lean, &mut columns));
                let rupture = &plan.regions[region].classes[class].rupture;
                prediction.run((models[model].as_ref(), *measure), rupture, self.ground, &columns.distances())?;
                let motion = std::mem::take(&mut prediction.motion);
                let ceiling = self.targets.scatter.ceiling(&motion);
                kernels.push(Some(Kernel { stencil, motion, ceiling, even: 0..0, odd: 0..0 }));
            }
            Ok(self.slabs(panel, &self.targets.ln_levels[levels.clone()], &mut kernels, &places))
        })?;
        let mut tables: Vec<Table> = self.emitters.iter().map(|_| Table { slabs: Vec::new() }).collect();
        for slabs in slabs {
            tables.iter_mut().zip(slabs).for_each(|(table, slab)| table.slabs.push(slab));
        }
        Ok(tables)
    }

    /// Each emitter's slab. `places` holds each class's index among the kernels.
    fn slabs(
        &self,
        panel: usize,
        ln_levels: &[f32],
        kernels: &mut [Option<Kernel<'_>>],
        places: &[usize],
    ) -> Vec<Vec<Row>> {
        let shape = |&index: &usize| {
            let (emitter, spectrum) = (&self.plan.emitters[index], &self.expansion.zone(index).spectrum);
            let ceilings = emitter.recipe.classes().filter_map(|class| Some(kernels[places[class]].as_ref()?.ceiling));
            let ceiling = ceilings.fold(f32::NEG_INFINITY, f32::max);
            let blocks = ln_levels.partition_point(|&level| level <= ceiling).div_ceil(BLOCK);
            let harmonics = if blocks > 0 { spectrum.harmonics[panel] } else { 0 };
            (blocks, Vec::with_capacity(blocks * emitter.variants * harmonics))
        };
        let (blocks, mut slabs): (Vec<usize>, Vec<Vec<Row>>) = self.emitters.iter().map(shape).unzip();
        let (mut values, mut coefficients, mut sums) = (Vec::new(), Vec::new(), Vec::new());
        for (block, levels) in ln_levels.chunks(BLOCK).enumerate().take(blocks.iter().copied().max().unwrap_or(0)) {
            let levels = std::array::from_fn(|i| levels.get(i).copied().unwrap_or(f32::MAX));
            coefficients.clear();
            for kernel in kernels.iter_mut().flatten() {
                vmath::dispatch(
                    #[inline(always)]
                    || kernel.expand(self.targets.scatter, levels, &mut values, &mut coefficients),
                );
            }
            for ((&index, slab), _) in
                self.emitters.iter().zip(&mut slabs).zip(&blocks).filter(|(_, count)| block < **count)
            {
                let of = |class: usize| match &kernels[places[class]] {
                    Some(kernel) => [&coefficients[kernel.even.clone()], &coefficients[kernel.odd.clone()]],
                    None => [&[][..]; 2],
                };
                vmath::dispatch(
                    #[inline(always)]
                    || self.combine(index, panel, of, &mut sums, slab),
                );
            }
        }
        slabs
    }

    /// Appends one block of an emitter's slab, from each class's coefficients of cosines and of sines.
    #[inline(always)]
    fn combine<'c>(
        &self,
        index: usize,
        panel: usize,
        coefficients: impl Fn(usize) -> [&'c [Block]; 2],
        sums: &mut Vec<Block>,
        slab: &mut Vec<Row>,
    ) {
        let (emitter, zone) = (&self.plan.emitters[index], self.expansion.zone(index));
        let harmonics = zone.spectrum.harmonics[panel];
        for variant in 0..emitter.variants {
            let start = slab.len();
            slab.resize(start + harmonics, Row::default());
            for (mechanism, spins) in emitter.recipe.mechanisms.iter().zip(&zone.spectrum.spins) {
                sums.clear();
                sums.resize(2 * harmonics, [0.0; BLOCK * RINGS]);
                for member in &mechanism.members {
                    let factor = (emitter.rates(member.magnitude)[variant] * member.weight / zone.area_km2()) as f32;
                    for (sums, terms) in sums.chunks_exact_mut(harmonics).zip(coefficients(member.class)) {
                        for (sum, term) in sums.iter_mut().zip(terms) {
                            add_times(sum, term, factor);
                        }
                    }
                }
                for (k, (row, &[real, imaginary])) in slab[start..].iter_mut().zip(spins).enumerate() {
                    add_turned(row, &sums[k], [real, -imaginary]);
                    add_turned(row, &sums[harmonics + k], [imaginary, real]);
                }
            }
        }
    }
}

impl Kernel<'_> {
    /// Appends the harmonics of the exceedance of these levels. `values` is a buffer.
    #[inline(always)]
    fn expand(
        &mut self,
        scatter: Scatter,
        levels: [f32; BLOCK],
        values: &mut Vec<Block>,
        coefficients: &mut Vec<Block>,
    ) {
        (self.even, self.odd) = (0..0, 0..0);
        if levels[0] > self.ceiling {
            return;
        }
        let (azimuths, Resolution { harmonics, skewed, .. }) = (self.stencil.azimuths(), self.stencil.resolution);
        let (count, Motion { ln_median, precision, .. }) = (azimuths.nodes.len(), &self.motion);
        // The even part at each azimuth, and then the odd part.
        values.resize(2 * count, [0.0; BLOCK * RINGS]);
        let (even, odd) = values.split_at_mut(count);
        for (v, (even, odd)) in even.as_chunks_mut::<2>().0.iter_mut().zip(odd.as_chunks_mut::<2>().0).enumerate() {
            let gains = [self.stencil.gains[0][v], self.stencil.gains[1][v]];
            for (i, &level) in levels.iter().enumerate() {
                let (here, w) = (scatter.lanes(level, &ln_median[v], &precision[v]), v + count / 2);
                let there = if skewed { scatter.lanes(level, &ln_median[w], &precision[w]) } else { here };
                let (mut sum, mut difference) = ([0.0; LANES], [0.0; LANES]);
                for lane in 0..LANES {
                    let [here, there] = [0.5 * here[lane] * gains[0][lane], 0.5 * there[lane] * gains[1][lane]];
                    (sum[lane], difference[lane]) = (here + there, here - there);
                }
                for half in 0..2 {
                    even[half][i * RINGS..][..RINGS].copy_from_slice(&sum[half * RINGS..][..RINGS]);
                    odd[half][i * RINGS..][..RINGS].copy_from_slice(&difference[half * RINGS..][..RINGS]);
                }
            }
        }
        self.even = transform(even, &azimuths.even, harmonics, coefficients);
        if skewed {
            self.odd = transform(odd, &azimuths.odd, harmonics, coefficients);
        }
    }
}

/// Appends the harmonics of a function given at the azimuths, and returns their place.
#[inline(always)]
fn transform(values: &[Block], series: &[Series], harmonics: usize, coefficients: &mut Vec<Block>) -> Range<usize> {
    let start = coefficients.len();
    // Four at a time keep the arithmetic units busy.
    for first in (0..harmonics).step_by(4) {
        let mut sums = [[0.0; BLOCK * RINGS]; 4];
        for (value, series) in values.iter().zip(series) {
            for (sum, &factor) in sums.iter_mut().zip(&series.as_chunks::<4>().0[first / 4]) {
                add_times(sum, value, factor);
            }
        }
        coefficients.extend_from_slice(&sums);
    }
    coefficients.truncate(start + harmonics);
    start..coefficients.len()
}

#[inline(always)]
fn add_times(sum: &mut Block, term: &Block, factor: f32) {
    for i in 0..BLOCK * RINGS {
        sum[i] = term[i].mul_add(factor, sum[i]);
    }
}

/// Adds `sum` times the first factor to what multiplies real parts, and times the second to the rest.
#[inline(always)]
fn add_turned(row: &mut Row, sum: &Block, factors: [f32; 2]) {
    let rings: &[ByRing<f32>] = sum.as_chunks().0;
    for (row, rings) in row.0.iter_mut().zip(rings) {
        for lane in 0..LANES {
            row[lane] = rings[lane % RINGS].mul_add(factors[lane / RINGS], row[lane]);
        }
    }
}
