//! The job rearranged for integration: each distinct rupture once, and the sources that use it.

pub(crate) mod reach;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use distdist::earth::RADIUS_KM;
use distdist::{Coordinates, Shape};

use crate::engine::ruptures::kinds::{RuptureKinds, RuptureSet, Space};
use crate::engine::sources::outline::Outline;
use crate::engine::{Group, Region};
use crate::gmm::{GroundMotionModel, Measure, Needs};
use crate::model::Place;
use crate::numeric::sphere::{Axes, Cap};
use crate::{Error, Magnitudes, MaximumDistance, Scaling, Source};

/// Point sources in one cell of this size are evaluated, or passed over, together.
const CELL_DEG: f64 = 0.5;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) regions: Vec<PlannedRegion>,
    /// In the order of their rows.
    pub(crate) sources: Vec<PlannedSource>,
    /// The probability of each row's variant and model.
    pub(crate) row_weights: Vec<f64>,
}

#[derive(Debug)]
pub(crate) struct PlannedRegion {
    pub(crate) models: Vec<Arc<dyn GroundMotionModel>>,
    pub(crate) needs: Needs,
    pub(crate) kinds: RuptureKinds,
    /// Each group's first row.
    pub(crate) first_rows: Vec<usize>,
}

/// A source, or a few point sources, with the ruptures that it emits.
#[derive(Debug)]
pub(crate) struct PlannedSource {
    pub(crate) region: usize,
    pub(crate) first_row: usize,
    pub(crate) variants: usize,
    /// Variants times models.
    pub(crate) rows: usize,
    pub(crate) ruptures: Arc<RuptureSet>,
    /// Annual rates by magnitude and variant, the last fastest.
    rates: Vec<f64>,
    pub(crate) body: Body,
}

#[derive(Debug)]
pub(crate) enum Body {
    Zone(Arc<Source>, Arc<Outline>),
    Points(Vec<Epicentre>),
    Shape(Arc<Source>, Arc<dyn Shape>),
}

#[derive(Debug)]
pub(crate) struct Epicentre {
    pub(crate) source: Arc<Source>,
    pub(crate) axes: Axes,
    /// A factor on the source's rate of each magnitude.
    pub(crate) factors: Vec<f64>,
}

impl PlannedSource {
    /// Each variant's annual rate of the rupture set's magnitude with this index.
    pub(crate) fn rates(&self, magnitude: usize) -> &[f64] {
        &self.rates[magnitude * self.variants..][..self.variants]
    }

    /// A cap that holds every site within reach. Shapes have their own bound instead.
    pub(crate) fn reach(&self) -> Option<Cap> {
        let cap = match &self.body {
            Body::Zone(_, outline) => outline.cap,
            Body::Points(points) => Cap::around(points.iter().map(|point| Cap { centre: point.axes.up, radius: 0.0 })),
            Body::Shape(..) => return None,
        };
        Some(Cap { radius: cap.radius + self.ruptures.reach_km / RADIUS_KM + 1e-9, ..cap })
    }
}

/// How sources become ruptures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampling<'a> {
    pub(crate) measures: &'a [Measure],
    pub(crate) tolerance: f64,
    pub(crate) truncation: Option<f64>,
    /// Continuous magnitudes are split here.
    pub(crate) magnitude_cuts: &'a [f64],
    /// What the caller reads of ruptures, beyond what the models do.
    pub(crate) needs: Needs,
    /// Whether point sources may share a source.
    pub(crate) gather: bool,
}

/// The worst that one rupture's exceedance does as its magnitude grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Roughness {
    Smooth,
    Corners,
    Jumps,
}

impl Roughness {
    pub(crate) fn of(truncation: Option<f64>, maximum_distance: &MaximumDistance) -> Self {
        match truncation.unwrap_or(f64::INFINITY) {
            _ if !maximum_distance.cuts().is_empty() => Self::Jumps,
            ..1.5 => Self::Jumps,
            ..5.0 => Self::Corners,
            _ => Self::Smooth,
        }
    }
}

