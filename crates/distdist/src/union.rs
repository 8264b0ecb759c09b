//! Several shapes as one.

use std::sync::Arc;

use rand_core::Rng;

use crate::distance::distance_from;
use crate::parts::{Mixture, Weights};
use crate::{Coordinates, Distribution, Error, Metric, Norm, Shape, overlap};

/// Several shapes as one: a part is chosen by its weight, and then a point in it.
///
/// So where parts overlap, the overlap counts once for each. That is right for sources that add their earthquakes,
/// and wrong if the parts were meant to tile one zone. [`overlap`](Self::overlap) looks for it.
///
/// ```
/// use std::sync::Arc;
/// use distdist::{Disk, Distribution, Shape, Union};
///
/// let parts: [Arc<dyn Shape>; 2] = [Arc::new(Disk::new([0.0, 0.0], 1.0)?), Arc::new(Disk::new([9.0, 0.0], 2.0)?)];
/// let union = Union::new(parts)?;
/// assert_eq!(union.overlap(), None);
/// assert!((union.distance_from([0.0, 0.0])?.cdf(5.0) - 0.2).abs() < 1e-15);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Union {
    parts: Vec<Arc<dyn Shape>>,
    weights: Vec<f64>,
    choice: Weights,
}

impl Union {
    /// Weighs the parts by their length, area or volume, which spreads the point uniformly over them all.
    ///
    /// # Errors
    /// As [`weighted`](Self::weighted), or if the parts' dimensions differ.
    pub fn new(parts: impl IntoIterator<Item = Arc<dyn Shape>>) -> Result<Self, Error> {
        let parts: Vec<_> = parts.into_iter().collect();
        if let Some(part) = parts.iter().position(|part| part.dimension() != parts[0].dimension()) {
            return Err(Error::MixedDimensions {
                part,
                dimension: parts[part].dimension(),
                first: parts[0].dimension(),
            });
        }
        let measures: Vec<f64> = parts.iter().map(|part| part.measure()).collect();
        Self::weighted(parts, measures)
    }

    /// Gives each part a probability in proportion to its weight. The parts may have different dimensions.
    ///
    /// # Errors
    /// If there is not one weight for each part, a weight is negative or none is positive, or the parts do not measure
    /// distance alike: all Cartesian, all along the Earth's surface, or all straight through the Earth; and Rjb for all
    /// or for none.
    pub fn weighted(
        parts: impl IntoIterator<Item = Arc<dyn Shape>>,
        weights: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Error> {
        let (parts, mut weights): (Vec<_>, Vec<_>) = (parts.into_iter().collect(), weights.into_iter().collect());
        let first = kind_of_distance(parts.first().ok_or_else(|| Error::invalid("the union has no parts"))?.as_ref());
        let kinds = parts.iter().map(|part| kind_of_distance(part.as_ref()));
        if let Some((i, other)) = kinds.enumerate().find(|(_, kind)| *kind != first) {
            return Err(Error::invalid(format!("part 0 of the union is {first}, but part {i} is {other}")));
        }
        if weights.len() != parts.len() {
            return Err(Error::invalid(format!("the union has {} parts but {} weights", parts.len(), weights.len())));
        }
        if let Some(i) = weights.iter().position(|weight| !(0.0..f64::INFINITY).contains(weight)) {
            return Err(Error::value(format!("the weight of part {i}"), weights[i], "finite and not negative"));
        }
        let largest = weights.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 {
            return Err(Error::invalid("the union's weights are all zero"));
        }
        weights.iter_mut().for_each(|weight| *weight /= largest);
        Ok(Self { parts, choice: weights.iter().copied().collect(), weights })
    }

    /// Two parts that share some length, area or volume, if a quick search finds any. Parts that only touch do not count.
    ///
    /// `Some` is proof. `None` is proof only among balls, or horizontal disks: other shapes are tested at their
    /// vertices and at random points, which can miss a sliver. Past 2,000 parts, only those close in the list are compared.
    pub fn overlap(&self) -> Option<[usize; 2]> {
        overlap::find(&self.parts)
    }

    fn live_parts(&self) -> impl Iterator<Item = (f64, &dyn Shape)> {
        self.weights.iter().zip(&self.parts).filter(|(weight, _)| **weight > 0.0).map(|(w, part)| (*w, part.as_ref()))
    }
}

fn kind_of_distance(shape: &dyn Shape) -> &'static str {
    let by_rjb = shape.metric() == Some(Metric::Rjb);
    match (shape.coordinates(), shape.level()) {
        (Coordinates::Cartesian, _) if by_rjb => "Cartesian with distance as Rjb",
        (Coordinates::Geographic, _) if by_rjb => "geographic with distance as Rjb",
        (Coordinates::Cartesian, _) => "Cartesian",
        (Coordinates::Geographic, Some(_)) => "geographic with distance along the surface",
        (Coordinates::Geographic, None) => "geographic with distance straight through the Earth",
    }
}

distance_from!(Union);

impl Shape for Union {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        let parts = self.live_parts().map(|(weight, part)| Ok((weight, part.distribution(site, norm)?)));
        let mut parts = parts.collect::<Result<Vec<_>, Error>>()?;
        Ok(if parts.len() == 1 { parts.remove(0).1 } else { Box::new(Mixture::new(parts)) })
    }

    /// The highest among the parts.
    fn dimension(&self) -> usize {
        self.parts.iter().map(|part| part.dimension()).max().unwrap_or(0)
    }

    /// The sum over the parts of the highest dimension.
    fn measure(&self) -> f64 {
        let dimension = self.dimension();
        self.parts.iter().filter(|part| part.dimension() == dimension).map(|part| part.measure()).sum()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.parts[self.choice.pick(rng)].sample(rng)
    }

    fn coordinates(&self) -> Coordinates {
        self.parts[0].coordinates()
    }

    fn level(&self) -> Option<f64> {
        let level = self.parts[0].level()?;
        self.parts[1..].iter().all(|part| part.level() == Some(level)).then_some(level)
    }

    fn metric(&self) -> Option<Metric> {
        self.parts.iter().find_map(|part| part.metric())
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        self.parts.iter().flat_map(|part| part.outline()).collect()
    }

    fn distance_at_least(&self, site: [f64; 3]) -> f64 {
        self.live_parts().map(|(_, part)| part.distance_at_least(site)).fold(f64::INFINITY, f64::min)
    }

    fn surely_contains(&self, point: [f64; 3]) -> bool {
        let dimension = self.dimension();
        self.parts.iter().any(|part| part.dimension() == dimension && part.surely_contains(point))
    }
}
