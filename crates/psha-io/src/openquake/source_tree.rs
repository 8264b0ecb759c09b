//! The source-model logic tree: alternative sources, and changes to their magnitudes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use psha::{BranchSet, Change, Model, Source, SourceModel};

use super::ini::Ini;
use super::source_files::SourceFiles;
use super::tree::{self, Branch, Set};
use super::xml::Xml;
use crate::context::Context;
use crate::problem::quoted;
use crate::{Problem, hint, text};

const TREE: &str = "source_model_logic_tree_file";
const CHANGES: [&str; 4] = ["abGRAbsolute", "maxMagGRAbsolute", "bGRRelative", "maxMagGRRelative"];
const SOURCES: &str = "applyToSources";
const REGION: &str = "applyToTectonicRegionType";
const BRANCHES: &str = "applyToBranches";

/// The model without its ground motion. It holds what could be read, so that the rest can be checked against it.
pub(super) fn read(context: &mut Context, ini: &Ini<'_>, files: &mut SourceFiles) -> Option<Model> {
    let model = match super::one_of(context, ini, &[TREE, "source_model_file"]) {
        Some((TREE, name)) => {
            let path = text::beside(ini.file, name);
            let model = from_tree(context, &path, files);
            context.keep(model).flatten()
        }
        Some((_, names)) => {
            let paths = super::paths(ini.file, names);
            let mut uses = count(paths.iter());
            Some(Model::new(joined(context, files, &paths, &mut uses)))
        }
        None => {
            context.fail(ini.problem(TREE, "it is missing: name the logic tree, or one model as source_model_file"));
            None
        }
    };
    files.finish(context);
    model
}

fn from_tree(context: &mut Context, path: &Path, files: &mut SourceFiles) -> Result<Option<Model>, Problem> {
    let text = context.read(path)?;
    let xml = Xml::parse(path, &text)?;
    let elements = tree::sets(&xml)?;
    let sets: Vec<_> = elements.iter().map(|&set| context.keep(Set::read(set, &[SOURCES, REGION, BRANCHES]))).collect();
    let Some(Some(first)) = sets.first() else { return Ok(None) };
    let model = source_models(context, first, files);
    let Some(mut model) = context.keep(model) else { return Ok(None) };

    let mut branch_ids = HashSet::new();
    let all_read = sets.iter().all(Option::is_some);
    for set in sets.iter().flatten() {
        if set.filter(SOURCES).is_some_and(|ids| ids.is_empty()) {
            context.warn(set.problem(format!("{SOURCES} names no source, so the set changes nothing")));
        }
        for id in set.filter(BRANCHES).into_iter().flatten().filter(|id| all_read && !branch_ids.contains(id)) {
            context.fail(set.problem(format!("{BRANCHES} names {}, which is in no earlier set", quoted(id))));
        }
        for branch in set.branches.iter().filter(|branch| !branch_ids.insert(branch.id)) {
            context.fail(branch.place(Problem::new("the branchID is used twice")));
        }
    }
    let sources = || model.source_models().iter().flat_map(SourceModel::sources);
    let scope = Scope {
        ids: if sets.len() > 1 { sources().map(Source::id).collect() } else { HashSet::new() },
        regions: if sets.len() > 1 { sources().map(Source::region).collect() } else { HashSet::new() },
        gates: sets.iter().flatten().filter_map(|set| set.filter(BRANCHES)).flatten().collect(),
        files,
    };
    let changes = sets[1..].iter().flatten().filter_map(|set| Some((set, context.keep(scope.changes(set))??)));
    for (set, changes) in changes.collect::<Vec<_>>() {
        model.add_branch_set(changes).map_err(|error| set.problem(error))?;
    }
    Ok(Some(model))
}

fn source_models(context: &mut Context, set: &Set<'_>, files: &mut SourceFiles) -> Result<Model, Problem> {
    if set.kind != "sourceModel" {
        return Err(set.problem(format!("the first set must be of the type sourceModel, not {}", quoted(set.kind))));
    } else if let Some(filter) = [SOURCES, REGION].iter().find(|filter| set.element.attribute(filter).is_some()) {
        return Err(set.problem(format!("a set of source models takes no {filter}")));
    }
    let names = |branch: &Branch<'_>| Ok(super::paths(set.element.file(), &branch.value.text()?));
    let paths = set.branches.iter().map(names).collect::<Result<Vec<_>, Problem>>()?;
    let mut uses = count(paths.iter().flatten());
    let mut models = Vec::new();
    for (branch, paths) in set.branches.iter().zip(&paths) {
        if paths.is_empty() {
            context.warn(branch.place(Problem::new("it names no file, so it has no earthquakes")));
        }
        models.push(SourceModel::new(branch.id, branch.weight, joined(context, files, paths, &mut uses)));
    }
    Model::from_source_models(models).map_err(|error| set.problem(error))
}

fn count<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> HashMap<&'a Path, usize> {
    let mut uses = HashMap::new();
    paths.for_each(|path| *uses.entry(path.as_path()).or_default() += 1);
    uses
}

