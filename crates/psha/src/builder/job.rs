//! A job described step by step.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{BranchSetBuilder, BuiltJob};
use crate::check;
use crate::error::Error;
use crate::fault::FaultSurface;
use crate::gmm::{GroundMotionModel, Input, Measure, SiteConditions, SiteParameter};
use crate::model::{Branch, Change, Levels, MaximumDistance, Model, Settings, Site, Source, SourceModel};

type Weighted = Vec<(Arc<dyn GroundMotionModel>, f64)>;

/// OpenQuake's mark for a basin depth that is not known.
const UNKNOWN_DEPTH: f64 = -999.0;

/// Sources, ground-motion models, levels, sites and settings, given in any order.
///
/// Wherever a region is asked for, `None` and the empty name stand for all regions without a setting of their own.
#[derive(Clone, Debug)]
pub struct JobBuilder {
    /// The model of the file that the job started from.
    base: Option<Arc<Model>>,
    /// The sources of every source model.
    common: Vec<Source>,
    source_models: Vec<SourceModel>,
    branch_sets: Vec<BranchSetBuilder>,
    /// The default is under the empty name.
    ground_motion: BTreeMap<String, Weighted>,
    levels: Vec<(Measure, Vec<f64>)>,
    sites: Vec<Site>,
    settings: Settings,
    /// The regions that were given a setting here.
    regions: BTreeSet<String>,
}

impl JobBuilder {
    /// An empty job. It needs a source, a ground-motion model, levels and sites.
    pub fn new(settings: Settings) -> Self {
        let (base, common, source_models, branch_sets, ground_motion, levels, sites, regions) = Default::default();
        Self { base, common, source_models, branch_sets, ground_motion, levels, sites, settings, regions }
    }

    /// Starts from a job that was read from a file. It can be changed like any other, but takes no more sources.
    pub fn from_parts(model: Arc<Model>, levels: &Levels, sites: Vec<Site>, settings: Settings) -> Self {
        let levels = levels.iter().map(|(measure, levels)| (measure, levels.to_vec())).collect();
        Self { base: Some(model), levels, sites, ..Self::new(settings) }
    }

    /// Adds a source to the job, and so to each of its source models.
    pub fn add_source(&mut self, source: Source) -> Result<(), Error> {
        self.check_takes_sources()?;
        self.common.push(source);
        Ok(())
    }

    /// Adds one of several alternative sets of sources, whose weights must sum to 1 in the end.
    pub fn add_source_model(&mut self, sources: SourceModel) -> Result<(), Error> {
        self.check_takes_sources()?;
        self.source_models.push(sources);
        Ok(())
    }

    fn check_takes_sources(&self) -> Result<(), Error> {
        check::require(self.base.is_none(), || "a job that was read from a file takes no more sources".into())
    }

    /// Adds alternative changes to the magnitudes, with weights that sum to 1. The branches of the set `b` are called
    /// `b:0`, `b:1` and so on. Sets act in the order in which they were added.
    pub fn add_branch_set(&mut self, id: &str, changes: &[(Change, f64)]) -> Result<(), Error> {
        self.add_set(BranchSetBuilder::new(id, changes, Branch::new)?)
    }

    /// As [`add_branch_set`](Self::add_branch_set), for alternative surfaces of a fault, which keeps its rates.
    pub fn add_surface_branch_set(&mut self, id: &str, surfaces: &[(FaultSurface, f64)]) -> Result<(), Error> {
        self.add_set(BranchSetBuilder::new(id, surfaces, Branch::of_surface)?)
    }

    fn add_set(&mut self, new: BranchSetBuilder) -> Result<(), Error> {
        let is_new = self.branch_sets.iter().all(|set| set.id() != new.id());
        check::require(is_new, || format!("the job already has a branch set {:?}", new.id()))?;
        self.branch_sets.push(new);
        Ok(())
    }

    /// A branch set that was added here, to narrow it.
    pub fn branch_set(&mut self, id: &str) -> Result<&mut BranchSetBuilder, Error> {
        let set = self.branch_sets.iter_mut().rfind(|set| set.id() == id);
        set.ok_or_else(|| Error::Invalid { cause: format!("no branch set {id:?} was added to the job") })
    }

    /// Sets the alternative ground-motion models of a tectonic region, with weights that sum to 1.
    pub fn set_ground_motion(&mut self, region: Option<&str>, models: Weighted) -> Result<(), Error> {
        Model::new([]).set_ground_motion(region, models.clone())?;
        self.ground_motion.insert(region.unwrap_or_default().into(), models);
        Ok(())
    }

    /// Asks for a curve of `measure` at these ascending levels, in place of any that it had.
    pub fn set_levels(&mut self, measure: Measure, levels: &[f64]) -> Result<(), Error> {
        Levels::new([(measure, levels)])?;
        match self.levels.iter_mut().find(|known| known.0 == measure) {
            Some(known) => known.1 = levels.to_vec(),
            None => self.levels.push((measure, levels.to_vec())),
        }
        Ok(())
    }

