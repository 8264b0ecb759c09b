//! Gutenberg-Richter laws that bend at large magnitudes. They have the plain law's bins, and no branch can change them.

use super::{HIGHEST_RATE, LARGEST, Law, Magnitudes, SMALLEST};
use crate::check::{self, show};
use crate::error::Error;

/// The USGS's national maps taper a law against the same law with this corner, from the moment of the second magnitude.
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
        Self::arbitrary(plain.bins.iter().map(|&(middle, rate)| (middle, rate * factor(middle))))
    }

    /// Two Gutenberg-Richter laws in bins, from `min` to `hinge` and from there to `max`. Each is given by its b-value
    /// and its events a year.
    pub fn two_slopes([min, hinge, max]: [f64; 3], laws: [(f64, f64); 2], bin_width: f64) -> Result<Self, Error> {
        check::within("the magnitude at which the slope changes", hinge, SMALLEST..=LARGEST)?;
        check::require(min < hinge && hinge < max, || {
            format!("the slope changes at {}, not between Mmin {} and Mmax {}", show(hinge), show(min), show(max))
        })?;
        let law = |(b, rate): (f64, f64), min, max| {
            let unit = Law { a: 0.0, b, min, max, bin_width: None }.checked()?;
            let rate = check::positive("the annual rate", rate, HIGHEST_RATE)?;
            Ok::<_, Error>(Law { a: (rate / unit.rate_between(min, max)).log10(), ..unit })
        };
        let (below, above) = (law(laws[0], min, hinge)?, law(laws[1], hinge, max)?);
        let (first, count) = Law { max, bin_width: Some(bin_width), ..below }.checked()?.layout(bin_width)?;
        Self::arbitrary((0..count).map(|i| first + i as f64 * bin_width).map(|middle| {
            let [low, high] = [middle - 0.5 * bin_width, middle + 0.5 * bin_width];
            (middle, below.rate_between(low, hinge.clamp(low, high)) + above.rate_between(hinge.clamp(low, high), high))
        }))
    }
}
