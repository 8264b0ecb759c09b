//! The surface of a fault or of a rupture.

use std::collections::{HashMap, HashSet};

use psha::fault::FaultSurface;

use super::node::{Kind, Node};
use super::reader::Reader;
use crate::degrees;
use crate::hint::did_you_mean;
use crate::problem::quoted;
use crate::shape::{self, Edges};
use crate::surfaces::Budget;

const FORMS: [&str; 5] = ["trace", "edges", "profiles", "corners", "points"];
pub(super) const OF_TRACE: [&str; 4] = ["dip", "upper_depth_km", "lower_depth_km", "dip_direction"];
const COMPASS: [&str; 16] =
    ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];
/// A direction of dip that is nearer to the strike than this names neither side.
const LEAST_OFF_STRIKE_DEG: f64 = 20.0;

/// Surfaces by their names.
pub(super) type Sections<'a> = HashMap<&'a str, Option<FaultSurface>>;

pub(super) struct Surfaces {
    pub(super) edges: Option<Edges>,
    pub(super) budget: Budget,
}

impl Surfaces {
    /// One surface, or a list of those that break together. A name stands for one of the `sections`.
    pub(super) fn read(
        &mut self,
        reader: &mut Reader<'_>,
        node: &Node,
        sections: &Sections<'_>,
    ) -> Option<FaultSurface> {
        let mut named = HashSet::new();
        let parts = reader.each(node, |reader, item| match &item.kind {
            Kind::Text(name) if !sections.is_empty() => match sections.get(name.as_str()) {
                Some(_) if !named.insert(name) => reader.fail(item, format_args!("{} is listed twice", quoted(name))),
                Some(section) => section.clone(),
                None => {
                    let hint = did_you_mean(name, sections.keys().copied().take(10_000));
                    reader.fail(item, format_args!("no section is named {}{hint}", quoted(name)))
                }
            },
            _ => self.one(reader, item),
        })?;
        reader.keep(node, FaultSurface::joined(parts))
    }

    pub(super) fn one(&mut self, reader: &mut Reader<'_>, table: &Node) -> Option<FaultSurface> {
        let others = FORMS[1..].iter().any(|form| table.get(form).is_some());
        reader.table(table, &[&FORMS[..], if others { &[] } else { &OF_TRACE }].concat())?;
        let (form, node) = reader.one_of(table, &FORMS)?;
        if others && self.edges == Some(Edges::Straight) {
            reader
                .context
                .note("edges = \"straight\" holds for a fault's trace, but its other lines are great circles");
        }
        // A few bytes can ask for much work, so none is done once the job has no room.
        reader.keep(table, self.budget.take_rupture(0, 0))?;
        let (surface, rows) = match form {
            "trace" => (Ok(self.simple(reader, table, node)?), 2),
            "edges" => reader.each(node, line).map(|edges| (FaultSurface::complex(&edges), edges.len()))?,
            "profiles" => {
                let profiles = reader.each(node, line)?;
                (FaultSurface::kite(&profiles), profiles.iter().map(Vec::len).max().unwrap_or(0))
            }
            "corners" => match line(reader, node)?.try_into() {
                Ok(corners) => (FaultSurface::plane(corners), 2),
                Err(_) => {
                    return reader.expected(node, "the top left, top right, bottom right and bottom left corners");
                }
            },
            _ => (FaultSurface::points(line(reader, node)?), node.items().len()),
        };
        let surface = reader.keep(node, surface)?;
        reader.keep(table, self.budget.take(&surface, rows))?;
        Some(surface)
    }

    fn simple(&self, reader: &mut Reader<'_>, table: &Node, node: &Node) -> Option<FaultSurface> {
        let (trace, numbers) =
            (vertices(reader, node, 2), reader.all_numbers(table, [OF_TRACE[0], OF_TRACE[1], OF_TRACE[2]]));
        let direction = reader.optional(table, "dip_direction", azimuth_deg);
        let (mut trace, [dip, upper, lower], direction) = (trace?, numbers?, direction?);
        let build = |trace: &[[f64; 3]]| FaultSurface::simple_at_depth(trace.iter().copied(), dip, upper, lower);
        // The trace is checked as it was written, so that messages count its vertices as its author does.
        let surface = reader.keep(table, build(&trace))?;
        let flat: Vec<[f64; 2]> = trace.iter().map(|&[lon, lat, _]| [lon, lat]).collect();
        let strike_deg = degrees::azimuth(flat[0], flat[flat.len() - 1]).to_degrees().rem_euclid(360.0);
        let to_the_right = direction.map_or(1.0, |to| (to - strike_deg).to_radians().sin());
        // A vertical fault needs no side, but keeps one that it is given, since a branch may tilt it.
        if dip < 90.0 && to_the_right.abs() < LEAST_OFF_STRIKE_DEG.to_radians().sin() {
            let cause =
                format!("the dip_direction is along the trace, which strikes {strike_deg:.0}°, so it names no side");
            return reader.fail(table, cause);
        } else if direction.is_none() && dip < 90.0 {
            reader.context.note(
                "faults without \"dip_direction\" dip to the right of their traces, as seen from the first vertex",
            );
        }
        if self.edges == Some(Edges::Straight) {
            let straight = reader.keep(node, shape::straighten(&flat, false))?;
            trace = straight.into_iter().map(|[lon, lat]| [lon, lat, trace[0][2]]).collect();
        } else if to_the_right > 0.0 {
            return Some(surface);
        }
        if to_the_right < 0.0 {
            trace.reverse();
        }
        reader.keep(table, build(&trace))
    }
}

/// Degrees clockwise from north, or a point of the compass.
fn azimuth_deg(reader: &mut Reader<'_>, node: &Node) -> Option<f64> {
    if matches!(node.kind, Kind::Text(_)) {
        return reader.word(node, &std::array::from_fn::<_, 16, _>(|i| (COMPASS[i], 22.5 * i as f64)));
    }
    let degrees = reader.number(node)?;
    if (0.0..=360.0).contains(&degrees) { Some(degrees) } else { reader.expected(node, "an azimuth from 0 to 360") }
}

fn line(reader: &mut Reader<'_>, list: &Node) -> Option<Vec<[f64; 3]>> {
    vertices(reader, list, 3)
}

/// Only the first wrong vertex is reported, since the others are mostly wrong in the same way.
fn vertices(reader: &mut Reader<'_>, list: &Node, least: usize) -> Option<Vec<[f64; 3]>> {
    let vertex = |(index, item): (usize, &Node)| {
        reader.keep(item, position(item, least).map_err(|cause| format!("vertex {}: {cause}", index + 1)))
    };
    list.items().iter().enumerate().map(vertex).collect()
}

/// A longitude, a latitude and a depth, of which at least `least` are given.
pub(super) fn position(node: &Node, least: usize) -> Result<[f64; 3], String> {
    let number = |item: &Node| if let Kind::Number(number) = item.kind { Some(number) } else { None };
    let numbers: Option<Vec<f64>> = node.items().iter().map(number).collect();
    let Some(numbers) = numbers.filter(|numbers| (least..=3).contains(&numbers.len())) else {
        let form = if least == 2 { "[lon, lat]" } else { "[lon, lat, depth_km]" };
        return Err(format!("expected the numbers {form}, found {}", node.describe()));
    };
    degrees::checked([numbers[0], numbers[1]]).map_err(|problem| problem.to_string())?;
    Ok([numbers[0], numbers[1], numbers.get(2).copied().unwrap_or(0.0)])
}
