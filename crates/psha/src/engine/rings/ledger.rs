//! A site's rates from the ring path, belt by belt with their errors, and the hand-over to the direct path.

use std::ops::Range;

use super::knob;
use crate::Error;
use crate::engine::direct::{Direct, Part, RATE_FLOOR, Task};

/// Once some pieces go to the direct path, the others may keep this share of the tolerance.
const KEPT_SHARE: f64 = 0.7;

/// A rate, and two signed estimates of its error.
pub(super) type Entry = [f32; 3];

#[derive(Debug, Default)]
pub(in crate::engine) struct Ledger {
    pieces: Vec<Piece>,
    emitters: Vec<usize>,
    entries: Vec<Entry>,
}

/// Some emitters of one group, on one belt.
#[derive(Debug)]
struct Piece {
    emitters: Range<usize>,
    range_km: [f64; 2],
    entries: Range<usize>,
}

impl Ledger {
    pub(in crate::engine) fn clear(&mut self) {
        self.pieces.clear();
        self.emitters.clear();
        self.entries.clear();
    }

    /// Starts a piece with this many rates, all zero.
    pub(super) fn open(&mut self, emitters: &[usize], range_km: [f64; 2], rates: usize) {
        let (first_emitter, first_entry) = (self.emitters.len(), self.entries.len());
        self.emitters.extend(emitters);
        self.entries.resize(first_entry + rates, [0.0; 3]);
        let (emitters, entries) = (first_emitter..self.emitters.len(), first_entry..self.entries.len());
        self.pieces.push(Piece { emitters, range_km, entries });
    }

    /// The entries of the newest piece.
    pub(super) fn entries(&mut self) -> &mut [Entry] {
        &mut self.entries[self.pieces.last().map_or(0..0, |piece| piece.entries.clone())]
    }

    /// Adds the pieces and the `parts` to a site's `rates`. Pieces whose errors are too large are integrated again
    /// directly. Returns the relative error if it is still above the tolerance.
    pub(in crate::engine) fn settle<'a>(
        &self,
        task: &Task<'a>,
        mut parts: Vec<Part<'a>>,
        direct: &mut Direct,
        rates: &mut [f64],
    ) -> Result<Option<f64>, Error> {
        let width = task.targets.width();
        let first_row = |piece: &Piece| task.plan.emitters[self.emitters[piece.emitters.start]].first_row;
        // Each piece's mean over the logic tree with its squared error, and their sums: the errors are independent.
        let mut means = vec![[0.0; 2]; self.pieces.len() * width];
        let (mut known, mut variance) = (vec![0.0; width], vec![0.0; width]);
        let share = knob("SHARE", 2.0);
        let mut sums = vec![[0.0_f32; 3]; width];
        for (piece, mean) in self.pieces.iter().zip(means.chunks_exact_mut(width)) {
            let rows = self.entries[piece.entries.clone()].chunks_exact(width);
            sums.fill([0.0; 3]);
            for (row, &weight) in rows.zip(&task.plan.row_weights[first_row(piece)..]) {
                sums.as_flattened_mut().iter_mut().zip(row.as_flattened()).for_each(|(sum, x)| *sum += weight as f32 * x);
            }
            for (((known, variance), mean), sums) in known.iter_mut().zip(&mut variance).zip(mean).zip(&sums) {
                let [rate, first, second] = sums.map(f64::from);
                *mean = [rate, share * share * (first * first + second * second)];
                (*known, *variance) = (*known + mean[0], *variance + mean[1]);
            }
        }
        let allowed = |known: &[f64], variance: &[f64], level: usize| {
            task.tolerance * ((known[level] - variance[level].max(0.0).sqrt()).max(0.0) + RATE_FLOOR)
        };
        let allowed: Vec<f64> = (0..width).map(|level| allowed(&known, &variance, level)).collect();
        let mut kept = vec![true; self.pieces.len()];
        let mut limit = if parts.is_empty() { 1.0 } else { KEPT_SHARE };
        while let Some(level) = (0..width).find(|&level| variance[level] > (limit * allowed[level]).powi(2)) {
            let error = |&piece: &usize| means[piece * width + level][1];
            let candidates = (0..kept.len()).filter(|&piece| kept[piece]);
            let Some(worst) = candidates.max_by(|a, b| error(a).total_cmp(&error(b))) else { break };
            (kept[worst], limit) = (false, KEPT_SHARE);
            for ((known, variance), [rate, square]) in known.iter_mut().zip(&mut variance).zip(&means[worst * width..]) {
                (*known, *variance) = (*known - rate, *variance - square);
            }
            let Piece { emitters, range_km, .. } = &self.pieces[worst];
            super::count_fallback(*range_km, level);
            let part = |&i: &usize| Part { emitter: &task.plan.emitters[i], range_km: *range_km };
            parts.extend(self.emitters[emitters.clone()].iter().map(part));
        }
        for (piece, _) in self.pieces.iter().zip(kept).filter(|(_, kept)| *kept) {
            let entries = &self.entries[piece.entries.clone()];
            rates[first_row(piece) * width..].iter_mut().zip(entries).for_each(|(rate, entry)| *rate += f64::from(entry[0]));
        }
        if parts.is_empty() {
            return Ok(None);
        }
        known.iter_mut().for_each(|known| *known = known.max(0.0));
        let spent = |(variance, known): (&f64, &f64)| {
            variance.max(0.0).sqrt().min(KEPT_SHARE * task.tolerance * (known + RATE_FLOOR))
        };
        let spent: Vec<f64> = variance.iter().zip(&known).map(spent).collect();
        direct.add(task, &parts, (&known, &spent), rates)
    }
}
