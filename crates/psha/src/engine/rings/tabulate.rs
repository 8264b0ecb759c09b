//! Builds the tables of several zones at once. Each rupture is expanded once; a zone only weights and turns it.

use std::ops::Range;

use super::azimuths::Series;
use super::basis::{HARMONICS_PER_NODE, Lagrange, Resolution, highest};
use super::expansion::Expansion;
use super::moments::project;
use super::stencil::{Columns, Stencil};
use super::table::{BLOCK, Row, Slab, SlabPart, Table, columns};
use crate::engine::accuracy::tolerance::{HEADROOM, narrow_zone_safety};
use crate::engine::exceedance::support::Support;
use crate::engine::exceedance::targets::{Prediction, Targets};
use crate::engine::exceedance::truncated_normal::{Motion, TruncatedNormal};
use crate::engine::plan::rows::Plan;
use crate::engine::ruptures::kinds::Member;
use crate::error::Error;
use crate::gmm::SiteConditions;
use crate::numeric::lanes::*;
use crate::numeric::threads::Threads;

/// A value on each ring for each level of a block, the ring changing fastest.
type Block = [Lanes; BLOCK / 2];
const ZEROS: Block = [[0.0; LANES]; BLOCK / 2];

/// Zones of one region, and the site conditions for which they are tabulated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tabulation<'a> {
    pub(crate) expansion: &'a Expansion,
    pub(crate) plan: &'a Plan,
    pub(crate) targets: &'a Targets,
    pub(crate) sources: &'a [usize],
    pub(crate) conditions: &'a SiteConditions,
}

/// One kind on one panel, under one model and measure.
struct Kernel<'a> {
    stencil: &'a Stencil,
    motion: Motion,
    /// No greater ln(ground motion) occurs.
    ceiling: f32,
    support: Support,
    /// Where the current block's coefficients are: those of the cosines, and any of the sines.
    even: Range<usize>,
    odd: Range<usize>,
}

