//! The alternative sets of sources that the first branch sets of a logic tree put together from files.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use psha::{Model, Source, SourceModel};

use super::selection::BRANCH;
use super::source_files::SourceFiles;
use super::tree::{BRANCHES, REGION, SOURCES, Set};
use crate::context::Context;
use crate::problem::quoted;
use crate::{Problem, limits};

/// For each branch, the ids of the source models that take it.
pub(super) type Takers<'a> = HashMap<&'a str, Vec<String>>;

/// One way through the sets.
#[derive(Clone)]
struct Choice<'a> {
    branches: Vec<&'a str>,
    weight: f64,
    paths: Vec<PathBuf>,
}

/// A model of one set of sources, which is in these files.
pub(super) fn single(context: &mut Context, files: &mut SourceFiles, paths: &[PathBuf]) -> Model {
    files.expect(paths.iter());
    Model::new(joined(context, files, paths, &mut count(paths.iter())))
}

/// A source model for each way through a `sourceModel` set and the `extendModel` sets that add files to it.
pub(super) fn read<'a>(
    context: &mut Context,
    files: &mut SourceFiles,
    sets: &[&Set<'a>],
) -> Result<(Model, Takers<'a>), Problem> {
    if sets[0].kind != "sourceModel" {
        return Err(
            sets[0].problem(format!("the first set must be of the type sourceModel, not {}", quoted(sets[0].kind)))
        );
    }
    let mut choices = vec![Choice { branches: Vec::new(), weight: 1.0, paths: Vec::new() }];
    for set in sets {
        choices = extended(choices, set).map_err(|problem| set.place(problem))?;
    }
    let chosen = files.selection.branch.clone();
    let is_chosen = |choice: &Choice<'_>| chosen.as_ref().is_none_or(|id| choice.branches[0] == id);
    chosen.iter().try_for_each(|id| check_chosen(sets, id))?;
    choices.iter_mut().filter(|choice| !is_chosen(choice)).for_each(|choice| choice.paths.clear());
    files.expect(choices.iter().flat_map(|choice| &choice.paths));
    let mut uses = count(choices.iter().flat_map(|choice| &choice.paths));
    let (mut models, mut takers) = (Vec::new(), Takers::new());
    for choice in &choices {
        let id = choice.branches.join("+");
        if choice.paths.is_empty() && is_chosen(choice) {
            context.warn(sets[0].problem(format!("{} names no file, so it has no earthquakes", quoted(&id))));
        }
        choice.branches.iter().for_each(|branch| takers.entry(branch).or_default().push(id.clone()));
        models.push(SourceModel::new(id, choice.weight, joined(context, files, &choice.paths, &mut uses)));
    }
    Ok((Model::from_source_models(models).map_err(|error| sets[0].problem(error))?, takers))
}

/// Refuses a choice of one source model where OpenQuake would make another of it.
fn check_chosen(sets: &[&Set<'_>], id: &str) -> Result<(), Problem> {
    let alike: Vec<&str> = sets[0].branches.iter().map(|branch| branch.id).filter(|own| own.contains(id)).collect();
    let cause = match alike.iter().find(|&&own| own != id) {
        _ if !alike.contains(&id) => "it is none of these branches".to_owned(),
        Some(other) => format!("OpenQuake would also keep {}: rename one of them", quoted(other)),
        None if sets.len() > 1 => "it is not supported in a tree with extendModel".to_owned(),
        None => return Ok(()),
    };
    Err(sets[0].problem(format!("{BRANCH} is {}, but {cause}", quoted(id))))
}

fn extended<'a>(choices: Vec<Choice<'a>>, set: &Set<'a>) -> Result<Vec<Choice<'a>>, Problem> {
    if let Some(filter) = [SOURCES, REGION].iter().find(|filter| set.element.attribute(filter).is_some()) {
        return Err(Problem::new(format!("a set of source models takes no {filter}")));
    }
    // A model of empty alternatives checks the set's weights and rescales them.
    let weights = set.branches.iter().map(|branch| SourceModel::new(branch.id, branch.weight, []));
    let weights = Model::from_source_models(weights).map_err(Problem::new)?;
    let names = set.branches.iter().map(|branch| Ok(super::paths(set.element.file(), &branch.value.text()?)));
    let names = names.collect::<Result<Vec<_>, Problem>>()?;
    let after: HashSet<&str> = set.filter(BRANCHES).into_iter().flatten().collect();
    let (mut all, mut size) = (Vec::new(), 0);
    for choice in choices {
        if !choice.branches.is_empty() && !after.is_empty() && !choice.branches.iter().any(|id| after.contains(id)) {
            all.push(choice);
            continue;
        }
        for ((branch, paths), weight) in set.branches.iter().zip(&names).zip(weights.source_models()) {
            size += choice.paths.len() + paths.len();
            limits::check("files in all source models", size, limits::MAX_FILES)?;
            limits::check("source models", all.len() + 1, psha::limits::BRANCHES)?;
            limits::check("sets that extend one source model", choice.branches.len(), limits::MAX_NESTING)?;
            all.push(Choice {
                branches: [&choice.branches[..], &[branch.id]].concat(),
                weight: choice.weight * weight.weight(),
                paths: [&choice.paths[..], paths].concat(),
            });
        }
    }
    Ok(all)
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
