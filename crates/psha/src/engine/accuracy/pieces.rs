//! A site's rates as a sum of pieces with errors, and the one loop that accepts them or refines them.

use std::ops::Range;
use std::sync::Arc;

use super::tolerance::Tolerance;
use crate::error::Error;

/// At a level that misses the tolerance, a piece is refined if it has this share of the greatest error.
const REFINED_SHARE: f64 = 0.3;
/// A level that has missed the tolerance is refined until its error is this share of it. The pieces that are left alone
/// are those whose estimates came out low, so they need more margin.
const SETTLED_SHARE: f64 = 0.6;
/// Each round cuts the worst pieces' thresholds to a third or less, so only errors that cannot fall last this long.
const MOST_ROUNDS: usize = 60;

/// Some sources of one group, between two epicentral distances from the site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub(crate) sources: &'a [usize],
    pub(crate) first_row: usize,
    pub(crate) range_km: [f64; 2],
}

/// What the direct path makes of a part.
#[derive(Debug)]
pub(crate) struct Integral {
    /// By row of the group, and level.
    pub(crate) rates: Vec<f64>,
    /// Those of the mean over the logic tree, by level.
    pub(crate) errors: Vec<f64>,
    /// Whether it stopped short of its thresholds, for the work that they would take.
    pub(crate) exhausted: bool,
}

/// A level at which a part is integrated again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub(crate) level: usize,
    /// The error to leave in a cell.
    pub(crate) threshold: f64,
    /// No smaller earthquake of the part can exceed the level.
    pub(crate) least_magnitude: f64,
}

/// Integrates a part at some ascending levels.
pub(crate) type Refine<'a> = dyn FnMut(Part<'_>, &[Wanted]) -> Result<Integral, Error> + 'a;

#[derive(Debug, Default)]
pub(crate) struct Pieces {
    /// The number of levels.
    width: usize,
    pieces: Vec<Piece>,
    sources: Vec<usize>,
    rates: Vec<f64>,
    errors: Vec<f32>,
}

/// A part, by its places in the lists of [`Pieces`].
#[derive(Debug)]
struct Piece {
    sources: Range<usize>,
    first_row: usize,
    range_km: [f64; 2],
    rates: Range<usize>,
    errors: Range<usize>,
    /// By level, the last threshold that it was refined to. Empty until it is refined.
    thresholds: Vec<Option<f64>>,
    /// By level, if they are known.
    least_magnitudes: Option<Arc<[f64]>>,
    exhausted: bool,
}

impl Pieces {
    pub(crate) fn clear(&mut self, width: usize) {
        self.width = width;
        self.pieces.clear();
        self.sources.clear();
        self.rates.clear();
        self.errors.clear();
    }

    /// Starts a piece, and returns its rates by row and level and its errors by level, all zero.
    pub(crate) fn open(&mut self, part: Part<'_>, rows: usize) -> (&mut [f64], &mut [f32]) {
        let (source, rate, error) = (self.sources.len(), self.rates.len(), self.errors.len());
        self.sources.extend(part.sources);
        self.rates.resize(rate + rows * self.width, 0.0);
        self.errors.resize(error + self.width, 0.0);
        self.pieces.push(Piece {
            sources: source..self.sources.len(),
            first_row: part.first_row,
            range_km: part.range_km,
            rates: rate..self.rates.len(),
            errors: error..self.errors.len(),
            thresholds: Vec::new(),
            least_magnitudes: None,
            exhausted: false,
        });
        (&mut self.rates[rate..], &mut self.errors[error..])
    }

    /// The same, with the least magnitude of the part that can exceed each level.
    pub(crate) fn open_from(&mut self, part: Part<'_>, rows: usize, least: &Arc<[f64]>) -> (&mut [f64], &mut [f32]) {
        let (rate, error, piece) = (self.rates.len(), self.errors.len(), self.pieces.len());
        self.open(part, rows);
        self.pieces[piece].least_magnitudes = Some(Arc::clone(least));
        (&mut self.rates[rate..], &mut self.errors[error..])
    }

