//! Warnings for the logic trees that OpenQuake 3.26 does not compute as they are written.

use std::collections::{HashMap, HashSet};

use psha::{BranchSet, Model, Source};

use super::changes;
use super::ini::Ini;
use super::settings::whole;
use super::tree::{BRANCHES, Set};
use crate::context::Context;
use crate::problem::quoted;

/// `sets` are all those of the tree, and `changes` those that change a source of the `model`.
pub(super) fn warn(
    context: &mut Context,
    sets: &[&Set<'_>],
    changes: &[(&Set<'_>, BranchSet)],
    model: &Model,
    multi_points: Option<&HashSet<String>>,
) {
    stops_early(context, sets);
    if let Some((set, _)) = changes.iter().find(|(set, _)| set.kind == changes::ZONE) {
        context.warn(set.problem("as in OpenQuake, only the polygons are read, and the zone keeps its depths"));
    }
    if let Some(ids) = multi_points {
        let mut seen = HashSet::new();
        let sources = model.source_models().iter().flat_map(|model| model.sources());
        let sources: Vec<_> = sources.filter(|source| ids.contains(source.id()) && seen.insert(source.id())).collect();
        keeps_last_change(context, changes, &sources);
    }
}

/// OpenQuake applies no set to a path after one that passed that path by, unless the set names its branch.
fn stops_early(context: &mut Context, sets: &[&Set<'_>]) {
    let gate = |set: &Set<'_>| set.element.attribute(BRANCHES).is_some();
    let passes_by = |pair: &[&Set<'_>]| {
        let named: HashSet<&str> = pair[1].filter(BRANCHES).into_iter().flatten().collect();
        gate(pair[1]) && pair[0].branches.iter().any(|branch| !named.contains(branch.id))
    };
    let Some(before) = sets.windows(2).position(passes_by) else { return };
    if let Some(set) = sets[before + 2..].iter().find(|set| !gate(set)) {
        context.warn(set.problem(format!(
            "it has no {BRANCHES}, so it applies to every realization; OpenQuake 3.26 applies it only where the set {} \
             applies, so its results differ",
            quoted(sets[before + 1].id)
        )));
    }
}

/// Of the changes to the magnitudes of a multi-point source, OpenQuake makes only the last.
fn keeps_last_change(context: &mut Context, changes: &[(&Set<'_>, BranchSet)], multi_points: &[&Source]) {
    let of_magnitudes = changes.iter().filter(|(_, own)| !own.branches()[0].change().is_of_ruptures());
    let mut earlier = HashMap::new();
    for (set, _) in of_magnitudes {
        for id in set.bearing_on(multi_points.iter().copied()) {
            if let Some(first) = earlier.insert(id, set.id) {
                return context.warn(set.problem(format!(
                    "it changes the multi-point source {}, as does the set {}; a realization that reaches both takes \
                     both changes, but in OpenQuake 3.26 only the last, so its results differ",
                    quoted(id),
                    quoted(first)
                )));
            }
        }
    }
}

/// OpenQuake draws its samples by the usual weights, and then counts them equally for every measure.
pub(super) fn of_sampling(context: &mut Context, ini: &Ini<'_>, model: &Model) {
    let key = "number_of_logic_tree_samples";
    if model.weighs_by_measure() && ini.text(key).is_some_and(|text| whole(text).is_ok_and(|count| count > 0)) {
        let cause = "weights by measure are followed here, but OpenQuake 3.26 does not follow them when it samples, so \
                     its results differ";
        context.warn(ini.problem(key, cause));
    }
}
