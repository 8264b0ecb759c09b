//! Builds the tables of several zones at once. Each rupture is expanded once; a zone only weights and turns it.

use std::ops::Range;

use super::basis::{ByRing, RINGS};
use super::expansion::{Expansion, Spin};
use super::stencil::{Columns, Stencil, tilt_parts};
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
    /// Where the current block's coefficients are: by harmonic, and by tilted harmonic and part.
    plain: Range<usize>,
    tilted: Range<usize>,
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
                stencil.append_poses(&mut columns);
                let rupture = &plan.regions[region].classes[class].rupture;
                prediction.run((models[model].as_ref(), *measure), rupture, self.ground, &columns.distances())?;
                let motion = std::mem::take(&mut prediction.motion);
                let ceiling = self.targets.scatter.ceiling(&motion);
                kernels.push(Some(Kernel { stencil, motion, ceiling, plain: 0..0, tilted: 0..0 }));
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
            let harmonics = if blocks > 0 { spectrum.harmonics[panel] + spectrum.tilted[panel] } else { 0 };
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
                    Some(kernel) => [&coefficients[kernel.plain.clone()], &coefficients[kernel.tilted.clone()]],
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

    /// Appends one block of an emitter's slab, from each class's plain and tilted coefficients.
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
        let (harmonics, tilted) = (zone.spectrum.harmonics[panel], zone.spectrum.tilted[panel]);
        for variant in 0..emitter.variants {
            let start = slab.len();
            slab.resize(start + harmonics + tilted, Row::default());
            let (plain_rows, tilted_rows) = slab[start..].split_at_mut(harmonics);
            for (mechanism, spins) in emitter.recipe.mechanisms.iter().zip(&zone.spectrum.spins) {
                sums.clear();
                sums.resize(harmonics + 4 * tilted, [0.0; BLOCK * RINGS]);
                let (plain_sums, tilted_sums) = sums.split_at_mut(harmonics);
                for member in &mechanism.members {
                    let factor = (emitter.rates(member.magnitude)[variant] * member.weight / zone.area_km2()) as f32;
                    let [plain, tilted] = coefficients(member.class);
                    plain_sums.iter_mut().zip(plain).for_each(|(sum, term)| add_times(sum, term, factor));
                    tilted_sums.iter_mut().zip(tilted).for_each(|(sum, term)| add_times(sum, term, factor));
                }
                for ((row, sum), &[[real, imaginary], ..]) in plain_rows.iter_mut().zip(&*plain_sums).zip(spins) {
                    add_turned(row, sum, [real, -imaginary]);
                }
                for ((row, parts), spin) in tilted_rows.iter_mut().zip(tilted_sums.as_chunks::<4>().0).zip(spins) {
                    let [_, sine, cosine]: Spin = *spin;
                    add_turned(row, &parts[0], [sine[0], -sine[1]]);
                    add_turned(row, &parts[1], [cosine[0], -cosine[1]]);
                    add_turned(row, &parts[2], [sine[1], sine[0]]);
                    add_turned(row, &parts[3], [cosine[1], cosine[0]]);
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
        (self.plain, self.tilted) = (0..0, 0..0);
        if levels[0] > self.ceiling {
            return;
        }
        let (azimuths, resolution) = (self.stencil.azimuths(), self.stencil.resolution);
        let count = azimuths.nodes.len();
        values.resize(2 * self.motion.ln_median.len(), [0.0; BLOCK * RINGS]);
        let nodes = self.motion.ln_median.iter().zip(&self.motion.precision).zip(self.stencil.gains.iter().cycle());
        for (((ln_median, precision), gains), [first, second]) in nodes.zip(values.as_chunks_mut().0) {
            for (i, &level) in levels.iter().enumerate() {
                let mut exceedance = scatter.lanes(level, ln_median, precision);
                (0..LANES).for_each(|lane| exceedance[lane] *= gains[lane]);
                first[i * RINGS..][..RINGS].copy_from_slice(&exceedance[..RINGS]);
                second[i * RINGS..][..RINGS].copy_from_slice(&exceedance[RINGS..]);
            }
        }
        let start = coefficients.len();
        for k in 0..resolution.harmonics {
            let mut sum = [0.0; BLOCK * RINGS];
            values[..count].iter().zip(&azimuths.even).for_each(|(value, even)| add_times(&mut sum, value, even[k]));
            coefficients.push(sum);
        }
        self.plain = start..coefficients.len();
        if resolution.tilted == 0 {
            return;
        }
        for j in 0..count {
            let [level, a, b, c, d] = [0, 1, 2, 3, 4].map(|pose| values[pose * count + j]);
            let mut parts = [[0.0; BLOCK * RINGS]; 4];
            for i in 0..BLOCK * RINGS {
                [parts[0][i], parts[1][i], parts[2][i], parts[3][i]] = tilt_parts([level[i], a[i], b[i], c[i], d[i]]);
            }
            (0..4).for_each(|part| values[(part + 1) * count + j] = parts[part]);
        }
        for k in 0..resolution.tilted {
            let mut sums = [[0.0; BLOCK * RINGS]; 4];
            for (j, (even, odd)) in azimuths.even.iter().zip(&azimuths.odd).enumerate() {
                add_times(&mut sums[0], &values[count + j], even[k]);
                add_times(&mut sums[1], &values[2 * count + j], even[k]);
                add_times(&mut sums[2], &values[3 * count + j], odd[k]);
                add_times(&mut sums[3], &values[4 * count + j], odd[k]);
            }
            coefficients.extend_from_slice(&sums);
        }
        self.tilted = self.plain.end..coefficients.len();
    }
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
