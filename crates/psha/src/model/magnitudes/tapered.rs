//! The tapered Gutenberg-Richter law. It has the plain law's bins, and no branch can change it.

use super::{LARGEST, Magnitudes};
use crate::check;
use crate::error::Error;

/// OpenQuake tapers a law against the same law with this corner, from the moment of the second magnitude.
const REFERENCE_CORNER: f64 = 9.05;
const THRESHOLD: f64 = 4.0;

impl Magnitudes {
    /// [`binned_gutenberg_richter`](Self::binned_gutenberg_richter), tapered about a `corner` magnitude.
    ///
    /// In the tapered Pareto law, the rate above a moment M₀ falls as M₀^(−2b/3) exp(−M₀ / corner's M₀). As in OpenQuake,
    /// each bin is scaled by its rate under that law, over its rate with a corner of 9.05.
    pub fn tapered_gutenberg_richter(
        a: f64,
        b: f64,
        [min, corner, max]: [f64; 3],
        bin_width: f64,
    ) -> Result<Self, Error> {
        let plain = Self::binned_gutenberg_richter(a, b, min, max, bin_width)?;
        check::within("the corner magnitude", corner, min..=LARGEST)?;
        let ln_share = |middle: f64, corner: f64| {
            let over_corner = |magnitude: f64| 10f64.powf(1.5 * (magnitude - corner));
            let [low, high] = [middle - 0.5 * bin_width, middle + 0.5 * bin_width].map(over_corner);
            let ln_fall = -b * bin_width * std::f64::consts::LN_10 - (high - low);
            over_corner(THRESHOLD) - low + (-ln_fall.exp_m1()).ln()
        };
        let factor = |middle: f64| (ln_share(middle, corner) - ln_share(middle, REFERENCE_CORNER)).exp();
        Self::arbitrary(plain.bins().map(|(middle, rate)| (middle, rate * factor(middle))))
    }
}
