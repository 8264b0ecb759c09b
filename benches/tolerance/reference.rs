//! A source's annual rates at a site, by a method that shares only the ground-motion models with the engine.

use std::cell::Cell;
use std::f64::consts::LN_10;

use psha::gmm::Measure;

use crate::fault::Floater;
use crate::jobs::{Case, Depth, Law, Seismicity};
use crate::mesh::{Kernel, Places};
use crate::rupture::Rectangle;
use crate::sphere::from_degrees;

/// The error allowed to each triangle, as a share of the rate.
pub(crate) const USUAL: f64 = 3e-6;
/// The tolerance applies to the annual rate plus this.
pub(crate) const FLOOR: f64 = 5e-7;

/// Integrates at the levels whose allowed error is a number.
type Integrand<'a> = dyn Fn(f64, &[f64]) -> Vec<f64> + 'a;

/// Annual rates by source, at every level of every measure.
pub(crate) type BySource = Vec<Vec<f64>>;

/// The rates at a site. `work` counts the predictions of ground motion.
pub(crate) fn rates(case: &Case, site: usize, share: f64, work: &Cell<u64>) -> BySource {
    let of_measure = |source, measure| {
        let integral = Integral { case, source, site, measure, work };
        let rough = integral.over_magnitudes(&vec![f64::INFINITY; case.levels.len()]);
        integral.over_magnitudes(&rough.iter().map(|rate| share * (rate.max(0.0) + FLOOR)).collect::<Vec<_>>())
    };
    let of_source = |source| case.measures.iter().flat_map(|&measure| of_measure(source, measure)).collect();
    case.sources.iter().map(of_source).collect()
}

/// The rates at the case's first sites: at least one, and more until they have taken this many predictions.
pub(crate) fn first_sites(case: &Case, most_sites: usize, most_work: u64) -> Vec<BySource> {
    let work = Cell::new(0);
    (0..most_sites).map_while(|site| (work.get() < most_work).then(|| rates(case, site, USUAL, &work))).collect()
}

struct Integral<'a> {
    case: &'a Case,
    source: &'a Seismicity,
    site: usize,
    measure: Measure,
    work: &'a Cell<u64>,
}

impl Integral<'_> {
    fn over_magnitudes(&self, allowed: &[f64]) -> Vec<f64> {
        let Law { a, b, min, ref maxima, bin_width } = self.source.law;
        // Each branch of the logic tree ends the same law at its own greatest magnitude.
        let weight = |magnitude: f64| maxima.iter().filter(|max| magnitude < max.0).map(|max| max.1).sum::<f64>();
        let above = |magnitude: f64| 10_f64.powf(a - b * magnitude);
        let greatest = maxima[maxima.len() - 1].0;
        if let Some(width) = bin_width {
            let middles = (0..).map(|i| min + (f64::from(i) + 0.5) * width).take_while(|&middle| middle < greatest);
            let bins = middles
                .map(|m| ((m * 1e9).round() / 1e9, weight(m) * (above(m - 0.5 * width) - above(m + 0.5 * width))));
            return sum(bins, allowed, &|magnitude, allowed| self.over_depths(magnitude, allowed));
        }
        let integrand = |magnitude: f64, allowed: &[f64]| {
            let density = weight(magnitude) * b * LN_10 * above(magnitude);
            sum([(magnitude, density)], allowed, &|magnitude, allowed| self.over_depths(magnitude, allowed))
        };
        let edges: Vec<f64> = std::iter::once(min).chain(maxima.iter().map(|max| max.0)).collect();
        total(edges.windows(2).map(|ends| simpson([ends[0], ends[1]], 0.3, allowed, &integrand)))
    }

    fn over_depths(&self, magnitude: f64, allowed: &[f64]) -> Vec<f64> {
        let at_depth = |depth_km: f64, allowed: &[f64]| self.over_places(magnitude, depth_km, allowed);
        match self.source.depth {
            Depth::Listed(ref depths) => sum(depths.iter().copied(), allowed, &at_depth),
            Depth::Range([top, bottom]) => simpson([top, bottom], 15.0, allowed, &|depth_km, allowed| {
                sum([(depth_km, 1.0 / (bottom - top))], allowed, &at_depth)
            }),
        }
    }

    fn over_places(&self, magnitude: f64, depth_km: f64, allowed: &[f64]) -> Vec<f64> {
        let Self { case, source, .. } = self;
        let ln_levels: Vec<f64> = case.levels.iter().map(|level| level.ln()).collect();
        let pairs = source.ruptures.planes().iter().flat_map(|plane| case.models.iter().map(move |m| (plane, m)));
        total(pairs.map(|(&(plane, plane_weight), (model, model_weight))| {
            let rectangle = Rectangle::new(&source.ruptures, plane, magnitude, depth_km);
            let floater = (!source.trace.is_empty()).then(|| Floater::new(&source.trace, &source.ruptures, magnitude));
            let kernel = Kernel {
                places: floater.as_ref().map_or(&rectangle as &dyn Places, |floater| floater),
                model: model.as_ref(),
                measure: self.measure,
                site: from_degrees(case.sites[self.site].position()),
                conditions: case.sites[self.site].conditions(),
                maximum_distance_km: case.maximum_distance.at(magnitude),
                truncation: case.truncation.unwrap_or(99.0),
                work: self.work,
            };
            sum(
                [(0.0, plane_weight * model_weight)],
                allowed,
                &|_, allowed| match (&floater, &source.triangles()[..]) {
                    (Some(floater), _) => over_fault(&kernel, floater, &ln_levels, allowed),
                    (None, []) => kernel.at_point(source.centre, &ln_levels),
                    (None, triangles) => kernel.over_zone(triangles, &ln_levels, allowed),
                },
            )
        }))
    }
}

