//! A zone's kernel for one kind of ground, expanded on the basis: its product with the zone's moments is the rates.

use std::ops::Range;


use fearless_simd::f32x4;

use super::basis::Resolution;
use super::expansion::{Expansion, Survey, Zone};
use super::ledger::{Entry, Ledger};
use super::moments::{Complex, Moment, Moments};
use crate::engine::lanes::*;
use crate::engine::plan::Plan;
use crate::engine::sampler::Spot;
use crate::engine::targets::Targets;

/// Levels that are worked on together.
pub(super) const BLOCK: usize = 4;

/// What multiplies one moment, for each level of a block.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Row {
    pub(super) whole: [Complex; BLOCK],
    /// For each level, what multiplies the moment's rough parts.
    pub(super) rough: Lanes,
}

#[derive(Debug)]
pub(in crate::engine) struct Table {
    /// By panel, model and measure. Each runs by block, variant and harmonic. It ends at the first block whose
    /// levels nothing on the panel can exceed.
    pub(super) slabs: Vec<Vec<Row>>,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(in crate::engine) struct Lookup {
    survey: Survey,
    moments: Vec<Moments>,
}

impl Table {
    /// The most memory that an emitter's table takes.
    pub(in crate::engine) fn bytes(expansion: &Expansion, plan: &Plan, targets: &Targets, emitter: usize) -> usize {
        let Some(Zone { spectrum, .. }) = expansion.find(emitter) else { return usize::MAX };
        let blocks: usize = targets.measures.iter().map(|(_, levels)| levels.len().div_ceil(BLOCK)).sum();
        let harmonics: usize = spectrum.harmonics.iter().sum();
        (size_of::<Row>() * blocks * harmonics).saturating_mul(plan.emitters[emitter].rows)
    }

    /// Enters the emitter in each site's ledger. The sites share each slab while it is in the cache.
    pub(in crate::engine) fn add(
        &self,
        (expansion, plan, targets): (&Expansion, &Plan, &Targets),
        index: usize,
        sites: &mut [(&Spot<'_>, &mut Ledger)],
        Lookup { survey, moments }: &mut Lookup,
    ) {
        let (emitter, spectrum) = (&plan.emitters[index], &expansion.zone(index).spectrum);
        moments.resize_with(sites.len().max(moments.len()), Moments::default);
        for ((spot, _), moments) in sites.iter().zip(moments.iter_mut()) {
            expansion.moments(plan, index, spot, survey, moments);
        }
        let (basis, width) = (expansion.basis(emitter.region), targets.width());
        let (models, measures) = (plan.regions[emitter.region].models.len(), targets.measures.len());
        for (number, belt) in basis.belts.iter().enumerate() {
            let shared = |moments: &Moments| belt.start.max(moments.panels.start)..belt.end.min(moments.panels.end);
            for ((_, ledger), _) in
                sites.iter_mut().zip(moments.iter()).filter(|(_, moments)| !shared(moments).is_empty())
            {
                ledger.open(&[index], number, false, emitter.rows * width);
            }
            for (slab, (model, (_, levels))) in
                (0..models).flat_map(|m| targets.measures.iter().map(move |l| (m, l))).enumerate()
            {
                for ((_, ledger), moments) in sites.iter_mut().zip(moments.iter()) {
                    let panels = shared(moments);
                    if panels.is_empty() {
                        continue;
                    }
                    let term = |panel: usize| Term {
                        rows: &self.slabs[panel * models * measures + slab],
                        harmonics: spectrum.harmonics[panel],
                        moments: moments.on(panel),
                    };
                    for (variant, rows) in ledger.entries().chunks_exact_mut(models * width).enumerate() {
                        let entries = &mut rows[model * width..][levels.clone()];
                        vectorised!(simd => multiply(simd, panels.clone(), term, (variant, emitter.variants), entries));
                    }
                }
            }
        }
    }
}

/// A slab and the moments on its panel.
#[derive(Clone, Copy)]
struct Term<'a> {
    rows: &'a [Row],
    harmonics: usize,
    moments: &'a [Moment],
}

#[inline(always)]
fn multiply<'a, S: Simd>(
    simd: S,
    panels: Range<usize>,
    term: impl Fn(usize) -> Term<'a>,
    (variant, variants): (usize, usize),
    entries: &mut [Entry],
) {
    for (block, entries) in entries.chunks_mut(BLOCK).enumerate() {
        // The highest harmonics are summed apart, since they count towards the error.
        let (mut low, mut high, mut rough) = ([zero(simd); BLOCK], [zero(simd); BLOCK], zero(simd));
        let mut any = false;
        for panel in panels.clone() {
            let Term { rows, harmonics, moments } = term(panel);
            let start = (block * variants + variant) * harmonics;
            let Some(rows) = rows.get(start..start + harmonics) else { continue };
            any = true;
            let first_rough = Resolution::first_rough(harmonics).min(moments.len());
            add_products(simd, &rows[..first_rough], moments, &mut low, &mut rough);
            add_products(simd, &rows[first_rough..], &moments[first_rough..], &mut high, &mut rough);
        }
        if !any {
            break;
        }
        let mut totals = [[0.0; 3]; BLOCK];
        for (level, (totals, rough)) in totals.iter_mut().zip(rough.to_array().as_chunks::<4>().0).enumerate() {
            let high = high[level].reduce_sum();
            *totals = [low[level].reduce_sum() + high, rough[0] + rough[1] + high, rough[2] + rough[3] - high];
        }
        entries.iter_mut().zip(totals).for_each(|(entry, total)| *entry = total);
    }
}

#[inline(always)]
fn add_products<S: Simd>(simd: S, rows: &[Row], moments: &[Moment], sums: &mut [Wide<S>; BLOCK], rough: &mut Wide<S>) {
    for (row, moment) in rows.iter().zip(moments) {
        for (sum, row) in sums.iter_mut().zip(&row.whole) {
            *sum = load(simd, row).mul_add_precise(load(simd, &moment.whole), *sum);
        }
        let parts = Wide::block_splat(f32x4::load_array(simd, moment.rough));
        *rough = load(simd, &row.rough).mul_add_precise(parts, *rough);
    }
}