/// The sources of the files of one source model. `uses` counts how often each file is still to be named.
fn joined(
    context: &mut Context,
    files: &mut SourceFiles,
    paths: &[PathBuf],
    uses: &mut HashMap<&Path, usize>,
) -> Vec<Source> {
    let (mut all, mut named, mut ids) = (Vec::new(), HashSet::new(), HashSet::new());
    for path in paths {
        let again = uses.get_mut(path.as_path()).is_some_and(|uses| {
            *uses -= 1;
            *uses > 0
        });
        if !named.insert(path) {
            context.fail(Problem::new("one source model names this file twice").in_file(path));
            continue;
        }
        let mut sources = files.sources(context, path, again);
        if paths.len() > 1 {
            let own = sources.chunk_by(|a, b| a.id() == b.id()).map(|parts| parts[0].id());
            if let [first, others @ ..] = &own.filter(|&id| !ids.insert(id.to_owned())).collect::<Vec<_>>()[..] {
                let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
                let cause = format!(
                    "another file of this source model also has the source id {}{more}: all of them count, \
                     and are reported together",
                    quoted(first)
                );
                context.warn(Problem::new(cause).in_file(path));
            }
        }
        if all.is_empty() { all = sources } else { all.append(&mut sources) }
    }
    all
}

/// What the filters of a branch set can name.
struct Scope<'a> {
    ids: HashSet<&'a str>,
    regions: HashSet<&'a str>,
    /// The branches that some set depends on.
    gates: HashSet<&'a str>,
    files: &'a SourceFiles,
}

impl Scope<'_> {
    /// `None` for a set that bears only on sources that were left out.
    fn changes(&self, set: &Set<'_>) -> Result<Option<BranchSet>, Problem> {
        let mut ids = set.filter(SOURCES);
        let is_known = |id: &str| self.ids.contains(id) || self.files.left_out.contains(id) || self.files.incomplete;
        if let Some(id) = ids.iter().flatten().find(|id| !is_known(id)) {
            return Err(set.problem(format!("{SOURCES} names {}, but there is no such source", quoted(id))));
        }
        ids.iter_mut().for_each(|ids| ids.retain(|id| self.ids.contains(id)));
        let region = set.element.attribute(REGION);
        if let Some(region) = region.filter(|&region| !self.files.regions.contains(region) && !self.files.incomplete) {
            let hint = hint::did_you_mean(region, self.files.regions.iter().map(String::as_str).take(100));
            return Err(set.problem(format!("no source is in the tectonic region {}{hint}", quoted(region))));
        }
        let is_idle = ids.as_ref().is_some_and(Vec::is_empty) || region.is_some_and(|r| !self.regions.contains(r));
        if is_idle && !set.branches.iter().any(|branch| self.gates.contains(branch.id)) {
            return Ok(None);
        } else if !is_idle && !CHANGES.contains(&set.kind) {
            return Err(set.problem(match set.kind {
                "sourceModel" => "only the first set can be of the type sourceModel".to_owned(),
                kind => {
                    format!("the uncertaintyType {} is not supported; these are: {}", quoted(kind), CHANGES.join(", "))
                }
            }));
        } else if !is_idle && set.kind.ends_with("Absolute") && ids.is_none() && self.ids.len() > 1 {
            return Err(set.problem(format!("{} needs {SOURCES}, since there are several sources", set.kind)));
        }
        let branch = |branch: &Branch<'_>| {
            let change = if is_idle { Ok(Change::ShiftB(0.0)) } else { change(set.kind, branch) };
            change.map(|change| psha::Branch::new(branch.id, change, branch.weight)).map_err(|p| branch.place(p))
        };
        let branches = set.branches.iter().map(branch).collect::<Result<Vec<_>, _>>()?;
        let mut changes = BranchSet::new(set.id, branches).map_err(|error| set.problem(error))?;
        if is_idle {
            changes = changes.for_sources([""; 0]);
        } else {
            changes = ids.into_iter().fold(changes, BranchSet::for_sources);
            changes = region.into_iter().fold(changes, BranchSet::for_region);
        }
        Ok(Some(set.filter(BRANCHES).into_iter().filter(|ids| !ids.is_empty()).fold(changes, BranchSet::for_branches)))
    }
}

fn change(kind: &str, branch: &Branch<'_>) -> Result<Change, Problem> {
    match (kind, &branch.value.numbers(1_000)?[..]) {
        ("abGRAbsolute", &[a, b]) => Ok(Change::SetAB { a, b }),
        ("abGRAbsolute", _) => Err(Problem::new("abGRAbsolute takes two numbers: a and b")),
        ("maxMagGRAbsolute", &[max]) => Ok(Change::SetMax(max)),
        ("bGRRelative", &[by]) => Ok(Change::ShiftB(by)),
        ("maxMagGRRelative", &[by]) => Ok(Change::ShiftMax(by)),
        _ => Err(Problem::new(format!("{kind} takes one number"))),
    }
}
