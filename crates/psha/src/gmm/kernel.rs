//! The vectorised loop over distances that the built-in models share.
//!
//! A model works out whatever does not depend on distance once, in double precision, and hands the rest to
//! [`Outputs::fill`] as a branch-free formula in single precision. That holds ln median to about 10⁻⁵.

use vmath::single::{exp, ln};

use super::{Distances, Input, Needs};
use crate::error::Error;

/// The widest vector, in single-precision numbers.
const LANES: usize = 16;

/// Places that go through each stage of a formula together.
const BLOCK: usize = 8 * LANES;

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
        self.fill_blocks(
            distances,
            #[inline(always)]
            move |count, places, results| places.map(count, &formula, results),
        );
    }

    /// Like [`fill`](Self::fill), for a formula whose logarithms and exponentials feed one another. One loop would wait
    /// on each in turn; in two shorter ones, the processor overlaps the work of many places.
    pub(super) fn fill_in_stages<const N: usize, const K: usize>(
        self,
        distances: [&[f64]; N],
        on_rock: impl Fn([f32; N]) -> [f32; K],
        on_soil: impl Fn([f32; K]) -> (f32, f32),
    ) {
        let rock = &mut Block::new();
        self.fill_blocks(
            distances,
            #[inline(always)]
            move |count, places, results| {
                places.map(count, &on_rock, rock);
                rock.map(count, &on_soil, results);
            },
        );
    }

    fn fill_blocks<const N: usize>(
        self,
        distances: [&[f64]; N],
        mut stages: impl FnMut(usize, &Block<N>, &mut Block<2>),
    ) {
        vmath::dispatch(
            #[inline(always)]
            move || {
                // A loop that touched double precision would be vectorised at half the lanes.
                let (mut places, mut results) = (Block::new(), Block::new());
                let outputs = self.ln_median.chunks_mut(BLOCK).zip(self.sigma.chunks_mut(BLOCK));
                for (index, (ln_median, sigma)) in outputs.enumerate() {
                    for (column, values) in places.0.iter_mut().zip(distances) {
                        convert(
                            &values[index * BLOCK..][..sigma.len()],
                            column,
                            #[inline(always)]
                            |wide| (wide as f32).clamp(-FARTHEST_KM, FARTHEST_KM),
                        );
                    }
                    stages(sigma.len(), &places, &mut results);
                    convert(&results.0[0][..sigma.len()], ln_median, f64::from);
                    convert(&results.0[1][..sigma.len()], sigma, f64::from);
                }
            },
        );
    }
}

/// `to` is at least as long as `from`.
#[inline(always)]
fn convert<A: Copy, B>(from: &[A], to: &mut [B], change: impl Fn(A) -> B) {
    for (to, &from) in to.iter_mut().zip(from) {
        *to = change(from);
    }
}

/// `N` numbers for each of several places.
#[repr(align(64))]
struct Block<const N: usize>([[f32; BLOCK]; N]);

impl<const N: usize> Block<N> {
    #[inline(always)]
    fn new() -> Self {
        Self([[0.0; BLOCK]; N])
    }

    /// Applies a stage of a formula to the first `count` places, and to as many more as fill the last vector.
    #[inline(always)]
    fn map<const K: usize, R: Into<[f32; K]>>(
        &self,
        count: usize,
        stage: &impl Fn([f32; N]) -> R,
        next: &mut Block<K>,
    ) {
        for i in 0..LANES * count.div_ceil(LANES).min(BLOCK / LANES) {
            let mut place = [0.0; N];
            for (value, column) in place.iter_mut().zip(&self.0) {
                *value = column[i];
            }
            for (column, value) in next.0.iter_mut().zip(&stage(place).into()) {
                column[i] = *value;
            }
        }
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
