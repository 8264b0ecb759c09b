//! A model's alternatives as numbered random variables.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::error::Error;
use crate::model::{Branch, Model, Source};

/// One choice among alternatives, none of which has weight 0.
#[derive(Debug)]
pub(super) struct Variable {
    pub(super) weights: Vec<f64>,
    pub(super) names: Vec<String>,
    /// Realizations reach a variable without a gate always.
    gate: Option<Gate>,
    /// How many variables stand above it in the longest chain of gates.
    pub(super) depth: usize,
}

/// Open to realizations that take any of these source models, or any of these values of earlier variables.
#[derive(Debug, Default)]
struct Gate {
    source_models: BTreeSet<usize>,
    values: Vec<(usize, usize)>,
}

impl Variable {
    pub(super) fn ungated<'a>(alternatives: impl Iterator<Item = (&'a str, f64)>) -> Self {
        let (names, weights) = alternatives.map(|(name, weight)| (name.to_owned(), weight)).unzip();
        Self { weights, names, gate: None, depth: 0 }
    }

    /// Whether a realization reaches the variable, given whether it takes a value of an earlier variable.
    pub(super) fn reached(&self, source_model: usize, takes: impl Fn(usize, usize) -> bool) -> bool {
        self.gate.as_ref().is_none_or(|gate| {
            gate.source_models.contains(&source_model) || gate.values.iter().any(|&(above, value)| takes(above, value))
        })
    }

    /// The variables that decide whether it is reached.
    pub(super) fn above(&self) -> impl Iterator<Item = usize> {
        self.gate.iter().flat_map(|gate| &gate.values).map(|value| value.0)
    }
}

/// The branch sets of a model, with their names resolved. Variable i is set i.
pub(super) struct Sets<'a> {
    pub(super) variables: Vec<Variable>,
    /// The branch of each value of each variable.
    pub(super) branches: Vec<Vec<&'a Branch>>,
    by_source: HashMap<&'a str, Vec<usize>>,
    for_any_source: Vec<usize>,
    model: &'a Model,
}

impl<'a> Sets<'a> {
    pub(super) fn new(model: &'a Model, problems: &mut Vec<Error>) -> Self {
        let mut sets =
            Self { variables: vec![], branches: vec![], by_source: HashMap::new(), for_any_source: vec![], model };
        if model.branch_sets().is_empty() {
            return sets;
        }
        let sources = || model.source_models().iter().flat_map(|sources| sources.sources_as_given());
        let ids: HashSet<&str> = sources().map(Source::id).collect();
        let regions: HashSet<&str> = sources().map(Source::region).collect();
        let source_models: HashMap<&str, usize> =
            model.source_models().iter().enumerate().map(|(index, sources)| (sources.id(), index)).collect();
        // A branch of weight 0 has a name but no value.
        let mut values: HashMap<&str, Option<(usize, usize)>> = HashMap::new();

        for (index, set) in model.branch_sets().iter().enumerate() {
            let mut refuse = |cause: String| problems.push(Error::invalid(format!("branch set {:?}", set.id), cause));
            for id in set.sources.iter().flatten().collect::<BTreeSet<_>>() {
                if !ids.contains(id.as_str()) {
                    refuse(format!("there is no source {id:?}"));
                }
                sets.by_source.entry(id).or_default().push(index);
            }
            if set.sources.is_none() {
                sets.for_any_source.push(index);
            }
            if let Some(region) = set.region.as_deref().filter(|region| !regions.contains(region)) {
                refuse(format!("no source is in the region {region:?}"));
            }
            let gate = set.after.as_ref().map(|ids| {
                let mut gate = Gate::default();
                for id in ids {
                    match (values.get(id.as_str()), source_models.get(id.as_str())) {
                        (Some(value), _) => gate.values.extend(*value),
                        (None, Some(&source_model)) => drop(gate.source_models.insert(source_model)),
                        (None, None) => {
                            refuse(format!("{id:?} is neither a source model nor a branch of an earlier set"))
                        }
                    }
                }
                gate
            });
            let (branches, impossible): (Vec<_>, Vec<_>) = set.branches.iter().partition(|branch| branch.weight > 0.0);
            values.extend(impossible.iter().map(|branch| (branch.id(), None)));
            values.extend(branches.iter().enumerate().map(|(value, branch)| (branch.id(), Some((index, value)))));
            let mut variable =
                Variable { gate, ..Variable::ungated(branches.iter().map(|branch| (branch.id(), branch.weight))) };
            variable.depth = variable.above().map(|above| sets.variables[above].depth + 1).max().unwrap_or(0);
            sets.variables.push(variable);
            sets.branches.push(branches);
        }
        sets
    }

    /// For each set, whether any realization of this source model reaches it.
    pub(super) fn reachable(&self, source_model: usize) -> Vec<bool> {
        let mut reachable: Vec<bool> = Vec::with_capacity(self.variables.len());
        for variable in &self.variables {
            reachable.push(variable.reached(source_model, |above, _| reachable[above]));
        }
        reachable
    }

    /// The sets that name this source, or no source.
    pub(super) fn candidates(&self, source: &Source) -> impl Iterator<Item = usize> {
        self.by_source.get(source.id()).into_iter().flatten().chain(&self.for_any_source).copied()
    }

    /// The reachable sets that change a source, in order.
    pub(super) fn changing(&self, source: &Source, reachable: &[bool]) -> Vec<usize> {
        let covers = |set: usize| self.model.branch_sets()[set].region.as_deref().is_none_or(|r| r == source.region());
        let mut sets: Vec<usize> = self.candidates(source).filter(|&set| reachable[set] && covers(set)).collect();
        sets.sort_unstable();
        sets
    }

    /// These sets and all that decide whether they are reached, in order.
    pub(super) fn with_those_above(&self, sets: &[usize]) -> Vec<usize> {
        let (mut all, mut pending) = (BTreeSet::new(), sets.to_vec());
        while let Some(set) = pending.pop() {
            if all.insert(set) {
                pending.extend(self.variables[set].above());
            }
        }
        all.into_iter().collect()
    }
}
