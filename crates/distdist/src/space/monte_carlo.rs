//! A shape known only by a membership test.

use std::fmt;
use std::sync::Arc;

use glam::DVec3;
use rand_core::Rng;

use super::bounds::Bounds;
use crate::distance::distance_from;
use crate::parts::{Cell, ClosedForm, Step, Table};
use crate::position::{checked, checked_size};
use crate::shape::uniform;
use crate::{Distribution, Error, Norm, Position, Shape, seeded_rng};

const SAMPLES: std::ops::RangeInclusive<usize> = 100..=10_000_000;
/// The search gives up after `SPARE_TRIALS`, and `TRIALS_PER_HIT` more for each point that it found.
const SPARE_TRIALS: u64 = 1_000_000;
const TRIALS_PER_HIT: u64 = 1000;

/// A shape known only by a membership test and a bounding box, estimated from random points. Any norm may be used.
///
/// The CDF is the empirical one, joined by straight lines so that it has a density. Its error is within
/// [`confidence_band`](Self::confidence_band).
///
/// ```
/// use distdist::{Distribution, MonteCarlo};
///
/// let inside = |[x, y, z]: [f64; 3]| x * x + y * y + z * z <= 1.0;
/// let ball = MonteCarlo::new(inside, [-1.0; 3], [1.0; 3], 20_000, 7)?;
/// let estimate = ball.distance_from([0.0; 3])?.cdf(0.5);
/// assert!((estimate - 0.125).abs() < ball.confidence_band(0.99));
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Clone)]
pub struct MonteCarlo {
    points: Arc<[DVec3]>,
    bounds: Bounds,
    dimension: usize,
    measure: f64,
}

impl MonteCarlo {
    /// Draws points from the box between `lower` and `upper` until `contains` has accepted `samples` of them.
    ///
    /// `contains` is called only here, on this thread. A box with no thickness along an axis holds a flat shape.
    ///
    /// # Errors
    /// If the box is empty or not finite, `samples` is not from 100 to 10,000,000, or the shape fills less than about a
    /// thousandth of the box.
    pub fn new(
        mut contains: impl FnMut([f64; 3]) -> bool,
        lower: impl Position,
        upper: impl Position,
        samples: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        let (lower, upper) = (checked(lower, "the box's lower corner")?, checked(upper, "the box's upper corner")?);
        let sides = upper - lower;
        if let Some(side) = sides.to_array().into_iter().find(|&side| side < 0.0) {
            return Err(Error::value("a side of the box (upper minus lower)", side, "zero or more"));
        }
        checked_size(0.5 * sides.max_element(), "half the box's longest side")?;
        if !SAMPLES.contains(&samples) {
            return Err(Error::value("the number of samples", samples as f64, "from 100 to 10,000,000"));
        }
        let (mut rng, mut points, mut trials) = (seeded_rng(seed), Vec::with_capacity(samples), 0);
        while points.len() < samples {
            if trials >= SPARE_TRIALS + TRIALS_PER_HIT * points.len() as u64 {
                let hits = points.len();
                let advice = "give a tighter box, with no thickness if the shape is flat";
                return Err(Error::invalid(format!("only {hits} of {trials} points fell in the shape: {advice}")));
            }
            trials += 1;
            let point = lower + sides.map(|side| side * uniform(&mut rng));
            if contains(point.into()) {
                points.push(point);
            }
        }
        let extents = sides.to_array().into_iter().filter(|&side| side > 0.0);
        let measure = extents.clone().product::<f64>() * samples as f64 / trials as f64;
        Ok(Self { points: points.into(), bounds: Bounds { lower, upper }, dimension: extents.count(), measure })
    }

    /// The number of points that stand for the shape.
    pub fn samples(&self) -> usize {
        self.points.len()
    }

    /// The half-width of a band about the CDF that holds the true CDF, at all distances at once, with probability
    /// `confidence` or more. It is NaN unless that is in [0, 1].
    ///
    /// For n samples it is the Dvoretzky-Kiefer-Wolfowitz bound with Massart's constant, √(ln(2/(1 − confidence))/2n),
    /// plus 0.5/√n for the straight lines.
    pub fn confidence_band(&self, confidence: f64) -> f64 {
        if !(0.0..=1.0).contains(&confidence) {
            return f64::NAN;
        }
        (((0.5 * (2.0 / (1.0 - confidence)).ln()).sqrt() + 0.5) / (self.samples() as f64).sqrt()).min(1.0)
    }
}

distance_from!(MonteCarlo);

impl fmt::Debug for MonteCarlo {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("MonteCarlo");
        fields.field("samples", &self.samples()).field("bounds", &self.bounds).finish_non_exhaustive()
    }
}

impl Shape for MonteCarlo {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        let site = checked(site, "the site")?;
        let mut distances: Vec<f64> = self.points.iter().map(|point| norm.length(point - site)).collect();
        distances.sort_unstable_by(f64::total_cmp);
        // Each line spans at most 0.5/√n of probability, which bounds how far it is from the steps.
        let group = distances.len().isqrt() / 2;
        let (mut start, mut count, mut cells) = (distances[0], 0, Vec::new());
        for members in distances.chunks(group) {
            let end = members[members.len() - 1];
            count += members.len();
            if end > start {
                cells.push(Cell { ends: [start.into(), end.into()], densities: [count as f64 / (end - start); 2] });
                (start, count) = (end, 0);
            }
        }
        Ok(if cells.is_empty() { Step(start).boxed() } else { Table::new(cells).boxed() })
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    /// An estimate, from the share of trials that fell in the shape.
    fn measure(&self) -> f64 {
        self.measure
    }

    /// One of the points found by [`MonteCarlo::new`].
    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.points[(rng.next_u64() % self.points.len() as u64) as usize].into()
    }

    fn level(&self) -> Option<f64> {
        self.bounds.level()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.bounds.distance(site)
    }
}
