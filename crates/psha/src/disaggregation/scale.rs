//! The bins along one axis of a disaggregation.

use super::request::{Edges, Spacing};
use crate::limits;
use crate::model::snap;

/// A value this close to an edge is on it.
const ON_EDGE: f64 = 1e-9;

/// The edges of one axis, between −∞ and +∞.
#[derive(Clone)]
pub(super) struct Scale {
    pub(super) edges: Vec<f64>,
    /// The least value of each bin but the first.
    starts: Vec<f64>,
    /// Whether the user wants the finite bins kept even when they are empty.
    given: bool,
}

impl Scale {
    /// Evenly spaced edges cover `from..=to`, as far as the limit on their number allows.
    pub(super) fn new(edges: &Edges, from: f64, to: f64) -> Self {
        let finite: Vec<f64> = match &edges.spacing {
            Spacing::Given(edges) => edges.clone(),
            Spacing::Every(width) => {
                let steps = snap(from / width).floor() as i64..=((to / width).floor() as i64).saturating_add(1);
                steps.take(limits::DISAGGREGATION_BINS + 2).map(|step| snap(step as f64 * width)).collect()
            }
        };
        let given = matches!(edges.spacing, Spacing::Given(_));
        let start =
            |(i, edge): (usize, &f64)| if edges.closed_above && i > 0 { edge + ON_EDGE } else { edge - ON_EDGE };
        let starts = finite.iter().enumerate().map(start).collect();
        Self { edges: [&[f64::NEG_INFINITY], &finite[..], &[f64::INFINITY]].concat(), starts, given }
    }

    pub(super) fn finite(&self) -> &[f64] {
        &self.edges[1..self.edges.len() - 1]
    }

    pub(super) fn bin(&self, value: f64) -> usize {
        self.starts.partition_point(|start| *start <= value)
    }

    /// [`bin`](Self::bin), which is quicker when it is the `likely` one.
    pub(super) fn bin_near(&self, value: f64, likely: usize) -> usize {
        let holds =
            likely > 0 && self.starts[likely - 1] <= value && self.starts.get(likely).is_none_or(|end| value < *end);
        if holds { likely } else { self.bin(value) }
    }

    /// The first and last edges to report, when these are the first and last bins that hold anything.
    pub(super) fn reported(&self, used: Option<[usize; 2]>) -> [usize; 2] {
        let [first, last] = [1, self.edges.len() - 2];
        match (used, self.given) {
            (Some([low, high]), true) => [low.min(first), (high + 1).max(last)],
            (Some([low, high]), false) => [low, high + 1],
            (None, true) => [first, last],
            (None, false) => [first, first + 1],
        }
    }
}
