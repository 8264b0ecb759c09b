//! The ground-motion logic tree, or the job's one `gsim`.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use psha::Model;
use psha::gmm::{self, GroundMotionModel};

use super::ini::Ini;
use super::tree::{self, REGION, Set};
use super::xml::Xml;
use crate::context::Context;
use crate::problem::quoted;
use crate::{Problem, hint, model_table, text};

const TREE: &str = "gsim_logic_tree_file";
/// OpenQuake's name for a model that is a table, and the argument that names the file.
const TABLE: (&str, &str) = ("GMPETable", "gmpe_table");

type Shared = Arc<dyn GroundMotionModel>;

/// Gives the model its ground motion, and returns the regions that the logic tree names.
///
/// Only the regions in `used` need models that we have. When they are not known, all are taken to be used.
pub(super) fn read(
    context: &mut Context,
    ini: &Ini<'_>,
    model: &mut Model,
    used: Option<&BTreeSet<&str>>,
) -> Option<BTreeSet<String>> {
    let mut models = Models::default();
    match super::one_of(context, ini, &[TREE, "gsim"]) {
        Some((TREE, name)) => {
            let regions = models.read_tree(context, &text::beside(ini.file, name), model, used);
            context.keep(regions).flatten()
        }
        Some((key, text)) => {
            let found = models.find(context, ini.file, text, Vec::new()).map_err(|problem| ini.place(key, problem));
            let set = model.set_ground_motion(None, [(context.keep(found)??, 1.0)]);
            context.keep(set.map_err(|error| ini.problem(key, error))).map(|()| BTreeSet::new())
        }
        None => {
            context.fail(ini.problem(TREE, "it is missing: name the logic tree, or one model as gsim"));
            None
        }
    }
}

/// Each model is made once, so that the calculation sees when regions share one.
#[derive(Default)]
struct Models(HashMap<String, Option<Shared>>);

impl Models {
    fn read_tree(
        &mut self,
        context: &mut Context,
        path: &Path,
        model: &mut Model,
        used: Option<&BTreeSet<&str>>,
    ) -> Result<Option<BTreeSet<String>>, Problem> {
        let text = context.read(path)?;
        let xml = Xml::parse(path, &text)?;
        let (mut regions, mut unused) = (BTreeSet::new(), Vec::new());
        for element in tree::sets(&xml)? {
            let Some(region) = context.keep(element.required(REGION)) else { return Ok(None) };
            if !regions.insert(region.to_owned()) {
                context.fail(element.problem(format!("there is a second branch set for {}", quoted(region))));
            } else if region != "*" && used.is_some_and(|used| !used.contains(region)) {
                unused.push(quoted(region));
            } else if let Some(set) = context.keep(Set::read(element, &[REGION])) {
                let weighted = self.read_set(context, &set);
                let given = weighted.map(|models| model.set_ground_motion(Some(region).filter(|&r| r != "*"), models));
                context.keep(given.transpose().map_err(|error| set.problem(error)));
            }
        }
        let missing = used.into_iter().flatten().filter(|&&region| !regions.contains(region) && !regions.contains("*"));
        for region in missing.take(100) {
            let hint = hint::did_you_mean(region, regions.iter().map(String::as_str).take(100));
            let cause = format!("there is no branch set for the sources' tectonic region {}{hint}", quoted(region));
            context.fail(Problem::new(cause).in_file(path));
        }
        if !unused.is_empty() {
            context
                .note(format!("ground-motion branches of regions without sources are not read: {}", unused.join(", ")));
        }
        Ok(Some(regions))
    }

    fn read_set(&mut self, context: &mut Context, set: &Set<'_>) -> Option<Vec<(Shared, f64)>> {
        if set.kind != "gmpeModel" {
            context.fail(set.problem(format!("the uncertaintyType must be gmpeModel, not {}", quoted(set.kind))));
            return None;
        }
        let mut weighted = Vec::new();
        for branch in &set.branches {
            let arguments = branch.value.attributes().collect();
            let found = branch.value.text().and_then(|text| self.find(context, set.element.file(), &text, arguments));
            weighted
                .push(context.keep(found.map_err(|problem| branch.place(problem))).flatten().zip(Some(branch.weight)));
        }
        weighted.into_iter().collect()
    }

    /// The model that `text` names, bare or as a TOML table with arguments. `None` comes with a recorded error.
    fn find<'a>(
        &mut self,
        context: &mut Context,
        file: &Path,
        text: &'a str,
        mut arguments: Vec<(&'a str, &'a str)>,
    ) -> Result<Option<Shared>, Problem> {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let mut lines = lines.map(|line| line.split_once(" #").map_or(line, |(line, _)| line.trim_end()));
        let first = lines.next().ok_or_else(|| Problem::new("no ground-motion model is named"))?;
        let (name, rest) = match first.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((name, rest)) => (name.trim(), rest.trim()),
            None => (first.trim_end_matches("()"), ""),
        };
        let pair = |line: &'a str| line.split_once('=').map_or((line, ""), |(key, value)| (key.trim(), value.trim()));
        arguments.extend([rest].into_iter().filter(|rest| !rest.is_empty()).chain(lines).map(pair));
        if name == TABLE.0 {
            return match arguments[..] {
                [(key, table)] if key == TABLE.1 => self.table(context, file, table.trim_matches(['"', '\''])),
                _ => Err(Problem::new(format!("{} takes one argument, {} = \"FILE.csv\"", TABLE.0, TABLE.1))),
            };
        }
        let model = gmm::by_name(name).map_err(Problem::new)?;
        if !arguments.is_empty() {
            let keys: Vec<String> = arguments.iter().take(4).map(|(key, _)| quoted(key)).collect();
            return Err(Problem::new(format!("{name} with the argument {} is not supported", keys.join(", "))));
        }
        Ok(self.0.entry(name.to_owned()).or_insert(Some(model)).clone())
    }

    fn table(&mut self, context: &mut Context, file: &Path, name: &str) -> Result<Option<Shared>, Problem> {
        if name.ends_with(".hdf5") {
            return Err(Problem::new(format!("{} in HDF5 is not supported: give the table as CSV", TABLE.0)));
        }
        let path = text::beside(file, name);
        let table = self.0.entry(path.display().to_string());
        Ok(table.or_insert_with(|| model_table::read(context, &path)).clone())
    }
}
