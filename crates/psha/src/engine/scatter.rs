//! The probability that ground motion exceeds a level, summed over many ruptures at once.

use vmath::{NORMAL_TAIL_LIMIT, normal_tail};

/// Single-precision values in the widest vector. Sums keep this many partial sums on every instruction set, so their
/// rounding is the same everywhere.
pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f32; LANES];

/// Vectors that share one decision on which levels need arithmetic.
const RUN: usize = 4;

/// The normal distribution of ln(ground motion) about its median, truncated on both sides and renormalised.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scatter {
    bound: f32,
    tail: f32,
    scale: f32,
}

impl Scatter {
    pub(super) fn new(truncation: Option<f64>) -> Self {
        let bound = truncation.map_or(NORMAL_TAIL_LIMIT, |t| (t as f32).min(NORMAL_TAIL_LIMIT));
        // Below this the renormalisation is all rounding, and the distribution is a step at the median.
        if bound < 1e-4 {
            return Self { bound: 0.0, tail: 0.0, scale: 0.0 };
        }
        let tail = normal_tail(bound);
        Self { bound, tail, scale: 1.0 / (1.0 - 2.0 * tail) }
    }

    /// The truncation in standard deviations.
    pub(super) fn bound(self) -> f64 {
        f64::from(self.bound)
    }

    /// The probability of exceeding a level `z` standard deviations above the median.
    #[inline(always)]
    pub(super) fn exceedance(self, z: f32) -> f32 {
        let beyond = (normal_tail(least(z.abs(), self.bound)) - self.tail) * self.scale;
        if z < 0.0 { 1.0 - beyond } else { beyond }
    }

    /// Adds the sum of weight times exceedance to `sums`, which holds partial sums for each of the ascending levels.
    ///
    /// Each of the `W` sets of weights has its own sums. All slices but the levels and sums are equally long.
    #[inline(always)]
    pub(super) fn accumulate<const W: usize>(
        self,
        motion: &Motion,
        weights: [&[Lanes]; W],
        ln_levels: &[f32],
        sums: &mut [[Lanes; W]],
    ) {
        let count = motion.ln_median.len();
        for start in (0..count).step_by(RUN) {
            let run = start..count.min(start + RUN);
            let (ln_median, precision) = (&motion.ln_median[run.clone()], &motion.precision[run.clone()]);
            let (certain_below, impossible_above) = self.reach(ln_median, &motion.sigma[run.clone()]);
            let mut whole = [[0.0; LANES]; W];
            for (whole, weights) in whole.iter_mut().zip(weights) {
                for weight in &weights[run.clone()] {
                    add(whole, weight);
                }
            }
            for (&level, sums) in ln_levels.iter().zip(sums.iter_mut()) {
                if level > impossible_above {
                    break;
                }
                let mut partial = *sums;
                if level < certain_below {
                    for (sum, whole) in partial.iter_mut().zip(&whole) {
                        add(sum, whole);
                    }
                } else {
                    for (i, (ln_median, precision)) in ln_median.iter().zip(precision).enumerate() {
                        let exceedance = self.lanes(level, ln_median, precision);
                        for (sum, weights) in partial.iter_mut().zip(weights) {
                            let weight = &weights[start + i];
                            for lane in 0..LANES {
                                sum[lane] = weight[lane].mul_add(exceedance[lane], sum[lane]);
                            }
                        }
                    }
                }
                *sums = partial;
            }
        }
    }

    #[inline(always)]
    pub(super) fn lanes(self, ln_level: f32, ln_median: &Lanes, precision: &Lanes) -> Lanes {
        let mut exceedance = [0.0; LANES];
        for lane in 0..LANES {
            exceedance[lane] = self.exceedance((ln_level - ln_median[lane]) * precision[lane]);
        }
        exceedance
    }

    /// The greatest ln(ground motion) that any of these ruptures can cause.
    pub(super) fn ceiling(self, motion: &Motion) -> f32 {
        self.reach(&motion.ln_median, &motion.sigma).1
    }

    /// The least and greatest ln(ground motion) that any of these ruptures can cause.
    #[inline(always)]
    fn reach(self, ln_median: &[Lanes], sigma: &[Lanes]) -> (f32, f32) {
        let (mut low, mut high) = ([f32::INFINITY; LANES], [f32::NEG_INFINITY; LANES]);
        for (ln_median, sigma) in ln_median.iter().zip(sigma) {
            for lane in 0..LANES {
                low[lane] = least(low[lane], ln_median[lane] - self.bound * sigma[lane]);
                high[lane] = greatest(high[lane], ln_median[lane] + self.bound * sigma[lane]);
            }
        }
        (fold(low, least), fold(high, greatest))
    }
}

