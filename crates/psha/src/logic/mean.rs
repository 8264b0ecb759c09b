//! The exact mean probability of exceedance, without enumerating realizations.
//!
//! The probability of no exceedance is E[exp(−t Σ terms)], which factors over groups of terms that share no variable.
//! Where terms share one, the mean is taken over its values, after which they usually fall apart. So n zones with k
//! branches each cost n k, not kⁿ.

use std::collections::BTreeMap;

use super::terms::{Decision, Term};
use super::{Budget, Slot, Terms, poisson};
use crate::check;
use crate::error::Error;

const TANGLED: &str = "the logic tree's branch sets overlap on too many sources for its mean to be computed";
/// Each level at least doubles the work, so a plan that is deeper could never be run.
const DEEPEST: usize = 200;

/// A plan for the mean.
#[derive(Debug)]
pub(super) struct Mean {
    source_models: Mixture,
    depth: usize,
}

/// Alternatives, with their weights.
type Mixture = Vec<(f64, Sum)>;

/// Independent hazards: rows that are certain, and mixtures.
#[derive(Debug, Default)]
struct Sum {
    rows: Vec<usize>,
    mixtures: Vec<Mixture>,
}

impl Mean {
    pub(super) fn new(terms: &Terms, row: &dyn Fn(Slot, usize) -> usize) -> Result<Self, Error> {
        let values = terms.variables.iter().map(|variable| (variable.weights.len() == 1).then_some(0)).collect();
        let mut planner =
            Planner { terms, row, values, depth: 0, budget: Budget { left: 100_000_000, excess: TANGLED } };
        let source_models = terms
            .source_models
            .iter()
            .map(|(_, weight, terms)| Ok((*weight, planner.plan(&terms.iter().collect::<Vec<_>>(), 1)?)));
        Ok(Self { source_models: source_models.collect::<Result<_, Error>>()?, depth: planner.depth })
    }

    /// `rows` are as long as `out`.
    pub(super) fn probabilities(&self, rows: &[f64], years: f64, out: &mut [f64]) {
        mix(&self.source_models, rows, years, out, &mut vec![0.0; 2 * self.depth * out.len()]);
    }
}

fn mix(mixture: &Mixture, rows: &[f64], years: f64, out: &mut [f64], scratch: &mut [f64]) {
    let (one, scratch) = scratch.split_at_mut(out.len());
    out.fill(0.0);
    for (weight, sum) in mixture {
        add(sum, rows, years, one, scratch);
        out.iter_mut().zip(&*one).for_each(|(mean, p)| *mean = (*mean + weight * p).min(1.0));
    }
}

fn add(sum: &Sum, rows: &[f64], years: f64, out: &mut [f64], scratch: &mut [f64]) {
    let width = out.len();
    let (one, scratch) = scratch.split_at_mut(width);
    out.fill(0.0);
    for row in &sum.rows {
        out.iter_mut().zip(&rows[row * width..]).for_each(|(total, rate)| *total += rate);
    }
    if !sum.rows.is_empty() {
        poisson::all(out, years);
    }
    for mixture in &sum.mixtures {
        mix(mixture, rows, years, one, scratch);
        // Unlike 1 − (1 − p)(1 − q), this only adds, so that the smallest probabilities keep their digits.
        out.iter_mut().zip(&*one).for_each(|(p, q)| *p += q * (1.0 - *p));
    }
}

struct Planner<'a> {
    terms: &'a Terms,
    row: &'a dyn Fn(Slot, usize) -> usize,
    /// The variables that are fixed in the part being planned.
    values: Vec<Option<usize>>,
    depth: usize,
    budget: Budget,
}

impl Planner<'_> {
    fn plan(&mut self, terms: &[&Term], depth: usize) -> Result<Sum, Error> {
        check::require(depth <= DEEPEST, || TANGLED.into())?;
        self.depth = self.depth.max(depth);
        let mut sum = Sum::default();
        let mut open = Vec::new();
        for &term in terms {
            let mut free = Vec::new();
            let case = self.follow(&term.decision, &mut free);
            self.budget.spend(20 + free.len())?;
            match (case, self.values[term.ground_motion]) {
                (Some(case), Some(model)) => {
                    self.budget.spend(4 * self.terms.cases[case].len())?;
                    sum.rows.extend(self.terms.cases[case].iter().map(|&slot| (self.row)(slot, model)));
                }
                (_, model) => {
                    free.extend(model.is_none().then_some(term.ground_motion));
                    free.sort_unstable();
                    free.dedup();
                    open.push((term, free));
                }
            }
        }
        for (terms, readers) in components(&open) {
            let variable = self.most_shared(&readers);
            let mut mixture = Vec::new();
            for (value, &weight) in self.terms.variables[variable].weights.iter().enumerate() {
                self.values[variable] = Some(value);
                mixture.push((weight, self.plan(&terms, depth + 1)?));
            }
            self.values[variable] = None;
            sum.mixtures.push(mixture);
        }
        Ok(sum)
    }

    /// The case that the fixed variables lead to, or else `None` with the variables that still matter in `free`.
    fn follow(&self, decision: &Decision, free: &mut Vec<usize>) -> Option<usize> {
        match decision {
            Decision::Case(case) => Some(*case),
            Decision::Choice(variable, outcomes) => {
                if let Some(value) = self.values[*variable] {
                    return self.follow(&outcomes[value], free);
                }
                free.push(*variable);
                for outcome in outcomes {
                    self.follow(outcome, free);
                }
                None
            }
        }
    }

    /// The variable that most terms read. Among equals a gate goes first, and then the middle one, which halves a chain.
    fn most_shared(&self, readers: &BTreeMap<usize, usize>) -> usize {
        let rank = |variable: &usize| (readers[variable], std::cmp::Reverse(self.terms.variables[*variable].depth));
        let best = readers.keys().map(rank).max();
        let equals: Vec<&usize> = readers.keys().filter(|variable| Some(rank(variable)) == best).collect();
        *equals[equals.len() / 2]
    }
}

/// Splits terms into groups that share no variable, each with the number of its terms that read each variable.
fn components<'a>(open: &[(&'a Term, Vec<usize>)]) -> Vec<(Vec<&'a Term>, BTreeMap<usize, usize>)> {
    let mut readers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, (_, free)) in open.iter().enumerate() {
        free.iter().for_each(|&variable| readers.entry(variable).or_default().push(index));
    }
    let mut seen = vec![false; open.len()];
    let mut components = Vec::new();
    for start in 0..open.len() {
        let (mut terms, mut counts, mut pending) = (Vec::new(), BTreeMap::new(), vec![start]);
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                terms.push(open[index].0);
                for (variable, others) in open[index].1.iter().filter_map(|variable| readers.remove_entry(variable)) {
                    counts.insert(variable, others.len());
                    pending.extend(others);
                }
            }
        }
        if !terms.is_empty() {
            components.push((terms, counts));
        }
    }
    components
}
