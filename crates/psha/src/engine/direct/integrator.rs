//! The nested integrals over magnitude, depth and cells of epicentres, each halved where its error is too large.

use std::borrow::Cow;

pub(crate) use super::cells::CellBuffers;
use super::cells::Term;
use super::sum::{Level, Sum};
use crate::engine::accuracy::pieces::{Integral, Part};
use crate::engine::input::{Batch, Bins};
use crate::engine::plan::rows::{PlannedSource, Task};
use crate::engine::sources::geometry::{Cell, Oriented, Scope, View};
use crate::error::Error;
use crate::numeric::lobatto::{Node, Span};

/// Nothing more is halved in a source once halving has taken this many nodes, which is some seconds of work.
const MOST_NODES: usize = 200_000_000;
/// Nor is a cell that has been halved this often, or an interval this short.
const MOST_HALVINGS: usize = 60;
const SHORTEST: f64 = 1e-6;
/// A sliver may be all that a bin holds. However small, it gets up to this many halvings, for the bin's means.
const SLIVER_HALVINGS: usize = 6;
/// An interval holds many cells, so it may keep this many times their error.
const INTERVAL_ERROR: f64 = 3.0;

/// The bins of a disaggregation, and what is shown the nodes that are kept.
pub(crate) type Visit<'a, 'v> = (&'a Bins<'a>, &'a mut (dyn FnMut(&Batch<'_>) + 'v));

/// Integrates a part, leaving in each cell at most each level's threshold of error. An infinite one halves nothing.
pub(crate) fn integrate(
    task: &Task<'_>,
    part: Part<'_>,
    thresholds: &[f64],
    mut visit: Option<Visit<'_, '_>>,
    buffers: &mut CellBuffers,
) -> Result<Integral, Error> {
    let (mut sum, mut exhausted) = (Sum::zero(task.plan.sources[part.sources[0]].rows, thresholds.len()), false);
    for source in part.sources.iter().map(|&index| &task.plan.sources[index]) {
        let (bins, [near, far]) = (visit.as_ref().map(|visit| visit.0), part.range_km);
        let range_km = [near, far.min(source.ruptures.reach_km)];
        let (isotropic, needs) = (source.ruptures.isotropic, task.plan.regions[source.region].needs);
        let scope = Scope { site: task.frame, range_km, isotropic, needs, bins };
        let view = source.geometry.view(scope).map_err(|cause| Error::in_source(source.source.id(), cause))?;
        let visitor = visit.as_mut().map(|visit| &mut *visit.1 as &mut dyn FnMut(&Batch<'_>));
        let mut integrator = Integrator { task, source, view, thresholds, bins, visitor, buffers, nodes_spent: 0 };
        integrator.over_magnitudes(&mut sum)?;
        exhausted |= integrator.nodes_spent > MOST_NODES;
    }
    Ok(Integral { errors: sum.levels.iter().map(Level::error).collect(), rates: sum.rates, exhausted })
}

struct Integrator<'a> {
    task: &'a Task<'a>,
    source: &'a PlannedSource,
    view: Box<dyn View + 'a>,
    thresholds: &'a [f64],
    bins: Option<&'a Bins<'a>>,
    /// Taken away while it is not yet known whether an interval will be kept.
    visitor: Option<&'a mut dyn FnMut(&Batch<'_>)>,
    buffers: &'a mut CellBuffers,
    nodes_spent: usize,
}

/// A node of magnitude or depth, with its index among the rupture set's own nodes if it is one of them.
type Indexed = (Node, Option<usize>);