    /// The sites so far.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// Replaces the sites, with their conditions.
    pub fn set_sites(&mut self, sites: Vec<Site>) {
        self.sites = sites;
    }

    /// Sets one of [`Input::SITE`] as [`SiteConditions::with_input`] does, from one value for each site or one for all.
    /// A basin depth of −999 leaves a site as it is, as in OpenQuake's files.
    pub fn set_site_condition(&mut self, input: Input, values: &[f64]) -> Result<(), Error> {
        let is_basin_depth = matches!(input, Input::Z1pt0 | Input::Z2pt5);
        self.change_sites(values.len(), &|conditions, i| match values[i] {
            UNKNOWN_DEPTH if is_basin_depth => Ok(conditions),
            value => conditions.with_input(input, value),
        })
    }

    /// Sets a site parameter that holds a number, from one value for each site or one for all.
    pub fn set_site_numbers(&mut self, parameter: SiteParameter, values: &[f64]) -> Result<(), Error> {
        self.change_sites(values.len(), &|conditions, i| conditions.with_number(parameter, values[i]))
    }

    /// Sets a site parameter that holds text, from one value for each site or one for all.
    pub fn set_site_texts(&mut self, parameter: SiteParameter, values: &[&str]) -> Result<(), Error> {
        self.change_sites(values.len(), &|conditions, i| conditions.with_text(parameter, values[i]))
    }

    /// `change` gets the index of a site's value among `count`.
    fn change_sites(
        &mut self,
        count: usize,
        change: &dyn Fn(SiteConditions, usize) -> Result<SiteConditions, Error>,
    ) -> Result<(), Error> {
        let sites = self.sites.len();
        check::require(sites > 0 && (count == 1 || count == sites), || {
            format!("there are {count} values, but the job has {sites} sites")
        })?;
        let changed = |(index, site): (usize, &Site)| match change(*site.conditions(), index % count) {
            Ok(conditions) => Ok(site.with_conditions(conditions)),
            Err(cause) => Err(Error::AtSite { index, cause: Box::new(cause) }),
        };
        self.sites = self.sites.iter().enumerate().map(changed).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The settings. Set those of a region through the job itself, so that a misspelt region gets a warning.
    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }

    /// As [`Settings::set_maximum_distance`].
    pub fn set_maximum_distance(&mut self, region: Option<&str>, distance: MaximumDistance) {
        let region = region.filter(|name| !name.is_empty());
        self.settings.set_maximum_distance(region, distance);
        self.regions.extend(region.map(String::from));
    }

    /// As [`Settings::set_minimum_magnitude`].
    pub fn set_minimum_magnitude(&mut self, region: Option<&str>, magnitude: f64) -> Result<(), Error> {
        let region = region.filter(|name| !name.is_empty());
        self.settings.set_minimum_magnitude(region, magnitude)?;
        self.regions.extend(region.map(String::from));
        Ok(())
    }

    /// Puts the parts together. Clone the builder first to go on changing it.
    pub fn build(self) -> Result<BuiltJob, Error> {
        let model = self.model()?;
        let warnings = self.idle_settings(&model);
        check::require(!self.sites.is_empty(), || "the job has no sites".into())?;
        Ok(BuiltJob {
            model,
            levels: Levels::new(self.levels)?,
            sites: self.sites.into(),
            settings: self.settings,
            warnings,
        })
    }

    fn model(&self) -> Result<Model, Error> {
        let whole = |own: &SourceModel| {
            SourceModel::new(own.id(), own.weight(), self.common.iter().chain(own.sources_as_given()).cloned())
        };
        let mut model = match &self.base {
            Some(base) => Model::clone(base),
            None if self.source_models.is_empty() => Model::new(self.common.clone()),
            None => Model::from_source_models(self.source_models.iter().map(whole))?,
        };
        self.branch_sets.iter().try_for_each(|set| model.add_branch_set(set.build()))?;
        for (region, models) in &self.ground_motion {
            model.set_ground_motion(Some(region), models.clone())?;
        }
        Ok(model)
    }

    /// A misspelt region would otherwise fall back on the default in silence.
    fn idle_settings(&self, model: &Model) -> Vec<String> {
        let sources = model.source_models().iter().flat_map(SourceModel::sources_as_given);
        let regions: BTreeSet<&str> = sources.map(Source::region).collect();
        let named: BTreeSet<&str> = self.regions.iter().chain(self.ground_motion.keys()).map(String::as_str).collect();
        let idle = named.difference(&regions).filter(|region| !region.is_empty());
        let mut warnings: Vec<_> = idle
            .map(|region| format!("no source is in the region {region:?}, so what was set for it has no effect"))
            .collect();
        if self.ground_motion.contains_key("")
            && regions.iter().all(|region| !model.ground_motion_key(region).is_empty())
        {
            let warning = "every region has its own ground-motion models, so those set for a null region are not used";
            warnings.push(warning.into());
        }
        warnings
    }
}