impl Plan {
    pub(crate) fn new(regions: &[Region], sampling: Sampling<'_>) -> Result<Self, Error> {
        let mut plan = Self { regions: Vec::new(), sources: Vec::new(), row_weights: Vec::new() };
        let mut outlines = HashMap::new();
        for (index, region) in regions.iter().enumerate() {
            let models: Vec<_> = region.models.iter().map(|(_, model)| Arc::clone(model)).collect();
            let needs = models.iter().fold(sampling.needs, |needs, model| needs.union(model.needs()));
            let kinks =
                models.iter().flat_map(|model| sampling.measures.iter().flat_map(|&m| model.magnitude_kinks(m)));
            let cuts = kinks.chain(region.maximum_distance.cuts()).chain(sampling.magnitude_cuts.iter().copied());
            let mut builder = Builder {
                region: (index, region),
                sampling: Sampling { magnitude_cuts: &cuts.collect::<Vec<_>>(), ..sampling },
                kinds: RuptureKinds::new(needs, region.maximum_distance.clone()),
                outlines: &mut outlines,
                plan: &mut plan,
            };
            let first_rows = region.groups.iter().map(|group| builder.add_group(group)).collect::<Result<_, _>>()?;
            let kinds = builder.kinds;
            plan.regions.push(PlannedRegion { models, needs, kinds, first_rows });
        }
        Ok(plan)
    }
}

struct Builder<'a> {
    region: (usize, &'a Region),
    sampling: Sampling<'a>,
    kinds: RuptureKinds,
    outlines: &'a mut HashMap<*const Source, Arc<Outline>>,
    plan: &'a mut Plan,
}

impl Builder<'_> {
    /// Returns the group's first row.
    fn add_group(&mut self, group: &Group) -> Result<usize, Error> {
        let first_row = self.plan.row_weights.len();
        let weights = match group {
            Group::Fixed { weight, sources } => {
                for sources in self.gather(sources) {
                    self.add_source(first_row, &sources, &[sources[0].magnitudes()])?;
                }
                vec![*weight]
            }
            Group::Varied { source, variants } => {
                let magnitudes: Vec<_> = variants.iter().map(|(_, magnitudes)| magnitudes).collect();
                self.add_source(first_row, &[source], &magnitudes)?;
                variants.iter().map(|(weight, _)| *weight).collect()
            }
        };
        let models = &self.region.1.models;
        self.plan.row_weights.extend(weights.iter().flat_map(|w| models.iter().map(move |(weight, _)| w * weight)));
        Ok(first_row)
    }

    /// Puts neighbouring point sources with the same kind of ruptures together, and every other source alone.
    fn gather<'s>(&self, sources: &'s [Arc<Source>]) -> Vec<Vec<&'s Arc<Source>>> {
        let mut sets: Vec<Vec<&Arc<Source>>> = Vec::new();
        let mut cells: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
        for source in sources {
            if let (Place::Point(position), true) = (source.place(), self.sampling.gather) {
                let cell = cells.entry(position.map(|degrees| (degrees / CELL_DEG).floor() as i64)).or_default();
                let alike = |other: &Source| other.ruptures() == source.ruptures() && other.depths() == source.depths();
                if let Some(&set) = cell.iter().rev().take(16).find(|&&set| alike(sets[set][0])) {
                    sets[set].push(source);
                    continue;
                }
                cell.push(sets.len());
            }
            sets.push(vec![source]);
        }
        sets
    }

    fn add_source(
        &mut self,
        first_row: usize,
        sources: &[&Arc<Source>],
        variants: &[&Magnitudes],
    ) -> Result<(), Error> {
        let source = sources[0];
        // Several point sources each have their own rates; one source has a set of rates for each variant.
        let own: Vec<_> = sources.iter().map(|source| source.magnitudes()).collect();
        let columns = if sources.len() > 1 { &own } else { variants };
        // A tighter tolerance has more nodes already.
        let parts = (self.parts(sources) as f64 * (self.sampling.tolerance / 1e-3).min(1.0).powf(0.2)).ceil() as usize;
        let (magnitudes, table) = self.rate_table(columns, parts);
        let (body, space) = match source.place() {
            Place::Zone(polygons) => {
                let outline = self.outlines.entry(Arc::as_ptr(source)).or_insert_with(|| Outline::new(polygons).into());
                (Body::Zone(Arc::clone(source), Arc::clone(outline)), Space::Sphere)
            }
            Place::Point(_) => (Body::Points(epicentres(sources, &table, magnitudes.len())), Space::Sphere),
            Place::Shape(shape) => {
                let space = match (shape.level(), shape.coordinates()) {
                    (None, _) => Space::Straight,
                    (Some(_), Coordinates::Geographic) => Space::Sphere,
                    (Some(level), _) => Space::Plane { level },
                };
                (Body::Shape(Arc::clone(source), Arc::clone(shape)), space)
            }
        };
        let ruptures = self.kinds.set(
            source,
            space,
            &magnitudes,
            self.sampling.tolerance * if self.parts(sources) > 2 { 0.1 } else { 1.0 },
        )?;
        if ruptures.count > 0 {
            let rates = if sources.len() > 1 { vec![1.0; magnitudes.len()] } else { table };
            let (region, variants) = (self.region.0, variants.len());
            let rows = variants * self.region.1.models.len();
            self.plan.sources.push(PlannedSource { region, first_row, variants, rows, ruptures, rates, body });
        }
        Ok(())
    }

    /// How many times denser than usual the nodes of continuous magnitudes are. Truncation and a maximum distance by
    /// magnitude put corners and jumps in their integrand, which only a source's extent smooths.
    fn parts(&self, sources: &[&Arc<Source>]) -> usize {
        let finite = sources[0].ruptures().scaling() != Scaling::Point;
        match (Roughness::of(self.sampling.truncation, &self.region.1.maximum_distance), sources[0].place()) {
            (Roughness::Smooth, _) => 1,
            (_, Place::Zone(_)) if finite => 2,
            (Roughness::Corners, _) => 6,
            (Roughness::Jumps, Place::Point(_) | Place::Shape(_)) if sources.len() == 1 => 64,
            (Roughness::Jumps, _) => 8,
        }
    }

    /// Every magnitude that occurs, ascending, and a table of its rate in each distribution.
    fn rate_table(&self, columns: &[&Magnitudes], parts: usize) -> (Vec<f64>, Vec<f64>) {
        let Sampling { magnitude_cuts, tolerance, .. } = self.sampling;
        let finer = Magnitudes::lattice(if columns.iter().any(|column| column.is_continuous()) { parts } else { 1 });
        let magnitude_cuts = &magnitude_cuts.iter().copied().chain(finer).collect::<Vec<_>>();
        let mut rows: BTreeMap<i64, (f64, Vec<f64>)> = BTreeMap::new();
        for (column, magnitudes) in columns.iter().enumerate() {
            let nodes = magnitudes.nodes(self.region.1.minimum_magnitude, magnitude_cuts, tolerance);
            for (magnitude, rate) in nodes.into_iter().filter(|&(_, rate)| rate > 0.0) {
                let key = (magnitude * 1e9).round() as i64;
                rows.entry(key).or_insert_with(|| (magnitude, vec![0.0; columns.len()])).1[column] += rate;
            }
        }
        (rows.values().map(|row| row.0).collect(), rows.into_values().flat_map(|row| row.1).collect())
    }
}

