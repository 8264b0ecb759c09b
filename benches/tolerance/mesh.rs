//! One rupture's exceedance, averaged over its places on an adaptive mesh of triangles.
//!
//! Within a triangle, epsilon and Rrup are taken to be linear, and the triangle is clipped where the first passes the
//! truncation and the second the maximum distance. Its corners lie on the zone's boundary, so no sliver is missed.
//! The error falls as the square of the size, and Richardson's extrapolation removes most of it.

use std::cell::Cell;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

use psha::gmm::{Distances, GroundMotionModel, Measure, Rupture, SiteConditions};

use crate::sphere::Vector;

/// Where a rupture may lie: its epicentres on the Earth, or its starts on a fault.
pub(crate) trait Places {
    fn middle(&self, a: Vector, b: Vector) -> Vector;
    fn distance_km(&self, a: Vector, b: Vector) -> f64;
    fn area_km2(&self, triangle: [Vector; 3]) -> f64;
    /// The rupture at a place, and Rrup, Rjb, Rx, Ry0, Rhypo and Repi from a site.
    fn rupture(&self, at: Vector, site: Vector) -> (Rupture, [f64; 6]);
}

/// A rupture, a model and a site.
pub(crate) struct Kernel<'a> {
    pub(crate) places: &'a dyn Places,
    pub(crate) model: &'a dyn GroundMotionModel,
    pub(crate) measure: Measure,
    pub(crate) site: Vector,
    pub(crate) conditions: &'a SiteConditions,
    pub(crate) maximum_distance_km: f64,
    pub(crate) truncation: f64,
    /// Counts the epicentres at which ground motion is predicted.
    pub(crate) work: &'a Cell<u64>,
}

#[derive(Clone, Copy)]
struct Vertex {
    at: Vector,
    rjb_km: f64,
    /// Rrup less the maximum distance.
    excess_km: f64,
    ln_median: f64,
    sigma: f64,
}

/// A point of a triangle: its two coordinates there, its epsilon and its excess over the maximum distance.
type Point = [f64; 4];

/// The children's corners, among a triangle's own and then the middles of its sides.
const CHILDREN: [[usize; 3]; 4] = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]];
const WIDEST_EPSILON: f64 = 9.0;