/// Adds a node's term to a sum, at the levels that are open.
type Integrand<'f, 'a> = dyn Fn(&mut Integrator<'a>, Indexed, &[bool], &mut Sum) -> Result<(), Error> + 'f;

impl<'a> Integrator<'a> {
    fn over_magnitudes(&mut self, sum: &mut Sum) -> Result<(), Error> {
        let (open, mut first) = (vec![true; self.thresholds.len()], 0);
        for &span in &self.source.ruptures.magnitudes {
            match self.bins {
                // The set's own ruptures may stand for others that differ in the distance that is binned.
                Some(bins) => (span.cut(bins.magnitudes).into_iter())
                    .try_for_each(|span| self.over_span((span, None), &open, sum, &Self::over_depths))?,
                None => self.over_span((span, Some(first)), &open, sum, &Self::over_depths)?,
            }
            first += span.nodes().len();
        }
        Ok(())
    }

    fn over_depths(&mut self, magnitude: Indexed, open: &[bool], sum: &mut Sum) -> Result<(), Error> {
        let (source, mut first) = (self.source, 0);
        let rates: Cow<'_, [f64]> = match magnitude {
            (_, Some(index)) => source.rates(index).into(),
            (node, None) => source.rates_at(node).collect(),
        };
        if rates.iter().all(|&rate| rate == 0.0) {
            return Ok(());
        }
        let (rate, mut by_model) = (source.mean(&rates), Sum::zero(source.rows / rates.len(), open.len()));
        for &(span, weight) in &source.ruptures.depths {
            self.over_span((span, Some(first)), open, &mut by_model, &|this, depth, open, sum| {
                this.over_planes([magnitude, depth], (weight * depth.0.weight, rate), open, sum)
            })?;
            first += span.nodes().len();
        }
        for (rows, rate) in sum.rates.chunks_exact_mut(by_model.rates.len()).zip(rates.iter()) {
            rows.iter_mut().zip(&by_model.rates).for_each(|(sum, share)| *sum += rate * share);
        }
        sum.levels.iter_mut().zip(&by_model.levels).for_each(|(sum, level)| sum.add(level));
        Ok(())
    }

    /// `first` is the index of the span's first node, if it is one of the rupture set's own.
    fn over_span(
        &mut self,
        (span, first): (Span, Option<usize>),
        open: &[bool],
        sum: &mut Sum,
        integrand: &Integrand<'_, 'a>,
    ) -> Result<(), Error> {
        let nodes = || span.nodes().enumerate().map(|(i, node)| (node, first.map(|first| first + i)));
        if span.length() == 0.0 {
            return nodes().try_for_each(|node| integrand(self, node, open, sum));
        }
        let (visitor, width) = (self.visitor.take(), open.len());
        let (mut whole, mut checks) = (Sum::zero(sum.rates.len() / width, width), vec![[0.0; 4]; width]);
        for node in nodes() {
            let before: Vec<f64> = whole.levels.iter().map(|level| level.mean).collect();
            integrand(self, node, open, &mut whole)?;
            for ((checks, level), before) in checks.iter_mut().zip(&whole.levels).zip(before) {
                checks.iter_mut().zip(node.0.checks).for_each(|(sum, factor)| *sum += factor * (level.mean - before));
            }
        }
        self.visitor = visitor;
        let own: Vec<Level> = checks.into_iter().map(|checks| Level::new(0.0, checks, 0.0)).collect();
        // The null rules also pick up the errors of the inner integrals, which halving would not cure.
        let rough = |i: usize| own[i].error() > INTERVAL_ERROR * self.thresholds[i].max(whole.levels[i].error());
        let failing = self.failing(open, span.length() > SHORTEST, rough);
        whole.levels.iter_mut().zip(&own).for_each(|(level, own)| level.add(own));
        sum.add(&whole, |level| open[level] && failing.as_ref().is_none_or(|failing| !failing[level]));
        match failing {
            Some(open) => {
                span.halves().into_iter().try_for_each(|half| self.over_span((half, None), &open, sum, integrand))
            }
            None if self.visitor.is_some() => nodes().try_for_each(|node| integrand(self, node, open, &mut whole)),
            None => Ok(()),
        }
    }

    /// `factors` are the weight of the depth, and the mean annual rate of the magnitude.
    fn over_planes(
        &mut self,
        at: [Indexed; 2],
        factors: (f64, f64),
        open: &[bool],
        sum: &mut Sum,
    ) -> Result<(), Error> {
        let (set, kinds) = (&self.source.ruptures, &self.task.plan.regions[self.source.region].kinds);
        let first = at[0].1.zip(at[1].1).map(|(m, depth)| m * set.per_magnitude + depth * set.mechanisms.len());
        for (index, mechanism) in set.mechanisms.iter().enumerate() {
            let kind = match first {
                Some(first) => &kinds[set.members[first + index].kind],
                None => &kinds.kind(set, index, at[0].0.at, at[1].0.at),
            };
            let rupture = Oriented { kind, strikes: &mechanism.strikes };
            for cell in self.view.cells(rupture) {
                self.over_cell(rupture, (&cell, usize::from(first.is_none())), factors, open, sum)?;
            }
        }
        Ok(())
    }

    fn over_cell(
        &mut self,
        rupture: Oriented<'_>,
        (cell, halvings): (&Cell, usize),
        (weight, rate): (f64, f64),
        open: &[bool],
        sum: &mut Sum,
    ) -> Result<(), Error> {
        let Self { task, source, bins, .. } = *self;
        let nodes = &mut self.buffers.nodes;
        nodes.clear();
        self.view.nodes(rupture, cell, nodes);
        if nodes.len() == 0 {
            return Ok(());
        }
        nodes.pad();
        self.nodes_spent += halvings.min(1) * nodes.len().max(64);
        let term = Term { task, source, rupture: &rupture.kind.rupture, cell, weight, rate, bins };
        self.buffers.evaluate(&term, open)?;
        let sliver = self.buffers.has_sliver && halvings <= SLIVER_HALVINGS;
        let rough =
            |level: usize| sliver || self.buffers.sum.levels[level].independent_error() > self.thresholds[level];
        let failing = self.failing(open, cell.dimensions > 0 && halvings < MOST_HALVINGS, rough);
        sum.add(&self.buffers.sum, |level| open[level] && failing.as_ref().is_none_or(|failing| !failing[level]));
        match (failing, &mut self.visitor) {
            (Some(open), _) => {
                let halves = cell.halves(if cell.dimensions > 1 { self.buffers.roughest(&open) } else { 0 });
                halves
                    .iter()
                    .try_for_each(|half| self.over_cell(rupture, (half, halvings + 1), (weight, rate), &open, sum))
            }
            (None, Some(visitor)) => self.buffers.show(&term, visitor),
            (None, None) => Ok(()),
        }
    }

    /// Which of the open levels need halves, if any do. A disaggregation's two sums keep the same nodes.
    fn failing(&self, open: &[bool], can_halve: bool, rough: impl Fn(usize) -> bool) -> Option<Vec<bool>> {
        let fails = |level: usize| open[level] && rough(level);
        (can_halve && self.nodes_spent <= MOST_NODES && (0..open.len()).any(fails))
            .then(|| (0..open.len()).map(|level| self.bins.is_some() || fails(level)).collect())
    }
}
