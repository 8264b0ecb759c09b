//! Each distinct rupture once, the sources that use it, and the rows of rates that they add to.

use std::sync::Arc;

use distdist::earth::RADIUS_KM;

use crate::engine::accuracy::tolerance::Detail;
use crate::engine::exceedance::targets::Targets;
use crate::engine::input::{Group, Region, SiteFrame};
use crate::engine::ruptures::kinds::{RuptureKinds, RuptureSet, Space};
use crate::engine::sources::geometry::Geometry;
use crate::engine::sources::{Placed, geometries};
use crate::error::Error;
use crate::gmm::{GroundMotionModel, Measure, Needs};
use crate::model::{Magnitudes, Source};
use crate::numeric::lobatto::Node;
use crate::numeric::sphere::Cap;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) detail: Detail,
    pub(crate) regions: Vec<PlannedRegion>,
    /// In the order of their rows.
    pub(crate) sources: Vec<PlannedSource>,
    /// The probability of each row's variant and model.
    pub(crate) row_weights: Vec<f64>,
}

#[derive(Debug)]
pub(crate) struct PlannedRegion {
    /// With their weights.
    pub(crate) models: Vec<(f64, Arc<dyn GroundMotionModel>)>,
    pub(crate) needs: Needs,
    pub(crate) kinds: RuptureKinds,
    /// Each group's first row.
    pub(crate) first_rows: Vec<usize>,
}

/// A source, or some point sources, with its ruptures and their rates.
#[derive(Debug)]
pub(crate) struct PlannedSource {
    /// The source, or the first of the points.
    pub(crate) source: Arc<Source>,
    pub(crate) geometry: Box<dyn Geometry>,
    pub(crate) region: usize,
    pub(crate) first_row: usize,
    /// The source's magnitudes on the branches of the logic tree, with their weights.
    pub(crate) variants: Vec<(f64, Magnitudes)>,
    /// Variants times models.
    pub(crate) rows: usize,
    pub(crate) ruptures: Arc<RuptureSet>,
    /// [`rates_at`](Self::rates_at) each node of the rupture set's magnitudes.
    rates: Vec<f64>,
}

/// One site's work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) targets: &'a Targets,
    pub(crate) frame: &'a SiteFrame<'a>,
}

impl PlannedSource {
    /// Each variant's annual rate of the magnitudes that a node stands for.
    pub(crate) fn rates_at(&self, node: Node) -> impl Iterator<Item = f64> {
        self.variants.iter().map(move |(_, magnitudes)| match self.geometry.has_rates() {
            true => node.weight,
            false => node.weight * magnitudes.rate_at(node.at, node.continuous),
        })
    }

    /// The same for the rupture set's magnitude with this index.
    pub(crate) fn rates(&self, magnitude: usize) -> &[f64] {
        &self.rates[magnitude * self.variants.len()..][..self.variants.len()]
    }

    /// The mean over the logic tree of a rate for each variant.
    pub(crate) fn mean(&self, rates: &[f64]) -> f64 {
        self.variants.iter().zip(rates).map(|((weight, _), rate)| weight * rate).sum()
    }

    /// A cap that holds every site within reach, if the geometry has one.
    pub(crate) fn reach(&self) -> Option<Cap> {
        let radians = match (self.ruptures.reach_km / RADIUS_KM, self.geometry.space()) {
            // A straight line reaches farthest round the Earth where it ends square to the radius.
            (sine @ ..1.0, Space::Straight) => sine.asin(),
            (_, Space::Straight) => std::f64::consts::PI,
            (radians, _) => radians,
        };
        self.geometry.cap().map(|cap| Cap { radius: cap.radius + radians + 1e-9, ..cap })
    }
}

impl Plan {
    pub(crate) fn new(regions: &[Region], measures: &[Measure], detail: Detail) -> Result<Self, Error> {
        let mut plan = Self { detail, regions: Vec::new(), sources: Vec::new(), row_weights: Vec::new() };
        regions.iter().try_for_each(|region| plan.add_region(region, measures))?;
        Ok(plan)
    }

