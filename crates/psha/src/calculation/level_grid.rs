//! Rates at any level, interpolated on a dense grid of levels.
//!
//! The engine's tables serve fixed levels only, so a map's roots are found on the level grid and then checked. The rows
//! are interpolated rather than the statistics, because they are smooth where a quantile is not.

use std::sync::LazyLock;

use crate::gmm::Measure;
use crate::model::Levels;

/// Between grid levels on average, in ln(level).
const STEP: f64 = 0.2;
const STEPS: usize = 72;
/// Each measure's levels: the lowest that there is, which shows whether a probability is reached, and the grid levels.
pub(super) const LEVELS: usize = STEPS + 1;

/// Design levels seldom have lower annual rates, so the grid is not refined for those. A root that this leaves short of
/// the tolerance is found directly.
pub(super) const LEAST_RATE: f64 = 5e-5;

/// How many grid levels an interpolation reads: the one that is used, and two that check it. Either of those may agree
/// with it by chance.
pub(super) const FINE: usize = 6;
pub(super) const COARSE: [usize; 2] = [4, 5];

/// From 2 × 10⁻⁵ g to 30 g, and a hundred times that in cm/s.
fn first_level(measure: Measure) -> f64 {
    if measure == Measure::Pgv { 2e-3 } else { 2e-5 }
}

/// Where each grid level lies, in steps from the first. Bins of magnitude give a curve evenly spaced corners, which an
/// even grid could sample all in one phase and so hide. This one is shifted by turns of the golden angle.
static PLACES: LazyLock<[f64; STEPS]> =
    LazyLock::new(|| std::array::from_fn(|i| i as f64 + 0.25 * (2.4 * i as f64).sin()));

pub(super) fn levels(measure: Measure) -> Vec<f64> {
    let steps = PLACES.iter().map(|place| first_level(measure) * (STEP * place).exp());
    std::iter::once(Levels::LOWEST).chain(steps).collect()
}

/// Rows of rates at `wanted` levels of each measure, from `rows` on the level grid. Levels off its ends get the ends'
/// rates.
pub(super) fn interpolate(rows: &[f64], measures: &[Measure], wanted: &[Vec<f64>], count: usize) -> Vec<f64> {
    let stencils: Vec<Stencil> = (measures.iter().zip(wanted).enumerate())
        .flat_map(|(index, (&measure, levels))| {
            levels.iter().map(move |&level| Stencil::new(index, measure, level, count))
        })
        .collect();
    let each = rows.chunks_exact(LEVELS * measures.len());
    each.flat_map(|row| stencils.iter().map(move |stencil| stencil.rate(row))).collect()
}

struct Stencil {
    /// The place in a row of the grid level below the level, and how far the level is towards the next.
    below: usize,
    share: f64,
    /// The place of the first grid level that is read, and Lagrange's weights.
    first: usize,
    count: usize,
    weights: [f64; FINE],
}

impl Stencil {
    fn new(index: usize, measure: Measure, level: f64, count: usize) -> Self {
        let place = ((level / first_level(measure)).ln() / STEP).clamp(0.0, PLACES[STEPS - 1]);
        let below = PLACES[1..STEPS - 1].partition_point(|&known| known <= place);
        let first = (below + 1).saturating_sub(count / 2).min(STEPS - count);
        let weights = std::array::from_fn(|i| {
            let (places, others) = (&PLACES[first..], (0..count).filter(|&j| j != i && i < count));
            others.map(|j| (place - places[j]) / (places[i] - places[j])).product()
        });
        let start = index * LEVELS + 1;
        let share = (place - PLACES[below]) / (PLACES[below + 1] - PLACES[below]);
        Self { below: start + below, share, first: start + first, count, weights }
    }

    fn rate(&self, row: &[f64]) -> f64 {
        let (above, below) = (row[self.below], row[self.below + 1]);
        let steps = &row[self.first..self.first + self.count];
        if above <= below {
            above
        } else if steps[self.count - 1] > 0.0 {
            steps
                .iter()
                .zip(self.weights)
                .map(|(rate, weight)| weight * rate.ln())
                .sum::<f64>()
                .exp()
                .clamp(below, above)
        } else if self.count == FINE {
            // Near the end of a truncated curve the truth lies about between a straight line and a power law.
            above + (below - above) * self.share
        } else {
            above * (below / above).powf(self.share)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lognormal_tail_is_reproduced_and_the_orders_differ_by_more_than_the_error() {
        let rate = |level: f64| libm::erfc((level / 0.05).ln() / 0.7);
        let measures = [Measure::Pgv, Measure::Pga];
        let row: Vec<f64> = measures.into_iter().flat_map(levels).map(rate).collect();
        let wanted = [vec![0.031, 0.4], vec![0.012, 0.07, 0.9]];
        let [fine, coarse] = [FINE, COARSE[0]].map(|count| interpolate(&row, &measures, &wanted, count));
        for ((level, fine), coarse) in wanted.concat().into_iter().zip(fine).zip(coarse) {
            assert!((fine / rate(level) - 1.0).abs() < 1e-5, "{level}");
            assert!((fine - rate(level)).abs() <= (fine - coarse).abs(), "{level}");
        }
    }
}