/// The mean exceedance over a rupture's starts on a fault.
fn over_fault(kernel: &Kernel<'_>, floater: &Floater, ln_levels: &[f64], allowed: &[f64]) -> Vec<f64> {
    let [along, down] = floater.room_km;
    if along.min(down) > 1e-9 {
        return kernel.over_zone(&floater.triangles(), ln_levels, allowed);
    }
    let at = |share: f64, _: &[f64]| kernel.at_point([share * along, share * down, 0.0], ln_levels);
    simpson([0.0, 1.0], (0.5 / (along + down + 1e-9)).min(1.0), allowed, &at)
}

fn total(terms: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    terms.reduce(|sum, term| sum.iter().zip(term).map(|(a, b)| a + b).collect()).unwrap_or_default()
}

/// A weighted sum, of which each term may have the allowed error.
fn sum(nodes: impl IntoIterator<Item = (f64, f64)>, allowed: &[f64], integrand: &Integrand<'_>) -> Vec<f64> {
    total(nodes.into_iter().map(|(x, weight)| {
        let allowed: Vec<f64> = allowed.iter().map(|error| error / weight).collect();
        integrand(x, &allowed).iter().map(|value| weight * value).collect()
    }))
}

/// Adaptive Simpson's rule, starting from panels no longer than `longest`.
fn simpson([from, to]: [f64; 2], longest: f64, allowed: &[f64], integrand: &Integrand<'_>) -> Vec<f64> {
    let panels = ((to - from) / longest).ceil();
    let length = (to - from) / panels;
    // Just inside the ends, where the integrand may jump.
    let at = |x: f64, allowed: &[f64]| {
        let allowed: Vec<f64> = allowed.iter().map(|error| error / (0.25 * length)).collect();
        integrand(x.clamp(from + 1e-9, to - 1e-9), &allowed)
    };
    let start = |i: u32| {
        let left = from + f64::from(i) * length;
        (left, length, [0.0, 0.5, 1.0].map(|share| at(left + share * length, allowed)), allowed.to_vec())
    };
    let mut open: Vec<_> = (0..panels as u32).map(start).collect();
    let mut sums = vec![0.0; allowed.len()];
    while let Some((left, length, [a, c, e], mut allowed)) = open.pop() {
        let [b, d] = [0.25, 0.75].map(|share| at(left + share * length, &allowed));
        for (i, allowed) in allowed.iter_mut().enumerate() {
            // The fourth difference can vanish at a corner, and then the third does not.
            let fourth = a[i] - 4.0 * b[i] + 6.0 * c[i] - 4.0 * d[i] + e[i];
            let third = a[i] - 2.0 * b[i] + 2.0 * d[i] - e[i];
            let error = length / 12.0 * fourth.abs().max(0.05 * third.abs());
            if error <= 10.0 * *allowed || (length < 1e-8 && !allowed.is_nan()) {
                sums[i] += length / 90.0 * (7.0 * (a[i] + e[i]) + 32.0 * (b[i] + d[i]) + 12.0 * c[i]);
                *allowed = f64::NAN;
            }
        }
        if allowed.iter().any(|error| !error.is_nan()) {
            open.push((left, 0.5 * length, [a, b, c.clone()], allowed.clone()));
            open.push((left + 0.5 * length, 0.5 * length, [c, d, e], allowed));
        }
    }
    sums
}
