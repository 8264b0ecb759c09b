//! A site's rates from the ring path, belt by belt with their errors, and the hand-over to the direct path.

use std::ops::Range;

use super::knob;
use crate::Error;
use crate::engine::direct::{Direct, Part, RATE_FLOOR, Task};

/// Once some pieces go to the direct path, the others may keep this share of the tolerance.
const KEPT_SHARE: f64 = 0.7;

#[derive(Debug, Default)]
pub(in crate::engine) struct Ledger {
    pieces: Vec<Piece>,
    emitters: Vec<usize>,
    /// Each rate with its signed error.
    entries: Vec<[f64; 2]>,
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
        self.entries.resize(first_entry + rates, [0.0; 2]);
        let (emitters, entries) = (first_emitter..self.emitters.len(), first_entry..self.entries.len());
        self.pieces.push(Piece { emitters, range_km, entries });
    }

    /// The rates and errors of the piece that is `age` older than the newest.
    pub(super) fn entries(&mut self, age: usize) -> &mut [[f64; 2]] {
        &mut self.entries[self.pieces[self.pieces.len() - 1 - age].entries.clone()]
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
        // Each piece's mean over the logic tree, and their sum. Their errors are independent, so add in squares.
        let mut means = vec![[0.0; 2]; self.pieces.len() * width];
        let (mut known, mut variance) = (vec![0.0; width], vec![0.0; width]);
        let share = knob("SHARE", 1.0);
        for (piece, mean) in self.pieces.iter().zip(means.chunks_exact_mut(width)) {
            let rows = self.entries[piece.entries.clone()].chunks_exact(width);
            for (row, weight) in rows.zip(&task.plan.row_weights[first_row(piece)..]) {
                mean.iter_mut().zip(row).for_each(|(mean, row)| *mean = [0, 1].map(|i| mean[i] + weight * row[i]));
            }
            for ((known, variance), [rate, error]) in known.iter_mut().zip(&mut variance).zip(mean) {
                *error *= share;
                (*known, *variance) = (*known + *rate, *variance + *error * *error);
            }
        }
        let allowed = |known: &[f64], variance: &[f64], level: usize| {
            task.tolerance * ((known[level] - variance[level].max(0.0).sqrt()).max(0.0) + RATE_FLOOR)
        };
        let allowed: Vec<f64> = (0..width).map(|level| allowed(&known, &variance, level)).collect();
        let mut kept = vec![true; self.pieces.len()];
        let mut limit = if parts.is_empty() { 1.0 } else { KEPT_SHARE };
        while let Some(level) = (0..width).find(|&level| variance[level] > (limit * allowed[level]).powi(2)) {
            let error = |&piece: &usize| means[piece * width + level][1].abs();
            let candidates = (0..kept.len()).filter(|&piece| kept[piece]);
            let Some(worst) = candidates.max_by(|a, b| error(a).total_cmp(&error(b))) else { break };
            (kept[worst], limit) = (false, KEPT_SHARE);
            for ((known, variance), [rate, error]) in known.iter_mut().zip(&mut variance).zip(&means[worst * width..]) {
                (*known, *variance) = (*known - rate, *variance - error * error);
            }
            let Piece { emitters, range_km, .. } = &self.pieces[worst];
            super::count_fallback(*range_km, level);
            let part = |&i: &usize| Part { emitter: &task.plan.emitters[i], range_km: *range_km };
            parts.extend(self.emitters[emitters.clone()].iter().map(part));
        }
        for (piece, _) in self.pieces.iter().zip(kept).filter(|(_, kept)| *kept) {
            let entries = &self.entries[piece.entries.clone()];
            rates[first_row(piece) * width..].iter_mut().zip(entries).for_each(|(rate, entry)| *rate += entry[0]);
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