impl Tabulation<'_> {
    /// One table for each source. None depends on which others are built with it.
    pub(crate) fn tabulate(&self, threads: &Threads) -> Result<Vec<Table>, Error> {
        let Self { expansion, plan, .. } = *self;
        let region = plan.sources[self.sources[0]].region;
        let mut kinds: Vec<usize> = self.sources.iter().flat_map(|&i| plan.sources[i].ruptures.kinds()).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let mut places = vec![0; plan.regions[region].kinds.len()];
        kinds.iter().enumerate().for_each(|(place, &kind)| places[kind] = place);

        let panels = self.sources.iter().map(|&i| expansion.zone(i).spectrum.harmonics.len()).max().unwrap_or(0);
        let stencils = threads.each(0..panels, |panel| {
            Ok(kinds.iter().map(|&kind| expansion.stencil(plan, region, (kind, panel), true)).collect::<Vec<_>>())
        })?;
        let (models, measures) = (&plan.regions[region].models, &self.targets.measures);
        let slabs = threads.each(0..panels * models.len() * measures.len(), |slab| {
            let (panel, model) = (slab / measures.len() / models.len(), slab / measures.len() % models.len());
            let (measure, levels) = &measures[slab % measures.len()];
            let (mut distances, mut prediction, mut kernels) = (Columns::default(), Prediction::default(), Vec::new());
            for (&kind, stencil) in kinds.iter().zip(&stencils[panel]) {
                let Some(stencil) = stencil.as_deref() else {
                    kernels.push(None);
                    continue;
                };
                distances.clear();
                let leans: &[f32] = if stencil.resolution.skewed { &[1.0, -1.0] } else { &[0.0] };
                leans.iter().for_each(|&lean| stencil.append(|_| lean, &mut distances));
                let rupture = std::slice::from_ref(&plan.regions[region].kinds[kind].rupture);
                prediction.run(
                    (models[model].1.as_ref(), *measure),
                    rupture,
                    self.conditions,
                    &distances.distances(),
                )?;
                let motion = std::mem::take(&mut prediction.motion);
                let ceiling = self.targets.normal.ceiling(&motion);
                let support = Support::new(self.targets.normal, &motion, 0..leans.len() * stencil.len() / LANES, true);
                kernels.push(Some(Kernel { stencil, motion, ceiling, support, even: 0..0, odd: 0..0 }));
            }
            let ln_levels = &self.targets.ln_levels[levels.clone()];
            let ends = |&i: &usize| {
                (self.unseen(i, ln_levels, &kernels, &places), self.least(i, ln_levels, &kernels, &places))
            };
            let ends: Vec<_> = self.sources.iter().map(ends).collect();
            Ok((self.slabs(panel, ln_levels, &mut kernels, &places), ends))
        })?;
        let width = self.targets.width();
        let groups = &expansion.basis(region).groups;
        let mut least = vec![vec![vec![f64::INFINITY; width]; groups.len()]; self.sources.len()];
        let table = |_| Table { unseen: vec![0.0; panels * width], ..Table::default() };
        let mut tables: Vec<Table> = self.sources.iter().map(table).collect();
        for (index, (slabs, ends)) in slabs.into_iter().enumerate() {
            let (panel, model) = (index / measures.len() / models.len(), index / measures.len() % models.len());
            let (start, weight) = (panel * width + measures[index % measures.len()].1.start, models[model].0 as f32);
            let group = groups.partition_point(|group| group.end <= panel);
            for (((table, least), slab), (unseen, own)) in tables.iter_mut().zip(&mut least).zip(slabs).zip(ends) {
                least[group][start - panel * width..]
                    .iter_mut()
                    .zip(own)
                    .for_each(|(least, own)| *least = least.min(own));
                table.slabs.push(slab);
                table.unseen[start..].iter_mut().zip(unseen).for_each(|(sum, rate)| *sum += weight * rate);
            }
        }
        for (table, least) in tables.iter_mut().zip(least) {
            table.least_magnitudes = least.into_iter().map(Into::into).collect();
        }
        Ok(tables)
    }

    /// By level, the least magnitude of a source that may exceed it.
    fn least(&self, index: usize, ln_levels: &[f32], kernels: &[Option<Kernel<'_>>], places: &[usize]) -> Vec<f64> {
        let (source, mut least) = (&self.plan.sources[index], vec![f64::INFINITY; ln_levels.len()]);
        for kind in source.ruptures.kinds() {
            let Some(Kernel { support, .. }) = &kernels[places[kind]] else { continue };
            let magnitude = self.plan.regions[source.region].kinds[kind].rupture.magnitude();
            let reached = ln_levels.partition_point(|&level| level <= support.reach()[1] + HEADROOM);
            // A kind may stand for others within the rounding of its magnitude.
            least[..reached].iter_mut().for_each(|least| *least = least.min(magnitude - 1e-6));
        }
        least
    }

    /// By level, a source's mean rate for each km² that the kernels' nodes may not see.
    fn unseen(&self, index: usize, ln_levels: &[f32], kernels: &[Option<Kernel<'_>>], places: &[usize]) -> Vec<f32> {
        let (source, area_km2) = (&self.plan.sources[index], self.expansion.zone(index).outline.area_km2);
        let (mut totals, mut sums) = (vec![0.0; ln_levels.len()], vec![0.0; ln_levels.len()]);
        // The supports of ruptures with one magnitude end at about the same place, so their errors add.
        for (magnitude, members) in source.ruptures.members.chunks(source.ruptures.per_magnitude).enumerate() {
            for (weight, kernel) in
                members.iter().filter_map(|m| Some((m.weight as f32, kernels[places[m.kind]].as_ref()?)))
            {
                sums.iter_mut().zip(ln_levels).for_each(|(sum, &level)| *sum += weight * kernel.support.unseen(level));
            }
            let rate = (source.mean(source.rates(magnitude)) / area_km2) as f32;
            totals
                .iter_mut()
                .zip(&mut sums)
                .for_each(|(total, sum)| *total = norm([*total, rate * std::mem::take(sum)]));
        }
        totals
    }

    /// Each source's slab. `places` holds each kind's index among the kernels.
    fn slabs(
        &self,
        panel: usize,
        ln_levels: &[f32],
        kernels: &mut [Option<Kernel<'_>>],
        places: &[usize],
    ) -> Vec<Slab> {
        let shape = |&index: &usize| {
            let (source, spectrum) = (&self.plan.sources[index], &self.expansion.zone(index).spectrum);
            let ceilings = source.ruptures.kinds().filter_map(|kind| Some(kernels[places[kind]].as_ref()?.ceiling));
            let ceiling = ceilings.fold(f32::NEG_INFINITY, f32::max);
            let blocks = ln_levels.partition_point(|&level| level <= ceiling).div_ceil(BLOCK);
            let harmonics = if blocks > 0 { spectrum.harmonics[panel] } else { 0 };
            (blocks, Slab { rows: Vec::with_capacity(blocks * columns(source) * harmonics), parts: Vec::new() })
        };
        let (blocks, mut slabs): (Vec<usize>, Vec<Slab>) = self.sources.iter().map(shape).unzip();
        let harmonics = self.sources.iter().filter_map(|&i| self.expansion.zone(i).spectrum.harmonics.get(panel)).max();
        let harmonics = harmonics.copied().unwrap_or(1);
        let (mut values, mut coefficients, mut sums) = (Vec::new(), Vec::new(), Vec::new());
        for (block, levels) in ln_levels.chunks(BLOCK).enumerate().take(blocks.iter().copied().max().unwrap_or(0)) {
            let levels = std::array::from_fn(|i| levels.get(i).copied().unwrap_or(f32::MAX));
            coefficients.clear();
            for kernel in kernels.iter_mut().flatten() {
                vectorised!(simd => kernel.expand(simd, self.targets.normal, (levels, harmonics), &mut values, &mut coefficients));
            }
            for ((&index, slab), _) in
                self.sources.iter().zip(&mut slabs).zip(&blocks).filter(|(_, count)| block < **count)
            {
                let of = |kind: usize| match &kernels[places[kind]] {
                    Some(kernel) => [&coefficients[kernel.even.clone()], &coefficients[kernel.odd.clone()]],
                    None => [&[][..]; 2],
                };
                vectorised!(simd => self.combine(simd, (index, panel), of, &mut sums, slab));
            }
        }
        slabs
    }

    /// Appends one block of a source's slab, from each kind's coefficients of cosines and of sines.
    #[inline(always)]
    fn combine<'c, S: Simd>(
        &self,
        simd: S,
        (index, panel): (usize, usize),
        coefficients: impl Fn(usize) -> [&'c [Block]; 2],
        sums: &mut Vec<Block>,
        Slab { rows: slab, parts }: &mut Slab,
    ) {
        let (source, zone) = (&self.plan.sources[index], self.expansion.zone(index));
        let harmonics = zone.spectrum.harmonics[panel];
        let basis = self.expansion.basis(source.region);
        let safety = narrow_zone_safety(zone.outline.width_km, basis.edges_km[panel + 1] - basis.edges_km[panel]);
        let (first, second) = (load(simd, &Lagrange::get().tops) * safety).split();
        let tops = [first.combine(first).to_array(), second.combine(second).to_array()];
        // A zone that covers little of a ring has higher harmonics that count for more.
        let negligible = (basis.negligible() * (zone.outline.width_km / basis.edges_km[panel + 1]).min(1.0)) as f32;
        let (mut most_kept, mut terms) = (1, Vec::new());
        for column in 0..columns(source) {
            let check = column.checked_sub(source.variants.len());
            let rate = |member: &Member| match check {
                None => source.rates(member.magnitude)[column],
                Some(check) => source.mean(source.rates(member.magnitude)) * f64::from(member.checks[check]),
            };
            let start = slab.len();
            slab.resize(start + harmonics, Row::default());
            for (mechanism, phases) in zone.spectrum.phases.iter().enumerate() {
                sums.clear();
                sums.resize(2 * harmonics, ZEROS);
                let members = source.ruptures.members.iter().skip(mechanism).step_by(zone.spectrum.phases.len());
                for (part, sums) in sums.chunks_exact_mut(harmonics).enumerate() {
                    terms.clear();
                    for member in members.clone() {
                        let series = coefficients(member.kind)[part];
                        let factor = || (rate(member) * member.weight / zone.outline.area_km2) as f32;
                        terms.extend((!series.is_empty()).then(|| (factor(), series)));
                    }
                    add_series(simd, &terms, sums);
                }
                for (k, (row, &[real, imaginary])) in slab[start..].iter_mut().zip(phases).enumerate() {
                    let factors = [halves(simd, real, -imaginary), halves(simd, imaginary, real)];
                    for (sum, factors) in [&sums[k], &sums[harmonics + k]].into_iter().zip(factors) {
                        for (rows, sum) in row.whole.as_chunks_mut::<2>().0.iter_mut().zip(sum) {
                            let (first, second) = load(simd, sum).split();
                            for (row, rings) in rows.iter_mut().zip([first, second]) {
                                rings.combine(rings).fma(factors, load(simd, row)).store_array(row);
                            }
                        }
                    }
                }
            }
            let mut squares = [zero(simd); BLOCK];
            for row in &slab[start..][highest(harmonics)] {
                for (sum, row) in squares.iter_mut().zip(&row.whole) {
                    *sum = load(simd, row).fma(load(simd, row), *sum);
                }
            }
            let [a, b, c, d] = squares.map(|squares| (squares.split().0 + squares.split().1) * (safety * safety));
            let kept =
                if check.is_some() { most_kept } else { harmonics_that_matter(simd, &slab[start..], negligible) };
            most_kept = most_kept.max(kept);
            slab.truncate(start + kept);
            parts.push(SlabPart {
                rows: start..slab.len(),
                highest: [a.combine(b).to_array(), c.combine(d).to_array()],
            });
            for Row { whole, rough } in &mut slab[start..] {
                for (whole, rough) in whole.iter().zip(rough.as_chunks_mut().0) {
                    project(simd, load(simd, whole), &tops).store_array(rough);
                }
            }
        }
    }
}

/// Adds each series times its factor to the sums, as far as both go.
#[inline(always)]
fn add_series<S: Simd>(simd: S, terms: &[(f32, &[Block])], sums: &mut [Block]) {
    let sums = sums.as_flattened_mut();
    // Four at a time save most of the loads and stores of the sums.
    for terms in terms.chunks(4) {
        let mut done = 0;
        if let &[(a, first), (b, second), (c, third), (d, fourth)] = terms {
            let pairs = first.as_flattened().iter().zip(second.as_flattened());
            let fours = pairs.zip(third.as_flattened().iter().zip(fourth.as_flattened()));
            for (sum, ((first, second), (third, fourth))) in sums.iter_mut().zip(fours) {
                let two = load(simd, second).fma(b, load(simd, first).fma(a, load(simd, sum)));
                load(simd, fourth).fma(d, load(simd, third).fma(c, two)).store_array(sum);
                done += 1;
            }
        }
        for &(factor, series) in terms {
            for (sum, term) in sums[done..].iter_mut().zip(&series.as_flattened()[done..]) {
                add_times(simd, sum, term, factor);
            }
        }
    }
}

/// How many rows are left without the last ones, which together stay below this share of the first on every ring.
#[inline(always)]
fn harmonics_that_matter<S: Simd>(simd: S, rows: &[Row], share: f32) -> usize {
    let (mut scales, mut squares) = ([zero(simd); BLOCK], [zero(simd); BLOCK]);
    for (scale, first) in scales.iter_mut().zip(&rows[0].whole) {
        let real = load(simd, first).split().0;
        *scale = Wide::splat(simd, 1.0) / (real.combine(real).abs() * share + 1e-30);
    }
    for (k, row) in rows.iter().enumerate().skip(1).rev() {
        let mut greatest = zero(simd);
        for level in 0..BLOCK {
            // A moment falls off as 1/k.
            let term = load(simd, &row.whole[level]) * scales[level] * (1.0 / k as f32);
            squares[level] += term * term;
            greatest = greatest.max(squares[level]);
        }
        if greatest.reduce_max() > 1.0 {
            return k + 1;
        }
    }
    1
}

impl Kernel<'_> {
    /// Appends the harmonics of the exceedance of these levels. `values` is a buffer.
    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        normal: TruncatedNormal,
        (levels, harmonics): ([f32; BLOCK], usize),
        values: &mut Vec<Block>,
        coefficients: &mut Vec<Block>,
    ) {
        (self.even, self.odd) = (0..0, 0..0);
        if levels[0] > self.ceiling {
            return;
        }
        let (azimuths, Resolution { harmonics: own, skewed, nodes }) =
            (self.stencil.azimuths(), self.stencil.resolution);
        // A zone's highest harmonics stand for those left out, so every rupture must have its part in them.
        let harmonics = if own == 1 { 1 } else { harmonics.min(HARMONICS_PER_NODE * nodes) };
        let count = azimuths.nodes.len();
        // The even part at each azimuth, and then the odd part.
        values.resize(2 * count, ZEROS);
        let (even, odd) = values.split_at_mut(count);
        for (v, (even, odd)) in even.as_chunks_mut::<2>().0.iter_mut().zip(odd.as_chunks_mut::<2>().0).enumerate() {
            let [here, there] = self.stencil.gains(2 * v);
            let gains = [load(simd, here) * 0.5, load(simd, there) * 0.5];
            let mut parts = [[zero(simd); BLOCK]; 2];
            let here = normal.exceedance(simd, levels, &self.motion, v);
            let there = if skewed { normal.exceedance(simd, levels, &self.motion, v + count / 2) } else { here };
            for i in 0..BLOCK {
                let (here, there) = (here[i] * gains[0], there[i] * gains[1]);
                (parts[0][i], parts[1][i]) = (here + there, here - there);
            }
            // A vector of two azimuths at one level becomes one of two levels at one azimuth.
            for (part, [first, second]) in parts.iter().zip([even, odd]) {
                for pair in 0..BLOCK / 2 {
                    let (low, high) = (part[2 * pair].split(), part[2 * pair + 1].split());
                    low.0.combine(high.0).store_array(&mut first[pair]);
                    low.1.combine(high.1).store_array(&mut second[pair]);
                }
            }
        }
        self.even = transform(simd, even, (&azimuths.even, 1.0), harmonics, coefficients);
        if skewed {
            // The skew is slight, so its sines beyond the rupture's own harmonics add nothing to those of the cosines.
            self.odd = transform(simd, odd, (&azimuths.odd, -1.0), own.min(harmonics), coefficients);
        }
    }
}

