//! A site's rates from the ring path, panel group by panel group with their errors, and the choice of those to integrate again.

use std::ops::Range;

use crate::engine::direct::{RATE_FLOOR, Task};

/// The error over the root of the summed squares of its estimates.
const SAFETY: f64 = 2.0;
/// What that is multiplied by at a cliff.
const CLIFF_SAFETY: f64 = 3.0;
/// With few sites, the error at a cliff is at least this share of the rate at the level before.
const UNSEEN_SHARE: f64 = 3e-3;
/// Where the direct path has a share of the tolerance, the ring path keeps this much.
const KEPT_SHARE: f64 = 0.7;

/// A rate, and two signed estimates of its error.
pub(super) type Entry = [f32; 3];

#[derive(Debug, Default)]
pub(crate) struct RingEstimates {
    pieces: Vec<Piece>,
    sources: Vec<usize>,
    entries: Vec<Entry>,
}

/// Some sources of one group, on one panel group.
#[derive(Clone, Debug)]
struct Piece {
    sources: Range<usize>,
    panel_group: usize,
    entries: Range<usize>,
    /// Whether it comes from the finer basis.
    refined: bool,
}

/// A piece that was taken out because of its error.
#[derive(Debug)]
pub(crate) struct Rejected {
    pub(crate) sources: Vec<usize>,
    pub(crate) panel_group: usize,
    pub(crate) refined: bool,
}

/// The mean rate over the logic tree of the pieces that were kept, and its error, by level.
#[derive(Debug)]
pub(crate) struct Balance {
    pub(crate) known: Vec<f64>,
    pub(crate) spent: Vec<f64>,
}

impl RingEstimates {
    pub(crate) fn clear(&mut self) {
        self.pieces.clear();
        self.sources.clear();
        self.entries.clear();
    }

    /// Starts a piece with this many rates, all zero.
    pub(super) fn open(&mut self, sources: &[usize], panel_group: usize, refined: bool, rates: usize) {
        let (first_source, first_entry) = (self.sources.len(), self.entries.len());
        self.sources.extend(sources);
        self.entries.resize(first_entry + rates, [0.0; 3]);
        let (sources, entries) = (first_source..self.sources.len(), first_entry..self.entries.len());
        self.pieces.push(Piece { sources, panel_group, entries, refined });
    }

    /// The entries of the newest piece.
    pub(super) fn entries(&mut self) -> &mut [Entry] {
        &mut self.entries[self.pieces.last().map_or(0..0, |piece| piece.entries.clone())]
    }

    fn first_row(&self, task: &Task<'_>, piece: &Piece) -> usize {
        task.plan.sources[self.sources[piece.sources.start]].first_row
    }

    /// Takes out the worst pieces until the rest meet the tolerance, or their share of it if it is `shared`. `elsewhere`
    /// is the mean rate of what was taken out before, by level.
    pub(crate) fn audit(&mut self, task: &Task<'_>, shared: bool, elsewhere: &mut [f64]) -> (Vec<Rejected>, Balance) {
        let width = task.targets.width();
        let mut means = self.means(task);
        doubt_cliffs(task, &mut means, elsewhere);
        let (mut known, mut variance) = (vec![0.0; width], vec![0.0; width]);
        for means in means.chunks_exact(width) {
            for ((known, variance), [rate, square]) in known.iter_mut().zip(&mut variance).zip(means) {
                (*known, *variance) = (*known + rate, *variance + square);
            }
        }
        let allowed = |level: usize| {
            task.tolerance * ((known[level] - variance[level].sqrt()).max(0.0) + elsewhere[level] + RATE_FLOOR)
        };
        let allowed: Vec<f64> = (0..width).map(allowed).collect();
        let (mut kept, mut share) = (vec![true; self.pieces.len()], if shared { KEPT_SHARE } else { 1.0 });
        while let Some(level) = (0..width).find(|&level| variance[level] > (share * allowed[level]).powi(2)) {
            let square = |&piece: &usize| means[piece * width + level][1];
            let candidates = (0..kept.len()).filter(|&piece| kept[piece]);
            let Some(worst) = candidates.max_by(|a, b| square(a).total_cmp(&square(b))) else { break };
            (kept[worst], share) = (false, KEPT_SHARE);
            for (level, [rate, square]) in means[worst * width..][..width].iter().enumerate() {
                (known[level], variance[level]) = (known[level] - rate, variance[level] - square);
                if self.pieces[worst].refined {
                    elsewhere[level] += (rate - square.sqrt()).max(0.0);
                }
            }
        }
        let mut kept = kept.into_iter();
        let rejected = self.pieces.extract_if(.., |_| kept.next() == Some(false));
        let rejected = rejected.map(|Piece { sources, panel_group, refined, .. }| Rejected {
            sources: self.sources[sources].to_vec(),
            panel_group,
            refined,
        });
        let spent =
            variance.iter().zip(&allowed).map(|(variance, allowed)| variance.max(0.0).sqrt().min(KEPT_SHARE * allowed));
        (
            rejected.collect(),
            Balance { spent: spent.collect(), known: known.iter().map(|known| known.max(0.0)).collect() },
        )
    }

    /// By piece and level, the mean over the logic tree and its squared error.
    fn means(&self, task: &Task<'_>) -> Vec<[f64; 2]> {
        let width = task.targets.width();
        let (mut means, mut sums) = (Vec::with_capacity(self.pieces.len() * width), vec![[0.0_f32; 3]; width]);
        for piece in &self.pieces {
            let rows = self.entries[piece.entries.clone()].chunks_exact(width);
            sums.fill([0.0; 3]);
            for (row, &weight) in rows.zip(&task.plan.row_weights[self.first_row(task, piece)..]) {
                sums.as_flattened_mut()
                    .iter_mut()
                    .zip(row.as_flattened())
                    .for_each(|(sum, x)| *sum += weight as f32 * x);
            }
            means.extend(sums.iter().map(|&[rate, first, second]| {
                let (first, second) = (SAFETY * f64::from(first), SAFETY * f64::from(second));
                [f64::from(rate), first * first + second * second]
            }));
        }
        means
    }

    /// Adds the pieces to a site's rates.
    pub(crate) fn post(&self, task: &Task<'_>, rates: &mut [f64]) {
        for piece in &self.pieces {
            let rates = rates[self.first_row(task, piece) * task.targets.width()..].iter_mut();
            rates.zip(&self.entries[piece.entries.clone()]).for_each(|(rate, entry)| *rate += f64::from(entry[0]));
        }
    }
}

/// Raises the errors where truncation ends a curve. There only a sliver of a zone may still exceed the level, which
/// can lie between the rings.
fn doubt_cliffs(task: &Task<'_>, means: &mut [[f64; 2]], elsewhere: &[f64]) {
    let mut totals = elsewhere.to_vec();
    for means in means.chunks_exact(elsewhere.len()) {
        totals.iter_mut().zip(means).for_each(|(total, [rate, _])| *total += rate);
    }
    for level in task.targets.cliffs(&totals) {
        for means in means.chunks_exact_mut(elsewhere.len()) {
            let unseen = if task.thorough { UNSEEN_SHARE * means[level - 1][0] } else { 0.0 };
            means[level][1] = CLIFF_SAFETY * CLIFF_SAFETY * means[level][1] + unseen * unseen;
        }
    }
}
