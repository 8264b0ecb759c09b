//! A hazard model: the sources and the ground motion, with their alternatives.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::branches::BranchSet;
use super::source::{Place, Source};
use crate::error::Error;
use crate::gmm::{GroundMotionModel, Measure};
use crate::{check, limits};

/// One of a model's alternative sets of sources.
#[derive(Clone, Debug)]
pub struct SourceModel {
    id: String,
    weight: f64,
    sources: Vec<Source>,
    /// The same with each point apart, once that is asked for.
    apart: OnceLock<Arc<[Source]>>,
}

impl SourceModel {
    /// Sources that are the true ones with probability `weight`. Branch sets refer to them by `id`.
    pub fn new(id: impl Into<String>, weight: f64, sources: impl IntoIterator<Item = Source>) -> Self {
        Self { id: id.into(), weight, sources: sources.into_iter().collect(), apart: OnceLock::new() }
    }

    /// What branch sets call the source model.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The source model's probability.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The sources, with each point of a [multi-point source](Source::points) as a source of its own under the same id.
    /// Those are made at the first call, and take about a kilobyte each.
    pub fn sources(&self) -> &[Source] {
        match self.sources.iter().any(|source| matches!(source.place(), Place::Points(_))) {
            true => self.apart.get_or_init(|| self.sources.iter().flat_map(Source::apart).collect()),
            false => &self.sources,
        }
    }

    /// The sources, with each multi-point source whole.
    pub fn sources_as_given(&self) -> &[Source] {
        &self.sources
    }
}

type Weighted = Vec<(Arc<dyn GroundMotionModel>, f64)>;

/// Sources and ground-motion models, as a logic tree.
///
/// A realization takes one source model, one branch of each branch set that applies, and one ground-motion model for
/// each tectonic region. Its weight is the product of theirs. [`Calculation::new`](crate::Calculation::new) checks
/// that the parts fit together.
#[derive(Clone, Debug)]
pub struct Model {
    source_models: Vec<SourceModel>,
    branch_sets: Vec<BranchSet>,
    /// The default is under the empty name.
    ground_motion: BTreeMap<String, Weighted>,
    /// What displaces a region's entry there for one measure.
    by_measure: Vec<(String, Measure, Weighted)>,
}

impl Model {
    /// A model with one set of sources, and no ground-motion models yet.
    pub fn new(sources: impl IntoIterator<Item = Source>) -> Self {
        let source_models = vec![SourceModel::new("sources", 1.0, sources)];
        Self { source_models, branch_sets: Vec::new(), ground_motion: BTreeMap::new(), by_measure: Vec::new() }
    }

    /// A model with alternative sets of sources, whose weights sum to 1.
    pub fn from_source_models(source_models: impl IntoIterator<Item = SourceModel>) -> Result<Self, Error> {
        let mut source_models = check::some("source models", source_models, limits::BRANCHES)?;
        let sum = check::weight_sum("source models", source_models.iter().map(SourceModel::weight))?;
        source_models.iter_mut().for_each(|model| model.weight /= sum);
        Ok(Self { source_models, branch_sets: Vec::new(), ground_motion: BTreeMap::new(), by_measure: Vec::new() })
    }

    /// Adds a branch set. Sets change a source in the order in which they were added.
    pub fn add_branch_set(&mut self, set: BranchSet) -> Result<(), Error> {
        check::require(self.branch_sets.len() < limits::BRANCH_SETS, || {
            format!("there are more branch sets than the limit of {}", limits::BRANCH_SETS)
        })?;
        self.branch_sets.push(set);
        Ok(())
    }

    /// Sets the ground-motion models of a tectonic region, with weights that sum to 1.
    ///
    /// With `None` they serve all sources whose region has none of its own, and these take the same one together.
    pub fn set_ground_motion(
        &mut self,
        region: Option<&str>,
        models: impl IntoIterator<Item = (Arc<dyn GroundMotionModel>, f64)>,
    ) -> Result<(), Error> {
        let models = check::weighted("ground-motion models", models, limits::BRANCHES)?;
        self.ground_motion.insert(region.unwrap_or_default().to_owned(), models);
        self.by_measure.retain(|(own, ..)| own != region.unwrap_or_default());
        Ok(())
    }

    /// Gives one measure other models or weights than [`set_ground_motion`](Self::set_ground_motion) has just given the
    /// region. A model of weight 0 need not predict the measure.
    pub fn set_ground_motion_for(
        &mut self,
        region: Option<&str>,
        measure: Measure,
        models: impl IntoIterator<Item = (Arc<dyn GroundMotionModel>, f64)>,
    ) -> Result<(), Error> {
        let region = region.unwrap_or_default();
        check::require(self.ground_motion.contains_key(region), || {
            format!("the models for {measure} must follow those for all measures")
        })?;
        let models = check::weighted(&format!("ground-motion models for {measure}"), models, limits::BRANCHES)?;
        self.by_measure.retain(|own| (own.0.as_str(), own.1) != (region, measure));
        self.by_measure.push((region.to_owned(), measure, models));
        Ok(())
    }

    /// The alternative sets of sources.
    pub fn source_models(&self) -> &[SourceModel] {
        &self.source_models
    }

    /// The branch sets, in order.
    pub fn branch_sets(&self) -> &[BranchSet] {
        &self.branch_sets
    }

    /// The ground-motion models that serve a region, with their weights. Empty if there are none.
    pub fn ground_motion(&self, region: &str) -> &[(Arc<dyn GroundMotionModel>, f64)] {
        self.ground_motion.get(self.ground_motion_key(region)).map_or(&[], Vec::as_slice)
    }

    /// As [`ground_motion`](Self::ground_motion), for one measure.
    pub fn ground_motion_for(&self, region: &str, measure: Measure) -> &[(Arc<dyn GroundMotionModel>, f64)] {
        let key = (self.ground_motion_key(region), measure);
        let own = self.by_measure.iter().find(|own| (own.0.as_str(), own.1) == key);
        own.map_or_else(|| self.ground_motion(region), |own| &own.2)
    }

    /// Whether any measure has been given models or weights of its own.
    pub fn weighs_by_measure(&self) -> bool {
        !self.by_measure.is_empty()
    }

    /// Whether two measures have the same models and weights in every region.
    pub(crate) fn weighs_alike(&self, measures: [Measure; 2]) -> bool {
        self.by_measure.iter().filter(|own| measures.contains(&own.1)).all(|(region, ..)| {
            let [a, b] = measures.map(|measure| self.ground_motion_for(region, measure));
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| Arc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
        })
    }

    /// The model in which this measure's ground motion is that of all.
    pub(crate) fn weighted_for(&self, measure: Measure) -> Self {
        let mut model = Self { by_measure: Vec::new(), ..self.clone() };
        let own = self.by_measure.iter().filter(|own| own.1 == measure);
        model.ground_motion.extend(own.map(|(region, _, models)| (region.clone(), models.clone())));
        model
    }

    /// Regions with the same key share one choice of ground-motion model.
    pub(crate) fn ground_motion_key<'a>(&self, region: &'a str) -> &'a str {
        if self.ground_motion.contains_key(region) { region } else { "" }
    }
}