    /// Adds a part's integral at every level.
    pub(crate) fn push(&mut self, part: Part<'_>, integral: &Integral) {
        // Exact parts are never refined, so a group's many point sources need only one piece.
        let exact = integral.errors.iter().all(|&error| error == 0.0);
        let last = self.pieces.last().filter(|last| last.sources.is_empty() && last.first_row == part.first_row);
        let (rates, errors) = match last.filter(|_| exact) {
            Some(last) => (&mut self.rates[last.rates.clone()], &mut [][..]),
            None => {
                let sources = if exact { &[] } else { part.sources };
                self.open(Part { sources, ..part }, integral.rates.len() / self.width)
            }
        };
        rates.iter_mut().zip(&integral.rates).for_each(|(sum, rate)| *sum += rate);
        errors.iter_mut().zip(&integral.errors).for_each(|(to, &from)| *to = from as f32);
    }

    /// Refines the pieces until their mean over the logic tree meets the tolerance at every level, or can get no
    /// better. Returns each level's estimated error on the scale of the tolerance.
    pub(crate) fn settle(
        &mut self,
        tolerance: Tolerance,
        row_weights: &[f64],
        refine: &mut Refine<'_>,
    ) -> Result<Vec<f64>, Error> {
        self.pieces.sort_by_key(|piece| piece.first_row);
        let mut totals = self.totals(row_weights);
        let mut shares = vec![1.0; self.width];
        for _ in 0..MOST_ROUNDS {
            let allowed = shares.iter_mut().zip(&totals.0).zip(&totals.1).map(|((share, &rate), &error)| {
                *share = if error > tolerance.allowed(rate) { SETTLED_SHARE } else { *share };
                *share * tolerance.allowed(rate)
            });
            if !self.refine_worst(&allowed.collect::<Vec<_>>(), &totals.1, refine)? {
                break;
            }
            totals = self.totals(row_weights);
        }
        Ok(totals.0.into_iter().zip(totals.1).map(|(rate, error)| Tolerance::relative(error, rate)).collect())
    }

    /// Whether the pieces meet the tolerance as they are, once the errors of some sources are dropped.
    pub(crate) fn meets(&mut self, tolerance: Tolerance, row_weights: &[f64], drops: impl Fn(&usize) -> bool) -> bool {
        for piece in self.pieces.iter().filter(|piece| self.sources[piece.sources.clone()].iter().all(&drops)) {
            self.errors[piece.errors.clone()].fill(0.0);
        }
        let (rates, errors) = self.totals(row_weights);
        rates.into_iter().zip(errors).all(|(rate, error)| error <= tolerance.allowed(rate))
    }

    /// The pieces' rates in a range of rows that holds them all.
    pub(crate) fn sum(&self, rows: Range<usize>) -> Vec<f64> {
        let mut sums = vec![0.0; rows.len() * self.width];
        for piece in &self.pieces {
            let sums = sums[(piece.first_row - rows.start) * self.width..].iter_mut();
            sums.zip(&self.rates[piece.rates.clone()]).for_each(|(sum, rate)| *sum += rate);
        }
        sums
    }

    /// The mean rate and its error, by level. Within a group errors are independent. Two groups may be the same zone on
    /// two branches, so their errors add.
    pub(crate) fn totals(&self, row_weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let [mut rates, mut errors, mut squares] = [(); 3].map(|()| vec![0.0; self.width]);
        for group in self.pieces.chunk_by(|a, b| a.first_row == b.first_row) {
            for piece in group {
                let rows = self.rates[piece.rates.clone()].chunks_exact(self.width);
                for (row, weight) in rows.zip(&row_weights[piece.first_row..]) {
                    rates.iter_mut().zip(row).for_each(|(sum, rate)| *sum += weight * rate);
                }
                let own = &self.errors[piece.errors.clone()];
                squares.iter_mut().zip(own).for_each(|(sum, &error)| *sum += f64::from(error).powi(2));
            }
            errors.iter_mut().zip(&mut squares).for_each(|(sum, square)| *sum += std::mem::take(square).sqrt());
        }
        (rates, errors)
    }

