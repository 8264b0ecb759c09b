//! A zone's kernel for one kind of ground, expanded on the basis: its product with the zone's moments is the rates.

use std::ops::Range;

use fearless_simd::{f32x4, f32x8};

use super::basis::{GROUP_PANELS, Resolution};
use super::estimates::{Entry, RingEstimates};
use super::expansion::{Expansion, MomentBuffers, Zone};
use super::moments::{Complex, Moment, Moments};
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::exceedance::targets::Targets;
use crate::engine::plan::Plan;
use crate::numeric::lanes::*;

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

#[derive(Debug, Default)]
pub(crate) struct Table {
    /// By panel, model and measure.
    pub(super) slabs: Vec<Slab>,
}

#[derive(Debug, Default)]
pub(super) struct Slab {
    pub(super) rows: Vec<Row>,
    /// By block and variant, the rows of the harmonics that matter. It ends at the first block whose levels nothing on
    /// the panel can exceed.
    pub(super) parts: Vec<Range<usize>>,
}

/// Buffers for one thread.
#[derive(Debug, Default)]
pub(crate) struct TableBuffers {
    buffers: MomentBuffers,
    moments: Vec<Moments>,
}

impl Table {
    /// The most memory that a source's table takes.
    pub(crate) fn bytes(expansion: &Expansion, plan: &Plan, targets: &Targets, source: usize) -> usize {
        let Some(Zone { spectrum, .. }) = expansion.find(source) else { return usize::MAX };
        let blocks: usize = targets.measures.iter().map(|(_, levels)| levels.len().div_ceil(BLOCK)).sum();
        let harmonics: usize = spectrum.harmonics.iter().sum();
        (size_of::<Row>() * blocks * harmonics).saturating_mul(plan.sources[source].rows)
    }

    pub(crate) fn bytes_held(&self) -> usize {
        self.slabs.iter().map(|slab| size_of::<Row>() * slab.rows.capacity()).sum()
    }

    /// Enters the source in each site's ring estimates. The sites share each block of rows while it is in the first-level cache.
    pub(crate) fn add(
        &self,
        (expansion, plan, targets): (&Expansion, &Plan, &Targets),
        index: usize,
        sites: &mut [(&SiteFrame<'_>, &mut RingEstimates)],
        TableBuffers { buffers, moments }: &mut TableBuffers,
    ) {
        let (source, spectrum) = (&plan.sources[index], &expansion.zone(index).spectrum);
        moments.resize_with(sites.len().max(moments.len()), Moments::default);
        for ((frame, _), moments) in sites.iter().zip(moments.iter_mut()) {
            expansion.moments(plan, index, frame, buffers, moments);
        }
        let (basis, width) = (expansion.basis(source.region), targets.width());
        let (models, measures) = (plan.regions[source.region].models.len(), targets.measures.len());
        for (number, panel_group) in basis.groups.iter().enumerate() {
            let mut users = Vec::with_capacity(sites.len());
            for ((_, estimates), moments) in sites.iter_mut().zip(moments.iter()) {
                if panel_group.clone().any(|panel| moments.panels.contains(&panel)) {
                    estimates.open(&[index], number, false, source.rows * width);
                    let on = |offset: usize| {
                        if offset < panel_group.len() { moments.on(panel_group.start + offset) } else { &[] }
                    };
                    users.push((std::array::from_fn(on), estimates.entries()));
                }
            }
            for (model, measure) in (0..models * measures).map(|slab| (slab / measures, slab % measures)) {
                let levels = &targets.measures[measure].1;
                for (part, variant) in
                    (0..levels.len().div_ceil(BLOCK) * source.variants).map(|part| (part, part % source.variants))
                {
                    let rows = std::array::from_fn(|offset| {
                        let panel = panel_group.start + offset;
                        let harmonics = *spectrum.harmonics.get(panel).filter(|_| offset < panel_group.len())?;
                        let Slab { rows, parts } = &self.slabs[(panel * models + model) * measures + measure];
                        Some((&rows[parts.get(part)?.clone()], Resolution::first_rough(harmonics)))
                    });
                    if rows.iter().any(Option::is_some) {
                        let (row, first) =
                            ((variant * models + model) * width, levels.start + part / source.variants * BLOCK);
                        let place = row + first..row + levels.end.min(first + BLOCK);
                        vectorised!(simd => multiply(simd, rows, &mut users, place));
                    }
                }
            }
        }
    }
}

/// Sets each site's entries at `place` from its moments on each panel of a panel group, and a block's rows there with the
/// first rough harmonic.
#[inline(always)]
fn multiply<S: Simd>(
    simd: S,
    rows: [Option<(&[Row], usize)>; GROUP_PANELS],
    users: &mut [([&[Moment]; GROUP_PANELS], &mut [Entry])],
    place: Range<usize>,
) {
    for (moments, entries) in users {
        // The highest harmonics are summed apart, since they count towards the error.
        let (mut low, mut high, mut rough) = ([zero(simd); BLOCK], [zero(simd); BLOCK], zero(simd));
        for (rows, moments) in rows.iter().zip(moments) {
            let Some((rows, first_rough)) = *rows else { continue };
            let first_rough = first_rough.min(rows.len()).min(moments.len());
            add_products(simd, &rows[..first_rough], moments, &mut low, &mut rough);
            add_products(simd, &rows[first_rough..], &moments[first_rough..], &mut high, &mut rough);
        }
        let ((low, high), rough) = (sum_each(low, high).split(), rough.unzip_low(rough) + rough.unzip_high(rough));
        let totals = [(low + high).to_array(), high.to_array()];
        for (level, entry) in entries[place.clone()].iter_mut().enumerate().take(BLOCK) {
            *entry = [totals[0][level], rough[2 * level] + totals[1][level], rough[2 * level + 1] - totals[1][level]];
        }
    }
}

/// The sum of each vector's lanes.
#[inline(always)]
fn sum_each<S: Simd>([a, b, c, d]: [Wide<S>; BLOCK], [e, f, g, h]: [Wide<S>; BLOCK]) -> f32x8<S> {
    #[inline(always)]
    fn pairs<S: Simd>(first: Wide<S>, second: Wide<S>) -> Wide<S> {
        first.unzip_low(second) + first.unzip_high(second)
    }
    let all = pairs(pairs(pairs(a, b), pairs(c, d)), pairs(pairs(e, f), pairs(g, h)));
    pairs(all, all).split().0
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
