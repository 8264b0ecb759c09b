//! The vectorised loop over distances that the built-in models share.
//!
//! A model works out whatever does not depend on distance once, in double precision, and hands the rest to
//! [`Outputs::fill`] as a branch-free formula in single precision. That holds ln median to about 10⁻⁵.

use vmath::single::{exp, ln};

use super::{Distances, Input, Needs};
use crate::Error;

/// The widest vector, in single-precision numbers.
const LANES: usize = 16;

/// Longer distances, far beyond the Earth, count as this, so that no formula overflows.
const FARTHEST_KM: f32 = 1e5;

/// Rounding can leave a distance of zero slightly negative.
const LEAST_KM: f64 = -1e-6;

/// Where a model writes ln median and sigma. Both are as long as the distances that it needs.
pub(super) struct Outputs<'a> {
    pub(super) ln_median: &'a mut [f64],
    pub(super) sigma: &'a mut [f64],
}

impl<'a> Outputs<'a> {
    /// Refuses slices of unequal length, and a needed distance that is negative or not a number.
    pub(super) fn new(
        ln_median: &'a mut [f64],
        sigma: &'a mut [f64],
        distances: &Distances<'_>,
        needs: Needs,
    ) -> Result<Self, Error> {
        let count = ln_median.len();
        let unequal = |what: &str, len| Err(Error::invalid(what, format!("has {len} values for {count} medians")));
        if sigma.len() != count {
            return unequal("sigma", sigma.len());
        }
        for &input in Input::DISTANCES.iter().filter(|&&input| needs.contains(input)) {
            let values = distances.of(input);
            if values.len() != count {
                return unequal(input.name(), values.len());
            }
            let least = if input == Input::Rx { f64::NEG_INFINITY } else { LEAST_KM };
            let sound = vmath::dispatch(
                #[inline(always)]
                || values.iter().fold(true, |sound, &value| sound & (value >= least)),
            );
            if !sound {
                let value = values.iter().find(|value| !(least..).contains(*value)).unwrap_or(&f64::NAN);
                return Err(Error::invalid(input.name(), format!("{value} is not a distance")));
            }
        }
        Ok(Self { ln_median, sigma })
    }

    /// Writes `formula`'s ln median and sigma at each place. It must be `#[inline(always)]`, like all that it calls.
    pub(super) fn fill<const N: usize>(self, distances: [&[f64]; N], formula: impl Fn([f32; N]) -> (f32, f32)) {
        let count = self.ln_median.len();
        let whole = count - count % LANES;
        vectorised(distances, &mut self.ln_median[..whole], self.sigma, &formula);
        // One more full vector costs less than even two places done one by one.
        if whole == count {
            return;
        }
        if let Some(start) = count.checked_sub(LANES) {
            let last = distances.map(|values| &values[start..]);
            vectorised(last, &mut self.ln_median[start..], &mut self.sigma[start..], &formula);
        } else {
            let padded = distances.map(|values| std::array::from_fn::<_, LANES, _>(|i| values[i.min(count - 1)]));
            let (mut ln_median, mut sigma) = ([0.0; LANES], [0.0; LANES]);
            vectorised(padded.each_ref().map(|values| &values[..]), &mut ln_median, &mut sigma, &formula);
            self.ln_median.copy_from_slice(&ln_median[..count]);
            self.sigma.copy_from_slice(&sigma[..count]);
        }
    }
}

#[inline(never)]
fn vectorised<const N: usize>(
    distances: [&[f64]; N],
    ln_median: &mut [f64],
    sigma: &mut [f64],
    formula: &impl Fn([f32; N]) -> (f32, f32),
) {
    vmath::dispatch(
        #[inline(always)]
        || sweep(distances, ln_median, sigma, formula),
    );
}

/// As arguments, the references are known not to overlap, which lets the compiler keep the constants in registers.
#[inline(always)]
fn sweep<const N: usize>(
    mut distances: [&[f64]; N],
    ln_median: &mut [f64],
    sigma: &mut [f64],
    formula: &impl Fn([f32; N]) -> (f32, f32),
) {
    let count = ln_median.len();
    let sigma = &mut sigma[..count];
    for values in &mut distances {
        *values = &values[..count];
    }
    for i in 0..count {
        let mut place = [0.0; N];
        for kind in 0..N {
            place[kind] = (distances[kind][i] as f32).clamp(-FARTHEST_KM, FARTHEST_KM);
        }
        let (mean, spread) = formula(place);
        (ln_median[i], sigma[i]) = (mean.into(), spread.into());
    }
}

/// The same numbers in single precision.
#[inline(always)]
pub(super) fn narrow<const N: usize>(values: [f64; N]) -> [f32; N] {
    values.map(|value| value as f32)
}

/// ln(1 + eˣ).
#[inline(always)]
pub(super) fn softplus(x: f32) -> f32 {
    ln(1.0 + exp(x))
}

/// 0 up to `low`, 1 from `high` on, and linear between.
pub(super) fn ramp(x: f64, low: f64, high: f64) -> f64 {
    ((x - low) / (high - low)).clamp(0.0, 1.0)
}

/// `low` at a `share` of 0, `high` at 1.
pub(super) fn blend(low: f64, high: f64, share: f64) -> f64 {
    low + (high - low) * share
}

/// The broken line through points of ascending x, level beyond its ends.
pub(super) fn polyline<const N: usize>(x: f64, points: [(f64, f64); N]) -> f64 {
    let rises = points.windows(2).map(|pair| (pair[1].1 - pair[0].1) * ramp(x, pair[0].0, pair[1].0));
    points[0].1 + rises.sum::<f64>()
}