/// Appends the harmonics of a function given at the azimuths, and returns their place. At the mirror image of an
/// azimuth in the other quadrant, the series' even harmonics are `sign` times as much, and its odd ones the opposite.
#[inline(always)]
fn transform<S: Simd>(
    simd: S,
    values: &mut [Block],
    (series, sign): (&[Series], f32),
    harmonics: usize,
    coefficients: &mut Vec<Block>,
) -> Range<usize> {
    let (start, (sums, differences)) = (coefficients.len(), values.split_at_mut(series.len() / 2));
    differences.reverse();
    for (here, there) in sums.as_flattened_mut().iter_mut().zip(differences.as_flattened_mut()) {
        let (value, mirrored) = (load(simd, here), load(simd, there) * sign);
        (*here, *there) = ((value + mirrored).to_array(), (value - mirrored).to_array());
    }
    let folded = sums.iter().zip(&*differences).zip(series);
    // Four at a time keep the arithmetic units busy.
    for first in (0..harmonics).step_by(4) {
        let mut sums = [[zero(simd); 2]; 4];
        for ((even, odd), series) in folded.clone() {
            for (k, (sum, &factor)) in sums.iter_mut().zip(&series.as_chunks::<4>().0[first / 4]).enumerate() {
                let value = [even, odd][k % 2];
                sum[0] = load(simd, &value[0]).fma(factor, sum[0]);
                sum[1] = load(simd, &value[1]).fma(factor, sum[1]);
            }
        }
        for sum in sums {
            coefficients.push([sum[0].to_array(), sum[1].to_array()]);
        }
    }
    coefficients.truncate(start + harmonics);
    start..coefficients.len()
}
