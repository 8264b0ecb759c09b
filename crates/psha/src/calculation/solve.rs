//! Root finding on hazard curves.
//!
//! A site's roots advance together, because one pass over its ruptures serves any number of levels. Each round tries two
//! levels that closely flank the secant's estimate on logarithmic axes, where a curve is nearly straight, so two or
//! three rounds bracket a root to the tolerance.

use crate::error::Error;
use crate::model::{DesignLevel, Levels};

/// The search for the level at which one curve has one probability.
#[derive(Clone, Debug)]
pub(super) struct Search {
    pub(super) statistic: usize,
    pub(super) measure: usize,
    pub(super) target: f64,
    /// The highest level known to have at least the target probability, with its probability.
    low: Option<(f64, f64)>,
    /// The lowest level above that which is known to have less.
    high: Option<(f64, f64)>,
    /// The bracket's width in ln(level) a round ago.
    last_width: f64,
}

/// Gives, for ascending levels of each measure, the probabilities of each statistic in turn at all of them.
pub(super) type Evaluate<'a> = dyn FnMut(&[Vec<f64>]) -> Result<Vec<f64>, Error> + 'a;

impl Search {
    /// Starts from what a curve already shows.
    pub(super) fn new(statistic: usize, measure: usize, target: f64, levels: &[f64], curve: &[f64]) -> Self {
        let mut search = Self { statistic, measure, target, low: None, high: None, last_width: f64::INFINITY };
        search.learn(levels, curve);
        search
    }

    /// The answer, once the bracket is narrower than `tolerance` or the levels are exhausted.
    pub(super) fn result(&self, tolerance: f64) -> Option<DesignLevel> {
        match (self.low, self.high) {
            (None, Some((high, _))) if high <= Levels::LOWEST => Some(DesignLevel::Unreached),
            (Some((low, _)), None) if low >= Levels::HIGHEST => Some(DesignLevel::Above(low)),
            (Some((low, _)), Some((high, _))) if (high / low).ln() <= tolerance => {
                Some(DesignLevel::At(low * (high / low).powf(self.secant().unwrap_or(0.5))))
            }
            _ => None,
        }
    }

    /// The levels between which the root lies, if both are known.
    pub(super) fn bracket(&self) -> Option<[f64; 2]> {
        Some([self.low?.0, self.high?.0])
    }

    /// Narrows the bracket with a curve's values at ascending levels.
    fn learn(&mut self, levels: &[f64], curve: &[f64]) {
        for (&level, &probability) in levels.iter().zip(curve) {
            if self.low.is_none_or(|low| level > low.0) && self.high.is_none_or(|high| level < high.0) {
                *(if probability >= self.target { &mut self.low } else { &mut self.high }) = Some((level, probability));
            }
        }
    }

    /// Where the root would be, as a share of the bracket, if ln(rate) were straight in ln(level).
    fn secant(&self) -> Option<f64> {
        let [low, high, target] = [self.low?.1, self.high?.1, self.target].map(|p| (-(-p).ln_1p()).ln());
        (low.is_finite() && high.is_finite() && low > high).then(|| ((low - target) / (low - high)).clamp(0.0, 1.0))
    }

    /// Adds the levels to try next.
    fn propose(&mut self, tolerance: f64, levels: &mut Vec<f64>) {
        let steps = [2.0, 4.0, 16.0, 256.0, f64::INFINITY];
        match (self.low, self.high) {
            (Some((low, _)), Some((high, _))) => {
                let width = (high / low).ln();
                let mut shares = Vec::with_capacity(5);
                if let Some(share) = self.secant() {
                    // The secant's error is an eighth of the squared width, times a curvature that is seldom above 1.
                    let margin = (0.1 * width).max(0.45 * tolerance / width).min(0.25);
                    shares.extend([share - margin, share + margin]);
                }
                if shares.is_empty() || width > 0.5 * self.last_width {
                    shares.extend([0.25, 0.5, 0.75]);
                }
                self.last_width = width;
                let inside = shares.into_iter().filter(|share| 0.0 < *share && *share < 1.0);
                levels.extend(inside.map(|share| low * (share * width).exp()));
            }
            (Some((low, _)), None) => levels.extend(steps.map(|step| (low * step).min(Levels::HIGHEST))),
            (None, Some((high, _))) => levels.extend(steps.map(|step| (high / step).max(Levels::LOWEST))),
            (None, None) => levels.extend([1e-3, 1e-2, 0.1, 0.3, 1.0, 3.0, 30.0]),
        }
    }
}

/// Finishes the searches, to a relative `tolerance` in the level.
///
/// Every second round at least halves each bracket, whatever the curves are, so this ends.
pub(super) fn solve(
    searches: &mut [Search],
    measures: usize,
    tolerance: f64,
    evaluate: &mut Evaluate<'_>,
) -> Result<Vec<DesignLevel>, Error> {
    loop {
        if let Some(results) = searches.iter().map(|search| search.result(tolerance)).collect() {
            return Ok(results);
        }
        let mut open: Vec<&mut Search> =
            searches.iter_mut().filter(|search| search.result(tolerance).is_none()).collect();
        let mut levels = vec![Vec::new(); measures];
        open.iter_mut().for_each(|search| search.propose(tolerance, &mut levels[search.measure]));
        let mut starts = vec![0];
        for levels in &mut levels {
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            starts.push(starts[starts.len() - 1] + levels.len());
        }
        let probabilities = evaluate(&levels)?;
        for search in open {
            let start = search.statistic * starts[measures] + starts[search.measure];
            search.learn(&levels[search.measure], &probabilities[start..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The level found for a probability on a curve of annual rates, and the number of rounds taken.
    fn root(rate: impl Fn(f64) -> f64, target: f64, start: &[f64]) -> (DesignLevel, usize) {
        let curve = |levels: &[f64]| levels.iter().map(|&level| -(-rate(level)).exp_m1()).collect::<Vec<_>>();
        let mut rounds = 0;
        let found = solve(&mut [Search::new(0, 0, target, start, &curve(start))], 1, 1e-3, &mut |levels| {
            rounds += 1;
            Ok(curve(&levels[0]))
        });
        (found.unwrap()[0], rounds)
    }

    #[test]
    fn a_smooth_curve_takes_three_rounds() {
        let rate = |level: f64| (-0.3 * (level / 1e-3).ln().max(0.0).powi(2)).exp();
        for target in [1e-2, 1e-3, 4e-4, 1e-5] {
            let (found, rounds) = root(rate, target, &[0.02, 0.05, 0.1, 0.2, 0.4, 0.8]);
            let exact = 1e-3 * (-(-f64::ln_1p(-target)).ln() / 0.3).sqrt().exp();
            assert!((found.value() / exact - 1.0).abs() < 1e-6 && rounds <= 3, "{found:?} after {rounds}, not {exact}");
        }
    }

    #[test]
    fn steps_and_roots_off_the_curve_are_found() {
        for step in [1e-9, 0.137, 4e4] {
            for below in [0.0, 1e-9] {
                let (found, _) = root(|level| if level < step { 50.0 } else { below }, 0.1, &[0.1, 0.2]);
                assert!((found.found().unwrap() / step - 1.0).abs() < 1e-3, "{found:?}, not {step}");
            }
        }
    }

    #[test]
    fn a_flat_curve_has_no_root() {
        assert_eq!(root(|_| 0.01, 0.1, &[0.1]).0, DesignLevel::Unreached);
        assert_eq!(root(|_| 1.0, 0.1, &[]).0, DesignLevel::Above(Levels::HIGHEST));
    }
}
