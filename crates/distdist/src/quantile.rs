//! Inverts a CDF.

use crate::Distribution;
use crate::distribution::UPPER_TAIL;

/// Newton steps allowed before bisection takes over, which then needs at most 64.
const NEWTON_STEPS: usize = 40;

/// Newton's method inside a bracket with cdf(low) < `probability` ≤ cdf(high), which finds the near end of a gap.
pub(crate) fn solve<D: Distribution + ?Sized>(distribution: &D, probability: f64) -> f64 {
    if !(0.0..=1.0).contains(&probability) {
        return f64::NAN;
    }
    let (mut low, mut high) = (distribution.min().abs(), distribution.max());
    let excess = |distance| match probability > UPPER_TAIL {
        true => (1.0 - probability) - distribution.sf(distance),
        false => distribution.cdf(distance) - probability,
    };
    if probability == 1.0 {
        return high;
    }
    if probability == 0.0 || excess(low) >= 0.0 {
        return low;
    }
    let mut distance = low + probability.clamp(0.01, 0.99) * (high - low);
    let mut last_step = f64::INFINITY;
    for iteration in 0..NEWTON_STEPS + 66 {
        let excess = excess(distance);
        *(if excess < 0.0 { &mut low } else { &mut high }) = distance;
        if low.next_up() >= high {
            break;
        }
        if iteration >= NEWTON_STEPS {
            // Halving the bit patterns reaches neighbouring floats, however many decades the bracket spans.
            distance = f64::from_bits(low.to_bits().midpoint(high.to_bits()));
            continue;
        }
        let density = distribution.pdf(distance);
        let step = if density > 0.0 && density.is_finite() { excess / density } else { f64::INFINITY };
        if step.abs() <= f64::EPSILON * distance {
            return (distance - step).max(low).min(high);
        }
        let newton = distance - step;
        let next = if low < newton && newton < high && step.abs() < last_step { newton } else { low.midpoint(high) };
        last_step = (next - distance).abs();
        distance = next;
    }
    high
}
