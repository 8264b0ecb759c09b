//! Rates at any level, interpolated on a dense grid of levels.
//!
//! The engine's tables serve fixed levels only, so a map's roots are found on the level grid and then checked. The rows are
//! interpolated rather than the statistics, because they are smooth where a quantile is not.

use crate::Levels;
use crate::gmm::Measure;

/// Between grid levels, in ln(level).
const STEP: f64 = 0.2;
const STEPS: usize = 72;
/// Each measure's levels: the lowest that there is, which shows whether a probability is reached, and the grid levels.
pub(super) const LEVELS: usize = STEPS + 1;

/// Two interpolations that differ by more than the first one's error.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Fine,
    Coarse,
}

/// From 2 × 10⁻⁵ g to 30 g, and a hundred times that in cm/s.
fn first_level(measure: Measure) -> f64 {
    if measure == Measure::Pgv { 2e-3 } else { 2e-5 }
}

pub(super) fn levels(measure: Measure) -> Vec<f64> {
    let steps = (0..STEPS).map(|step| first_level(measure) * (STEP * step as f64).exp());
    std::iter::once(Levels::LOWEST).chain(steps).collect()
}

/// Rows of rates at `wanted` levels of each measure, from `rows` on the level grid. Levels off its ends get the ends' rates.
pub(super) fn interpolate(rows: &[f64], measures: &[Measure], wanted: &[Vec<f64>], order: Order) -> Vec<f64> {
    let stencils: Vec<Stencil> = (measures.iter().zip(wanted).enumerate())
        .flat_map(|(index, (&measure, levels))| {
            levels.iter().map(move |&level| Stencil::new(index, measure, level, order))
        })
        .collect();
    let each = rows.chunks_exact(LEVELS * measures.len());
    each.flat_map(|row| stencils.iter().map(move |stencil| stencil.rate(row))).collect()
}

struct Stencil {
    order: Order,
    /// The place in a row of the grid level below the level, and how far the level is towards the next.
    below: usize,
    share: f64,
    /// The place of the first grid level that is read, and Lagrange's weights.
    first: usize,
    count: usize,
    weights: [f64; 6],
}

impl Stencil {
    fn new(index: usize, measure: Measure, level: f64, order: Order) -> Self {
        let place = ((level / first_level(measure)).ln() / STEP).clamp(0.0, (STEPS - 1) as f64);
        let below = (place as usize).min(STEPS - 2);
        let count = if order == Order::Fine { 6 } else { 4 };
        let first = (below + 1).saturating_sub(count / 2).min(STEPS - count);
        let weights = std::array::from_fn(|i| {
            let others = (0..count).filter(|&j| j != i);
            others.map(|j| (place - (first + j) as f64) / (i as f64 - j as f64)).product()
        });
        let start = index * LEVELS + 1;
        Self { order, below: start + below, share: place - below as f64, first: start + first, count, weights }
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
        } else if self.order == Order::Fine {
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
        let [fine, coarse] = [Order::Fine, Order::Coarse].map(|order| interpolate(&row, &measures, &wanted, order));
        for ((level, fine), coarse) in wanted.concat().into_iter().zip(fine).zip(coarse) {
            assert!((fine / rate(level) - 1.0).abs() < 1e-5, "{level}");
            assert!((fine - rate(level)).abs() <= (fine - coarse).abs(), "{level}");
        }
    }
}