/// Medians and standard deviations in single precision, padded to whole vectors with copies of the last value.
#[derive(Debug, Default)]
pub(super) struct Motion {
    pub(super) ln_median: Vec<Lanes>,
    sigma: Vec<Lanes>,
    /// The reciprocal of sigma.
    pub(super) precision: Vec<Lanes>,
}

impl Motion {
    /// Takes a model's output, which is a whole number of vectors long. Returns whether all of it is usable.
    #[inline(always)]
    pub(super) fn load(&mut self, ln_median: &[f64], sigma: &[f64]) -> bool {
        let count = ln_median.len() / LANES;
        for values in [&mut self.ln_median, &mut self.sigma, &mut self.precision] {
            values.resize(count, [0.0; LANES]);
        }
        let mut usable = true;
        for (narrow, &wide) in self.ln_median.as_flattened_mut().iter_mut().zip(ln_median) {
            *narrow = wide as f32;
            usable &= narrow.abs() < 1e6;
        }
        let narrow = self.sigma.as_flattened_mut().iter_mut().zip(self.precision.as_flattened_mut());
        for ((narrow, precision), &wide) in narrow.zip(sigma) {
            *narrow = wide as f32;
            *precision = 1.0 / greatest(*narrow, 1e-20);
            usable &= (*narrow >= 0.0) & (*narrow < 1e6);
        }
        usable
    }
}

// Unlike `f32::min` and `f32::max`, these are one instruction each.
#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greatest(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn add(sum: &mut Lanes, term: &Lanes) {
    for lane in 0..LANES {
        sum[lane] += term[lane];
    }
}

/// Combines the lanes pairwise, in a fixed order.
#[inline(always)]
fn fold(lanes: Lanes, combine: impl Fn(f32, f32) -> f32) -> f32 {
    let eight: [f32; 8] = std::array::from_fn(|i| combine(lanes[i], lanes[i + 8]));
    let four: [f32; 4] = std::array::from_fn(|i| combine(eight[i], eight[i + 4]));
    combine(combine(four[0], four[2]), combine(four[1], four[3]))
}

#[inline(always)]
pub(super) fn total(lanes: Lanes) -> f64 {
    f64::from(fold(lanes, |a, b| a + b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tail(z: f64) -> f64 {
        0.5 * libm::erfc(z / std::f64::consts::SQRT_2)
    }

    #[test]
    fn sums_match_the_truncated_normal_on_every_instruction_set() {
        let count = 7 * LANES;
        let ln_median: Vec<f64> = (0..count).map(|i| -0.05 * i as f64).collect();
        let sigma: Vec<f64> = (0..count).map(|i| 0.4 + 0.003 * i as f64).collect();
        let weights: Vec<Lanes> = (0..7).map(|i| [1.0 + i as f32; LANES]).collect();
        let ln_levels: Vec<f32> = (0..30).map(|i| -9.01 + 0.37 * i as f32).collect();
        for truncation in [None, Some(3.0), Some(0.5), Some(0.0)] {
            vmath::for_each_level(|_| {
                let mut sums = vec![[[0.0; LANES]]; ln_levels.len()];
                vmath::dispatch(
                    #[inline(always)]
                    || {
                        let mut motion = Motion::default();
                        assert!(motion.load(&ln_median, &sigma));
                        Scatter::new(truncation).accumulate(&motion, [&weights], &ln_levels, &mut sums);
                    },
                );
                for (&level, [sum]) in ln_levels.iter().zip(sums) {
                    let term = |i: usize| {
                        let z = (f64::from(level) - ln_median[i]) / sigma[i];
                        let t = truncation.unwrap_or(40.0);
                        let exceedance = match t {
                            0.0 => f64::from(z < 0.0),
                            _ => ((tail(z) - tail(t)) / (1.0 - 2.0 * tail(t))).clamp(0.0, 1.0),
                        };
                        (1 + i / LANES) as f64 * exceedance
                    };
                    let exact: f64 = (0..count).map(term).sum();
                    assert!((total(sum) - exact).abs() <= 5e-5 * exact, "{truncation:?} at {level}");
                }
            });
        }
    }

    #[test]
    fn nan_and_negative_sigma_are_not_usable() {
        let mut motion = Motion::default();
        assert!(!motion.load(&[f64::NAN; LANES], &[0.5; LANES]));
        assert!(!motion.load(&[0.0; LANES], &[-0.5; LANES]));
        assert!(motion.load(&[0.0; LANES], &[0.0; LANES]));
    }
}
