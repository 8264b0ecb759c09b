//! The trait that every distribution of distance implements.

use std::fmt::Debug;

use crate::{expectation, quantile};

/// The distribution of the distance `D` from a site to a random point of a shape.
///
/// Implement [`min`](Self::min), [`max`](Self::max), [`cdf`](Self::cdf) and [`pdf`](Self::pdf) to get the rest.
///
/// No method panics. Any distance may be asked for, negative and infinite ones too. Only a question that has no answer
/// gets NaN: a distance that is NaN, a probability outside [0, 1], or an output slot with no input beside it.
pub trait Distribution: Debug + Send + Sync {
    /// The distance to the shape's nearest point.
    fn min(&self) -> f64;

    /// The distance to the shape's farthest point.
    fn max(&self) -> f64;

    /// P(D ≤ `distance`).
    fn cdf(&self, distance: f64) -> f64;

    /// The density at `distance`. Where it jumps, this is one of its two limits.
    ///
    /// It is +∞ where the CDF is vertical: at the foot of the perpendicular to a segment, or at a single point's distance.
    fn pdf(&self, distance: f64) -> f64;

    /// P(D > `distance`). The built-in shapes keep digits here that `1 - cdf` would lose.
    fn sf(&self, distance: f64) -> f64 {
        1.0 - self.cdf(distance)
    }

    /// The distances at which the density is not smooth, in any order. Repeats and the support's ends may be included.
    ///
    /// Quadrature is split here. Leaving some out costs time, not accuracy.
    fn kinks(&self) -> Vec<f64> {
        Vec::new()
    }

    /// Writes the CDF at each of `distances`, which may come in any order, to `values`. This is the fast path.
    ///
    /// The slices should be equally long: surplus distances are ignored, and surplus values become NaN.
    fn cdf_into(&self, distances: &[f64], values: &mut [f64]) {
        map_into(distances, values, |distance| self.cdf(distance));
    }

    /// As [`cdf_into`](Self::cdf_into), for [`sf`](Self::sf).
    fn sf_into(&self, distances: &[f64], values: &mut [f64]) {
        map_into(distances, values, |distance| self.sf(distance));
    }

    /// As [`cdf_into`](Self::cdf_into), for [`pdf`](Self::pdf).
    fn pdf_into(&self, distances: &[f64], values: &mut [f64]) {
        map_into(distances, values, |distance| self.pdf(distance));
    }

    /// Writes P(`edges[i]` < D ≤ `edges[i + 1]`) to `probabilities[i]`: the exact histogram of distance.
    ///
    /// An edge at zero counts D = 0 in the bin above it. There should be one more edge than bins. A bin that lacks an
    /// edge, or whose edges descend, gets NaN.
    fn bins_into(&self, edges: &[f64], probabilities: &mut [f64]) {
        let tails = Tails::at(self, edges);
        let tail = |i: usize| if edges[i] <= 0.0 { Tails::BELOW_SUPPORT } else { tails[i] };
        for (i, probability) in probabilities.iter_mut().enumerate() {
            let valid = i + 1 < edges.len() && edges[i] <= edges[i + 1];
            *probability = if valid { tail(i).mass_up_to(tail(i + 1)) } else { f64::NAN };
        }
    }

    /// The quantile: the least distance of the support at which the CDF reaches `probability`.
    fn inverse_cdf(&self, probability: f64) -> f64 {
        quantile::solve(self, probability)
    }

    /// The mean distance.
    fn mean(&self) -> f64 {
        // Measuring from the nearest point keeps the digits of a small, far shape.
        let min = self.min();
        min + self.expect_dyn(&mut |distance| distance - min)
    }

    /// The variance of the distance.
    fn variance(&self) -> f64 {
        let mean = self.mean();
        self.expect_dyn(&mut |distance| (distance - mean).powi(2))
    }

    /// E\[`function`(D)\], by adaptive quadrature split at the [`kinks`](Self::kinks), to about 1e-11 of E|`function`(D)|.
    ///
    /// On a bare `&dyn Distribution`, call [`expect_dyn`](Self::expect_dyn).
    fn expect(&self, mut function: impl FnMut(f64) -> f64) -> f64
    where
        Self: Sized,
    {
        self.expect_dyn(&mut function)
    }

    /// [`expect`](Self::expect) for trait objects, and the one of the two to override.
    fn expect_dyn(&self, function: &mut dyn FnMut(f64) -> f64) -> f64 {
        expectation::integrate(self, function)
    }
}

/// Cuts a batch call's slices to one length, and marks the values that have no distance.
pub(crate) fn paired<'a, 'b>(distances: &'a [f64], values: &'b mut [f64]) -> (&'a [f64], &'b mut [f64]) {
    let count = distances.len().min(values.len());
    let (values, surplus) = values.split_at_mut(count);
    surplus.fill(f64::NAN);
    (&distances[..count], values)
}

/// A batch call made of single ones.
pub(crate) fn map_into(distances: &[f64], values: &mut [f64], function: impl Fn(f64) -> f64) {
    let (distances, values) = paired(distances, values);
    for (value, &distance) in values.iter_mut().zip(distances) {
        *value = function(distance);
    }
}

/// A batch call of any distribution. One indirect call a batch costs nothing, and what makes it is compiled only once.
pub(crate) type Batch<'a> = &'a dyn Fn(&[f64], &mut [f64]);

/// Beyond this CDF, the survival function has several more digits than its complement.
pub(crate) const UPPER_TAIL: f64 = 0.999;

/// The probabilities on both sides of one distance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tails {
    cdf: f64,
    sf: f64,
}

impl Tails {
    pub(crate) const BELOW_SUPPORT: Self = Self { cdf: 0.0, sf: 1.0 };

    pub(crate) fn at<D: Distribution + ?Sized>(distribution: &D, distances: &[f64]) -> Vec<Self> {
        Self::of(&|at, cdf| distribution.cdf_into(at, cdf), &|at, sf| distribution.sf_into(at, sf), distances)
    }

    #[inline(never)]
    fn of(cdf_into: Batch<'_>, sf_into: Batch<'_>, distances: &[f64]) -> Vec<Self> {
        let mut cdf = vec![0.0; distances.len()];
        cdf_into(distances, &mut cdf);
        let far: Vec<f64> = distances.iter().zip(&cdf).filter(|(_, cdf)| **cdf > UPPER_TAIL).map(|(d, _)| *d).collect();
        let mut far_sf = vec![0.0; far.len()];
        sf_into(&far, &mut far_sf);
        let mut far_sf = far_sf.into_iter();
        let tails = |cdf| Self { cdf, sf: if cdf > UPPER_TAIL { far_sf.next() } else { None }.unwrap_or(1.0 - cdf) };
        cdf.into_iter().map(tails).collect()
    }

    /// The probability between this distance and a greater one.
    pub(crate) fn mass_up_to(self, upper: Self) -> f64 {
        if self.cdf > UPPER_TAIL { self.sf - upper.sf } else { upper.cdf - self.cdf }.max(0.0)
    }
}