fn epicentres(sources: &[&Arc<Source>], table: &[f64], magnitudes: usize) -> Vec<Epicentre> {
    let factor = |column: usize, row: usize| if sources.len() > 1 { table[row * sources.len() + column] } else { 1.0 };
    let epicentre = |(column, source): (usize, &&Arc<Source>)| match source.place() {
        Place::Point(position) => Some(Epicentre {
            source: Arc::clone(source),
            axes: Axes::at(*position),
            factors: (0..magnitudes).map(|row| factor(column, row)).collect(),
        }),
        _ => None,
    };
    sources.iter().enumerate().filter_map(epicentre).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn rows_run_by_group_variant_and_model_and_neighbouring_points_go_together() {
        let points = [[10.1, 44.1], [10.2, 44.3], [12.0, 44.0]].map(|at| point(at, 1.0, Scaling::Point));
        let mut region = region(points, "BooreEtAl2014", 100.0);
        region.models = [0.25, 0.75].map(|weight| (weight, Arc::clone(&region.models[0].1))).to_vec();
        let variants = vec![(0.5, magnitudes(1.0)), (0.125, magnitudes(10.0))];
        region.groups.push(Group::Varied { source: zone(&RING, Scaling::Point).into(), variants });
        let plan = plan(region);
        assert_eq!(plan.row_weights, [0.25, 0.75, 0.125, 0.375, 0.03125, 0.09375]);
        assert_eq!(plan.sources.iter().map(|e| (e.first_row, e.rows)).collect::<Vec<_>>(), [(0, 2), (0, 2), (2, 4)]);
        let first_bin = 10_f64.powf(3.8 - 0.9 * 4.9) - 10_f64.powf(3.8 - 0.9 * 5.6);
        assert_near(plan.sources[2].rates(0)[1], 10.0 * first_bin, 1e-12);
    }
}