    /// Returns whether there was anything to refine.
    fn refine_worst(&mut self, allowed: &[f64], errors: &[f64], refine: &mut Refine<'_>) -> Result<bool, Error> {
        let error_of = |piece: &Piece, level: usize| f64::from(self.errors[piece.errors.start + level]);
        let failing = (0..self.width).filter(|&level| errors[level] > allowed[level]);
        let worst = failing.filter_map(|level| {
            let worst = self.pieces.iter().max_by(|a, b| error_of(a, level).total_cmp(&error_of(b, level)))?;
            // Once the worst piece can get no better, work on the others is wasted.
            (!worst.exhausted).then(|| (level, error_of(worst, level)))
        });
        let worst: Vec<(usize, f64)> = worst.collect();
        for piece in self.pieces.iter_mut().filter(|piece| !worst.is_empty() && !piece.exhausted) {
            let own = &mut self.errors[piece.errors.clone()];
            let mut wanted = Vec::new();
            for &(level, _) in worst.iter().filter(|&&(level, worst)| f64::from(own[level]) > REFINED_SHARE * worst) {
                piece.thresholds.resize(self.width, None);
                let last = piece.thresholds[level].map(|threshold| (threshold, errors[level]));
                let threshold = Tolerance::threshold(allowed[level], last);
                piece.thresholds[level] = Some(threshold);
                let least_magnitude = piece.least_magnitudes.as_ref().map_or(0.0, |least| least[level]);
                wanted.push(Wanted { level, threshold, least_magnitude });
            }
            if wanted.is_empty() {
                continue;
            }
            let sources = &self.sources[piece.sources.clone()];
            let integral = refine(Part { sources, first_row: piece.first_row, range_km: piece.range_km }, &wanted)?;
            piece.exhausted = integral.exhausted;
            for (column, (&Wanted { level, .. }, &error)) in wanted.iter().zip(&integral.errors).enumerate() {
                if (error as f32) < own[level] {
                    own[level] = error as f32;
                    let old = self.rates[piece.rates.clone()][level..].iter_mut().step_by(self.width);
                    old.zip(integral.rates[column..].iter().step_by(wanted.len())).for_each(|(old, new)| *old = *new);
                }
            }
        }
        Ok(!worst.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::OPTIONS;

    /// Settles two pieces whose true rates are 1 at both levels. Returns the rates, the errors and what was refined.
    fn settle(exhausted: bool) -> (Vec<f64>, Vec<f64>, Vec<(usize, usize)>) {
        let (mut pieces, mut refined) = (Pieces::default(), Vec::new());
        pieces.clear(2);
        for (source, error) in [(0, 1e-4), (1, 0.1)] {
            let integral = Integral { rates: vec![1.0, 1.0 + error], errors: vec![1e-4, error], exhausted: false };
            pieces.push(Part { sources: &[source], first_row: 0, range_km: [0.0, 1.0] }, &integral);
        }
        let mut refine = |part: Part<'_>, wanted: &[Wanted]| {
            refined.extend(wanted.iter().map(|wanted| (part.sources[0], wanted.level)));
            let error = if exhausted { 0.01 } else { wanted[0].threshold };
            Ok(Integral { rates: vec![1.0 + error], errors: vec![error], exhausted })
        };
        let errors = pieces.settle(Tolerance::of(&OPTIONS), &[1.0], &mut refine).unwrap();
        (pieces.sum(0..1), errors, refined)
    }

    #[test]
    fn only_the_worst_piece_is_refined_and_only_at_the_level_that_fails() {
        let (rates, errors, refined) = settle(false);
        assert_eq!((rates[0], refined), (2.0, vec![(1, 1)]));
        assert!((rates[1] - 2.0).abs() < 2e-3 && errors.iter().all(|&error| 5e-5 < error && error < 1e-3));
    }

    #[test]
    fn a_piece_that_can_get_no_better_keeps_its_best_rate_and_reports_its_error() {
        let (rates, errors, refined) = settle(true);
        assert!((rates[1] - 2.0101).abs() < 1e-9 && (errors[1] - 5e-3).abs() < 1e-4 && refined.len() == 1);
    }
}
