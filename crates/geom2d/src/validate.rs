//! Turns rings as people give them into a valid polygon's, in O(n log n).
//!
//! The sweep of Shamos and Hoey finds edges that cross. Rings that do not cross bound a polygon exactly if, all along
//! the sweep line, edges with the interior above them alternate with edges that have it below.

use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use crate::sweep::{self, Span, Vertex};
use crate::vector::{Point, edges, orient, signed_area};
use crate::{Edge, Error};

/// With these two, the exact predicates neither overflow nor underflow.
const MAX_COORDINATE: f64 = 1e60;
const MIN_COORDINATE: f64 = 1e-120;

/// Open rings without repeated vertices, with the interior on the left of every edge.
pub(crate) fn validated(given: Vec<Vec<Point>>) -> Result<Vec<Vec<Point>>, Error> {
    let cleaned = given.into_iter().enumerate().map(|(ring, points)| cleaned(ring, points));
    let (mut rings, numbers): (Vec<_>, Vec<_>) = cleaned.collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
    let reversed: Vec<bool> = rings.iter().enumerate().map(|(i, ring)| is_anticlockwise(ring) != (i == 0)).collect();
    let mut sweep = Sweep { rings: &rings, numbers: &numbers, reversed: &reversed, line: BTreeSet::new(), stray: None };
    for vertices in sweep::vertices(&rings).chunk_by(|a, b| a.point == b.point) {
        sweep.pass(vertices)?;
    }
    // A ring that crosses itself has no inside, so a stray hole is only reported once no crossing has been found.
    if let Some(span) = sweep.stray {
        return Err(Error::StrayHole { edge: sweep.name(&span) });
    }
    rings.iter_mut().zip(reversed).filter(|(_, reversed)| *reversed).for_each(|(ring, _)| ring[1..].reverse());
    match signed_area(rings.iter().flat_map(|ring| edges(ring))) > MIN_COORDINATE {
        true => Ok(rings),
        false => Err(Error::ZeroArea { ring: 0 }),
    }
}

pub(crate) fn checked_center(center: Point) -> Result<Point, Error> {
    match center.into_iter().find(|value| value.is_nan() || value.abs() > MAX_COORDINATE) {
        Some(value) => Err(Error::Center { value }),
        None => Ok(center),
    }
}

/// The distinct vertices of a ring, and the numbers they were given under.
fn cleaned(ring: usize, given: Vec<Point>) -> Result<(Vec<Point>, Vec<usize>), Error> {
    let (mut points, mut numbers) = (Vec::with_capacity(given.len()), Vec::with_capacity(given.len()));
    for (vertex, point) in given.into_iter().enumerate() {
        if let Some(value) = point.into_iter().find(|value| value.is_nan() || value.abs() > MAX_COORDINATE) {
            return Err(Error::Coordinate { ring, vertex, value });
        }
        let point = point.map(|value| if value.abs() < MIN_COORDINATE { 0.0 } else { value });
        if points.last() != Some(&point) {
            points.push(point);
            numbers.push(vertex);
        }
    }
    if points.first() == points.last() {
        points.pop();
        numbers.pop();
    }
    match points.iter().skip(2).any(|&point| orient(points[0], points[1], point) != 0.0) {
        true => Ok((points, numbers)),
        false => Err(Error::ZeroArea { ring }),
    }
}

/// A simple ring turns its own way at its leftmost vertex.
fn is_anticlockwise(ring: &[Point]) -> bool {
    let count = ring.len();
    let first = (1..count).fold(0, |first, i| if ring[i] < ring[first] { i } else { first });
    orient(ring[(first + count - 1) % count], ring[first], ring[(first + 1) % count]) > 0.0
}

struct Sweep<'a> {
    rings: &'a [Vec<Point>],
    numbers: &'a [Vec<usize>],
    reversed: &'a [bool],
    line: BTreeSet<Span>,
    stray: Option<Span>,
}

impl Sweep<'_> {
    /// Moves the line past the vertices at one point.
    fn pass(&mut self, vertices: &[Vertex]) -> Result<(), Error> {
        let (rings, point) = (self.rings, vertices[0].point);
        if let Some(pair) = vertices.windows(2).find(|pair| pair[0].ring == pair[1].ring) {
            return Err(Error::SelfContact { edges: self.names(&pair[0].spans(rings)[1], &pair[1].spans(rings)[1]) });
        }
        let spans = || vertices.iter().flat_map(|vertex| vertex.spans(rings));
        for span in spans().filter(|span| span.right == point) {
            self.line.remove(&span);
            self.require_apart(self.below(&span), self.above(&span))?;
        }
        let through = self.line.get(&Span::probe(point)).copied();
        for span in spans().filter(|span| span.left == point) {
            if let Some(other) = self.line.replace(span) {
                return Err(Error::Overlap { edges: self.names(&span, &other) });
            }
            self.require_apart(self.below(&span), Some(&span))?;
            self.require_apart(Some(&span), self.above(&span))?;
        }
        if let Some(through) = through
            && let Some(span) = spans().find(|span| span.ring == through.ring)
        {
            return Err(Error::SelfContact { edges: self.names(&span, &through) });
        }
        if self.stray.is_none() {
            self.stray = self.out_of_turn(point);
        }
        Ok(())
    }

    /// A hole's edge that breaks the alternation just past `point`.
    fn out_of_turn(&self, point: Point) -> Option<Span> {
        let is_floor = |span: &Span| span.forward != self.reversed[span.ring];
        let probe = Span::probe(point);
        let mut lower = self.below(&probe);
        let mut upwards = lower.map_or(self.line.range(..), |lower| self.line.range((Excluded(lower), Unbounded)));
        loop {
            let upper = upwards.next();
            if lower.is_some_and(is_floor) == upper.is_none_or(is_floor) {
                let holes = [lower, upper].into_iter().flatten().filter(|span| span.ring > 0);
                return holes.max_by_key(|span| span.left == point).or(upper).or(lower).copied();
            }
            if *upper? != probe {
                return None;
            }
            lower = upper;
        }
    }

    fn below(&self, span: &Span) -> Option<&Span> {
        self.line.range(..span).next_back()
    }

    fn above(&self, span: &Span) -> Option<&Span> {
        self.line.range((Excluded(span), Unbounded)).next()
    }

    fn require_apart(&self, lower: Option<&Span>, upper: Option<&Span>) -> Result<(), Error> {
        match lower.zip(upper) {
            Some((lower, upper)) if lower.crosses(upper) => Err(Error::Crossing { edges: self.names(lower, upper) }),
            _ => Ok(()),
        }
    }

    fn name(&self, span: &Span) -> Edge {
        let numbers = &self.numbers[span.ring];
        Edge { ring: span.ring, vertices: [numbers[span.index], numbers[(span.index + 1) % numbers.len()]] }
    }

    fn names(&self, a: &Span, b: &Span) -> [Edge; 2] {
        let (a, b) = (self.name(a), self.name(b));
        [a.min(b), a.max(b)]
    }
}
