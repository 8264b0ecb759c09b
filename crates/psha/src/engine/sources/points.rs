//! Point sources. Neighbours with the same ruptures are summed together, which fills the vectors of ground motion.

use std::collections::HashMap;
use std::sync::Arc;

use super::geometry::{Cell, Geometry, Oriented, Scope, View};
use crate::engine::ruptures::nodes::{CAPACITY, Nodes, Origin};
use crate::error::Error;
use crate::model::Source;
use crate::numeric::sphere::{Axes, Cap, Sighting};

/// Point sources in one square of this size are evaluated, or passed over, together.
const SQUARE_DEG: f64 = 0.5;

type Epicentre<'a> = (&'a Arc<Source>, [f64; 2]);

/// Sorts point sources into sets that differ only a little in place, and otherwise only in their rates.
pub(super) fn gather(points: Vec<Epicentre<'_>>) -> Vec<Vec<Epicentre<'_>>> {
    let mut sets: Vec<Vec<Epicentre<'_>>> = Vec::new();
    let mut squares: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    for point @ (source, position) in points {
        let square = squares.entry(position.map(|degrees| (degrees / SQUARE_DEG).floor() as i64)).or_default();
        let alike = |other: &Source| {
            other.ruptures() == source.ruptures()
                && other.depths() == source.depths()
                && other.magnitudes().is_continuous() == source.magnitudes().is_continuous()
        };
        match square.iter().rev().take(16).find(|&&set| alike(sets[set][0].0)) {
            Some(&set) => sets[set].push(point),
            None => {
                square.push(sets.len());
                sets.push(vec![point]);
            }
        }
    }
    sets
}

#[derive(Debug)]
pub(super) struct Points(Vec<(Arc<Source>, Axes)>);

impl Points {
    pub(super) fn new(points: &[Epicentre<'_>]) -> Self {
        Self(points.iter().map(|&(source, position)| (Arc::clone(source), Axes::at(position))).collect())
    }
}

impl Geometry for Points {
    fn cap(&self) -> Option<Cap> {
        Some(Cap::around(self.0.iter().map(|(_, axes)| Cap { centre: axes.up, radius: 0.0 })))
    }

    fn has_rates(&self) -> bool {
        self.0.len() > 1
    }

    fn node_count(&self, _: bool) -> usize {
        self.0.len()
    }

    fn view<'a>(&'a self, scope: Scope<'a>) -> Result<Box<dyn View + 'a>, Error> {
        let points = self.0.iter().map(|(source, axes)| (&**source, axes.sighting(scope.site.axes.up), 1.0));
        let points = points.filter(|(_, sighting, _)| sighting.distance_km <= scope.range_km[1]).collect();
        Ok(Box::new(Sightings { points, magnitude: self.has_rates().then_some(f64::NAN) }))
    }
}

struct Sightings<'a> {
    /// Those within reach, each with its weight.
    points: Vec<(&'a Source, Sighting, f64)>,
    /// The magnitude whose rates the weights are, if they are rates.
    magnitude: Option<f64>,
}

impl View for Sightings<'_> {
    fn cells(&mut self, rupture: Oriented<'_>) -> Vec<Cell> {
        let magnitude = rupture.kind.rupture.magnitude();
        if let Some(last) = self.magnitude.as_mut().filter(|last| **last != magnitude) {
            *last = magnitude;
            for (source, _, weight) in &mut self.points {
                *weight = source.magnitudes().rate_at(magnitude, source.magnitudes().is_continuous());
            }
        }
        (0..(rupture.strikes.len() * self.points.len()).div_ceil(CAPACITY)).map(Cell::exact).collect()
    }

    fn nodes(&mut self, Oriented { kind, strikes }: Oriented<'_>, cell: &Cell, nodes: &mut Nodes) {
        // A cell is a run of the pairs of strike and point.
        let (count, start) = (self.points.len(), cell.part * CAPACITY);
        for (index, &(strike, share)) in strikes.iter().enumerate() {
            let [from, to] = [start, start + CAPACITY].map(|pair| pair.saturating_sub(index * count).min(count));
            for (_, sighting, weight) in &self.points[from..to] {
                if *weight > 0.0 && sighting.distance_km <= kind.band_km[1] {
                    nodes.push_sighting(sighting, share * weight);
                }
            }
            nodes.measure(kind, strike, Origin::Sighted);
        }
        nodes.drop_beyond(kind.cutoff_km);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn every_point_and_strike_within_the_maximum_distance_counts_once_at_its_own_rate() {
        // East of the site, where a rupture that strikes north or south is as far as its epicentre.
        let at = |i: u32| [0.001 * f64::from(i), 0.0];
        let sources: Vec<_> = (0..400).map(|i| Arc::new(single_point(at(i), 7.0, f64::from(i + 1)))).collect();
        let points = Points::new(&sources.iter().zip((0..).map(at)).collect::<Vec<_>>());
        let strikes = [([1.0, 0.0], 0.25), ([-1.0, 0.0], 0.75)];
        let [rate] = integrate(&points, [0.0; 2], &long_rupture(0.2995 * DEGREE_KM)[0], &strikes, |_| [1.0]);
        assert_near(rate, 300.0 * 301.0 / 2.0, 1e-2);
    }
}