impl Kernel<'_> {
    /// The probability that the rupture exceeds each level, from one epicentre.
    pub(crate) fn at_point(&self, epicentre: Vector, ln_levels: &[f64]) -> Vec<f64> {
        let Vertex { excess_km, ln_median, sigma, .. } = self.vertices(&[epicentre])[0];
        let exceedance = |level: &f64| self.exceedance((level - ln_median) / sigma);
        ln_levels.iter().map(|level| if excess_km < 0.0 { exceedance(level) } else { 0.0 }).collect()
    }

    /// The same, as a mean over triangles of epicentres. Each is divided until its errors are below `allowed`, for the
    /// levels at which that is a number.
    pub(crate) fn over_zone(&self, zone: &[[Vector; 3]], ln_levels: &[f64], allowed: &[f64]) -> Vec<f64> {
        let whole: f64 = zone.iter().map(|&triangle| self.places.area_km2(triangle)).sum();
        let wanted = (0..allowed.len()).filter(|&i| !allowed[i].is_nan()).fold(0_u64, |mask, i| mask | 1 << i);
        let corners = self.vertices(zone.as_flattened());
        let mut open: Vec<_> = corners.as_chunks::<3>().0.iter().map(|&corners| (corners, wanted)).collect();
        let mut sums = vec![0.0; ln_levels.len()];
        while !open.is_empty() {
            let batch = open.split_off(open.len().saturating_sub(64));
            let middle = |a: &Vertex, b: &Vertex| self.places.middle(a.at, b.at);
            let middles: Vec<_> =
                batch.iter().flat_map(|([a, b, c], _)| [middle(a, b), middle(b, c), middle(c, a)]).collect();
            for (&([a, b, c], mask), &[d, e, f]) in batch.iter().zip(self.vertices(&middles).as_chunks().0) {
                let six = [a, b, c, d, e, f];
                let least = |value: fn(&Vertex) -> f64| six.iter().map(value).fold(f64::INFINITY, f64::min);
                let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| self.places.distance_km(from.at, to.at));
                let size_km = sides.into_iter().fold(0.0, f64::max);
                if least(|vertex| vertex.excess_km) > size_km {
                    continue;
                }
                let mut left = mask;
                if size_km < 0.6 * (4.0 + least(|vertex| vertex.rjb_km)) {
                    let shares = CHILDREN.map(|child| self.places.area_km2(child.map(|i| six[i].at)) / whole);
                    for level in (0..ln_levels.len()).filter(|level| mask >> level & 1 == 1) {
                        let (value, error) = self.extrapolate(&six, shares, ln_levels[level]);
                        if error <= allowed[level] || size_km < 1e-4 {
                            sums[level] += value;
                            left &= !(1 << level);
                        }
                    }
                }
                open.extend(CHILDREN.iter().filter(|_| left > 0).map(|child| (child.map(|i| six[i]), left)));
            }
        }
        sums
    }

    /// A triangle's integral, and the error of its children before extrapolation.
    fn extrapolate(&self, six: &[Vertex; 6], shares: [f64; 4], ln_level: f64) -> (f64, f64) {
        let values = six.map(|vertex| [(ln_level - vertex.ln_median) / vertex.sigma, vertex.excess_km]);
        // How far from linear each is. The sum shows what the corners miss, even if the errors cancel.
        let bends = [0, 1].map(|k| {
            let bend = |i: usize| (values[3 + i][k] - 0.5 * (values[i][k] + values[(i + 1) % 3][k])).abs();
            bend(0).max(bend(1)).max(bend(2))
        });
        let (own, whole) = ([values[0], values[1], values[2]], shares.iter().sum::<f64>());
        let nearer = whole * self.mean(own.map(|[epsilon, excess]| [epsilon - bends[0], excess - bends[1]]));
        if nearer == 0.0 && values.iter().all(|&[epsilon, excess]| epsilon > self.truncation || excess > 0.0) {
            return (0.0, 0.0);
        }
        let coarse = whole * self.mean(own);
        let fine: f64 = CHILDREN.iter().zip(shares).map(|(child, w)| w * self.mean(child.map(|i| values[i]))).sum();
        (fine + (fine - coarse) / 3.0, (fine - coarse).abs().max(0.3 * (nearer - coarse)))
    }

    /// The mean exceedance over a triangle with these epsilons and excesses at its corners.
    fn mean(&self, [a, b, c]: [[f64; 2]; 3]) -> f64 {
        let t = self.truncation;
        let [least, most] = [f64::min, f64::max].map(|pick| [0, 1].map(|k| pick(pick(a[k], b[k]), c[k])));
        if least[0] >= t || least[1] >= 0.0 {
            return 0.0;
        }
        let triangle = [[0.0, 0.0, a[0], a[1]], [1.0, 0.0, b[0], b[1]], [0.0, 1.0, c[0], c[1]]];
        if most[1] < 0.0 && (most[0] < -t || least[0] > -t && most[0] < t) {
            return self.integral(&triangle);
        }
        let within = clip(&triangle, |point| point[3]);
        let uncertain = clip(&clip(&within, |point| point[2] - t), |point| -t - point[2]);
        self.integral(&clip(&within, |point| point[2] + t)) + self.integral(&uncertain)
    }

    /// Over a convex part of the triangle, by a rule of degree 2.
    fn integral(&self, polygon: &[Point]) -> f64 {
        let part = |pair: &[Point]| {
            let (a, b, c) = (polygon[0], pair[0], pair[1]);
            let share = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs();
            let sum = a[2] + b[2] + c[2];
            share / 3.0 * [a, b, c].map(|point| self.exceedance(sum / 6.0 + 0.5 * point[2])).iter().sum::<f64>()
        };
        polygon.windows(2).skip(1).map(part).sum()
    }

    fn exceedance(&self, epsilon: f64) -> f64 {
        match self.truncation {
            t if epsilon >= t => 0.0,
            t if epsilon <= -t => 1.0,
            t => (tail(epsilon) - tail(t)) / (1.0 - 2.0 * tail(t)),
        }
    }

    fn vertices(&self, epicentres: &[Vector]) -> Vec<Vertex> {
        self.work.set(self.work.get() + epicentres.len() as u64);
        let (ruptures, distances): (Vec<_>, Vec<_>) =
            epicentres.iter().map(|&at| self.places.rupture(at, self.site)).unzip();
        let [rrup, rjb, rx, ry0, rhypo, repi] =
            std::array::from_fn(|kind| distances.iter().map(|all| all[kind]).collect::<Vec<_>>());
        let (mut ln_median, mut sigma) = (vec![0.0; rrup.len()], vec![0.0; rrup.len()]);
        let distances = Distances::new(&rrup, &rjb, &rx, &ry0, &rhypo, &repi);
        self.model
            .predict_each(self.measure, &ruptures, self.conditions, &distances, &mut ln_median, &mut sigma)
            .expect("the job is valid");
        let vertex = |(i, &at): (usize, &Vector)| Vertex {
            at,
            rjb_km: rjb[i],
            excess_km: rrup[i] - self.maximum_distance_km,
            ln_median: ln_median[i],
            sigma: sigma[i],
        };
        epicentres.iter().enumerate().map(vertex).collect()
    }
}

/// The part of a convex polygon where a linear function is negative.
fn clip(polygon: &[Point], function: impl Fn(&Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::with_capacity(8);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (here, there) = (function(from), function(to));
        kept.extend((here < 0.0).then_some(*from));
        if (here < 0.0) != (there < 0.0) {
            kept.push(std::array::from_fn(|k| from[k] + (to[k] - from[k]) * here / (here - there)));
        }
    }
    kept
}

/// The normal distribution's upper tail, to 10⁻⁸ of itself, by Taylor's series about tabulated points.
fn tail(epsilon: f64) -> f64 {
    const STEPS: f64 = 256.0;
    static TABLE: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
        let points = (0..=(2.0 * WIDEST_EPSILON * STEPS) as u32).map(|i| f64::from(i) / STEPS - WIDEST_EPSILON);
        points.map(|z| [0.5 * libm::erfc(z * FRAC_1_SQRT_2), (-0.5 * z * z).exp() / TAU.sqrt()]).collect()
    });
    let epsilon = epsilon.clamp(-WIDEST_EPSILON, WIDEST_EPSILON);
    let index = ((epsilon + WIDEST_EPSILON) * STEPS + 0.5) as usize;
    let (z, [tail, density]) = (index as f64 / STEPS - WIDEST_EPSILON, TABLE[index]);
    let h = epsilon - z;
    tail - density * h * (1.0 - h * (0.5 * z - h * (z * z - 1.0) / 6.0))
}