    fn add_region(&mut self, region: &Region, measures: &[Measure]) -> Result<(), Error> {
        let Region { models, maximum_distance, minimum_magnitude, groups } = region;
        let needs = models.iter().fold(Needs::of(&[]), |needs, (_, model)| needs.union(model.needs()));
        let kinks = models.iter().flat_map(|(_, model)| measures.iter().flat_map(|&m| model.magnitude_kinks(m)));
        let cuts: Vec<f64> = kinks.chain(maximum_distance.cuts()).collect();
        let (mut kinds, mut first_rows) = (RuptureKinds::new(needs, maximum_distance.clone()), Vec::new());
        kinds.depth_steps_km = models.iter().flat_map(|(_, model)| model.depth_steps_km()).copied().collect();
        kinds.depth_steps_km.sort_by(f64::total_cmp);
        kinds.depth_steps_km.dedup();
        for group in groups {
            let (first_row, region) = (self.row_weights.len(), self.regions.len());
            let (sources, weights) = match group {
                Group::Fixed { weight, sources } => (&sources[..], vec![*weight]),
                Group::Varied { source, variants } => {
                    (std::slice::from_ref(source), variants.iter().map(|v| v.0).collect())
                }
            };
            for Placed { source, geometry } in geometries(sources) {
                let (source, rows) = (Arc::clone(source), weights.len() * models.len());
                let variants = match group {
                    Group::Fixed { weight, .. } => vec![(*weight, source.magnitudes().clone())],
                    Group::Varied { variants, .. } => variants.clone(),
                };
                let all: Vec<&Magnitudes> = match geometry.epicentres() {
                    Some(own) => (0..own.points.len()).map(|point| own.magnitudes(point)).collect(),
                    None => variants.iter().map(|variant| &variant.1).collect(),
                };
                let spans = Magnitudes::spans(&all, *minimum_magnitude, &cuts).into_iter();
                let spans = spans.flat_map(|span| match self.detail == Detail::Fine && span.length() > 0.0 {
                    true => span.halves().to_vec(),
                    false => vec![span],
                });
                let ruptures = kinds.set(&source, geometry.space(), spans.collect())?;
                let mut planned =
                    PlannedSource { source, geometry, region, first_row, variants, rows, ruptures, rates: Vec::new() };
                let nodes = planned.ruptures.magnitudes.iter().flat_map(|span| span.nodes());
                planned.rates = nodes.flat_map(|node| planned.rates_at(node)).collect();
                self.sources.extend((planned.ruptures.reach_km > 0.0).then_some(planned));
            }
            first_rows.push(first_row);
            self.row_weights.extend(weights.iter().flat_map(|w| models.iter().map(move |(weight, _)| w * weight)));
        }
        self.regions.push(PlannedRegion { models: models.clone(), needs, kinds, first_rows });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;
    use crate::scaling::Scaling;

    #[test]
    fn rows_run_by_group_variant_and_model_and_points_with_the_same_ruptures_go_together() {
        let points = [[10.1, 44.1], [10.2, 44.3], [12.0, 44.0]].map(|at| point(at, 1.0, Scaling::Point));
        let mut region = region(points, "BooreEtAl2014", 100.0);
        region.models = [0.25, 0.75].map(|weight| (weight, Arc::clone(&region.models[0].1))).to_vec();
        let variants = vec![(0.5, magnitudes(1.0)), (0.125, magnitudes(10.0))];
        region.groups.push(Group::Varied { source: zone(&RING, Scaling::Point).into(), variants });
        let plan = plan(region);
        assert_eq!(plan.row_weights, [0.25, 0.75, 0.125, 0.375, 0.03125, 0.09375]);
        assert_eq!(plan.sources.iter().map(|e| (e.first_row, e.rows)).collect::<Vec<_>>(), [(0, 2), (2, 4)]);
        let first_bin = 10_f64.powf(3.8 - 0.9 * 4.9) - 10_f64.powf(3.8 - 0.9 * 5.6);
        assert_near(plan.sources[1].rates(0)[1], 10.0 * first_bin, 1e-12);
    }
}
