//! Tectonic regions and their ground-motion models.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use psha::gmm::{Input, Measure};
use psha::{Model, Settings};

use super::node::{Kind, Node};
use super::reader::Reader;
use super::{settings, specification};
use crate::hint::did_you_mean;
use crate::models::{Models, Shared};
use crate::problem::quoted;

type Weighted = Vec<(Shared, f64)>;

/// The regions of a job. Sources that give the same models themselves make a region, which is named after the models.
#[derive(Default)]
pub(super) struct Regions {
    measures: Vec<Measure>,
    /// By region, with the job's own under the empty name. `None` if they were refused.
    ground_motion: BTreeMap<String, Option<Weighted>>,
    declared: BTreeMap<String, Node>,
    used: HashSet<String>,
    /// The models whose measures have been checked.
    checked: HashSet<String>,
    models: Rc<Models>,
}

impl Regions {
    /// Reads the job's own models and its `[region]` tables. Every model must predict `measures`.
    pub(super) fn read(
        reader: &mut Reader<'_>,
        job: &Node,
        models: Rc<Models>,
        measures: Vec<Measure>,
        settings: &mut Settings,
    ) -> Self {
        let mut regions = Self { measures, models, ..Self::default() };
        regions.declare(reader, job, "");
        let Some(all) = job.get("region") else { return regions };
        if all.members().is_empty() {
            reader.expected::<()>(all, "a table for each region, as in [region.crust]");
        }
        for (name, table) in all.members() {
            let name = name.trim();
            if name.is_empty() || regions.declared.insert(name.into(), table.clone()).is_some() {
                reader.fail::<()>(table, "a region needs a name of its own");
            } else if reader.table(table, &["ground_motion", "maximum_distance_km", "minimum_magnitude"]).is_some() {
                regions.declare(reader, table, name);
                settings::bounds(reader, table, Some(name), settings);
            }
        }
        regions
    }

    fn declare(&mut self, reader: &mut Reader<'_>, table: &Node, region: &str) {
        if let Some(node) = table.get("ground_motion") {
            let models = self.weighted(reader, node).map(|(_, models)| models);
            self.ground_motion.insert(region.into(), models);
        }
    }

    /// The region of a source, by its key `region` or `ground_motion`.
    pub(super) fn of_source(&mut self, reader: &mut Reader<'_>, source: &Node) -> Option<String> {
        let region = match (source.get("region"), source.get("ground_motion")) {
            (Some(_), Some(node)) => {
                return reader
                    .fail(node, "a source in a region takes that region's models, or the job's: give them there");
            }
            (None, Some(node)) => {
                let (name, models) = self.weighted(reader, node)?;
                if self.declared.contains_key(&name) {
                    return reader.fail(node, format_args!("a region is also named {}: rename it", quoted(&name)));
                }
                self.ground_motion.insert(name.clone(), Some(models));
                name
            }
            (Some(node), None) => {
                let name = reader.name(node)?;
                if !self.declared.is_empty() && !self.declared.contains_key(&name) {
                    let hint = did_you_mean(&name, self.declared.keys().map(String::as_str));
                    return reader.fail(node, format_args!("the job has no region {}{hint}", quoted(&name)));
                }
                name
            }
            (None, None) => String::new(),
        };
        self.used.insert(region.clone());
        if self.models(&region).is_none() {
            return reader.fail(source, "no \"ground_motion\" is given, for the source, its region or the job");
        }
        Some(region)
    }

    /// Whether some source is in this region.
    pub(super) fn is_used(&self, region: &str) -> bool {
        self.used.contains(region)
    }

    /// Whether a model of this region reads the dip or the rake.
    pub(super) fn reads_mechanism(&self, region: &str) -> bool {
        let mut needs = self.models(region).into_iter().flatten().flatten().map(|(model, _)| model.needs());
        needs.any(|needs| needs.contains(Input::Rake) || needs.contains(Input::Dip))
    }

    fn models(&self, region: &str) -> Option<&Option<Weighted>> {
        self.ground_motion.get(region).or(self.ground_motion.get(""))
    }

    /// Gives the model its ground motion.
    pub(super) fn finish(self, reader: &mut Reader<'_>, job: &Node, model: &mut Model) -> Option<()> {
        for (_, table) in self.declared.iter().filter(|(name, _)| !self.used.contains(*name)) {
            reader.warn(table, "no source is in this region");
        }
        self.ground_motion.into_iter().try_for_each(|(region, models)| {
            reader.keep(job, model.set_ground_motion(Some(region.as_str()).filter(|name| !name.is_empty()), models?))
        })
    }

    /// One model or a weighted list, with a name that is the same for the same models and weights.
    fn weighted(&mut self, reader: &mut Reader<'_>, node: &Node) -> Option<(String, Weighted)> {
        let alone = node.items().len() == 1;
        let mut models = reader.each(node, |reader, item| {
            let model = self.model(reader, item);
            let weight = match item.get("weight") {
                None if alone => Some(1.0),
                None => {
                    reader.fail(item, "each of several models needs a weight, as in { model = \"…\", weight = 0.5 }")
                }
                Some(weight) => reader.number(weight),
            };
            model.zip(weight)
        })?;
        // Sorted, the same models in another order are the same choice.
        psha::sort::by(&mut models, |a, b| a.0.0.cmp(&b.0.0));
        let names =
            models.iter().map(|((name, _), weight)| if alone { name.clone() } else { format!("{weight} {name}") });
        let name = names.collect::<Vec<_>>().join(" + ");
        let models: Weighted = models.into_iter().map(|((_, model), weight)| (model, weight)).collect();
        reader.keep(node, Model::new([]).set_ground_motion(None, models.iter().cloned()))?;
        Some((name, models))
    }

    fn model(&mut self, reader: &mut Reader<'_>, item: &Node) -> Option<(String, Shared)> {
        let (key, node) = if matches!(item.kind, Kind::Table(_)) {
            reader.table(item, &["model", "table", "weight", "arguments"])?;
            reader.one_of(item, &["model", "table"])?
        } else {
            ("model", item)
        };
        let (name, file) = (reader.text(node)?, &node.origin.file);
        let (name, model) = match (key, item.get("arguments")) {
            ("model", arguments) => {
                let named = specification::read(reader, name, arguments)?;
                let model = self.models.build(reader.context, file, &named);
                (named.to_string(), reader.keep(node, model)??)
            }
            (_, Some(arguments)) => return reader.fail(arguments, "a table takes no arguments"),
            (_, None) => (name.to_owned(), self.models.table(reader.context, file, name)?),
        };
        // Sources often repeat a model, and its lack of a measure is worth saying only once.
        if self.checked.insert(name.clone()) {
            for &measure in &self.measures {
                reader.keep(node, model.check_measure(measure));
            }
        }
        Some((name, model))
    }
}
