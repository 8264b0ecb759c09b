//! A source on a fault, whose ruptures float on its surface or break all of it.

use std::collections::BTreeMap;

use psha::fault::{FaultSurface, Floating};
use psha::{Magnitudes, Scaling, Source};

use super::node::{Kind, Node};
use super::reader::Reader;
use super::seismicity;
use super::surface::{Sections, Surfaces};
use crate::context::Context;
use crate::problem::quoted;

pub(super) const SLIP_RATE: &str = "slip_rate_mm";
const RIGIDITY: &str = "rigidity_gpa";
const OF_FLOATING: [&str; 4] = ["scaling", "aspect_ratio", "hypocentres", "hypocentre_depths"];

const SCALING: Scaling = Scaling::Wc1994;
const ASPECT_RATIO: f64 = 1.5;
const RIGIDITY_GPA: f64 = 30.0;
const B_VALUE: f64 = 1.0;
const LEAST_MAGNITUDE: f64 = 5.0;

/// Faults that one note names.
const NAMED: usize = 10;

/// For each default, how many faults took it and the first few of them.
#[derive(Default)]
pub(super) struct Defaults(BTreeMap<String, (usize, Vec<String>)>);

impl Defaults {
    fn record(&mut self, key: &str, value: impl std::fmt::Display, fault: String) {
        let (count, first) = self.0.entry(format!("faults without \"{key}\" take {value}")).or_default();
        *count += 1;
        first.extend((*count <= NAMED).then_some(fault));
    }

    fn take<T: std::fmt::Display>(&mut self, key: &str, value: T, name: &str) -> T {
        self.record(key, &value, quoted(name));
        value
    }

    pub(super) fn announce(&self, context: &mut Context) {
        for (default, (count, first)) in &self.0 {
            let more = if *count > NAMED { format!(" and {} more", count - NAMED) } else { String::new() };
            context.note(format!("{default}: {}{more}", first.join(", ")));
        }
    }
}

pub(super) fn read(
    reader: &mut Reader<'_>,
    table: &Node,
    name: &str,
    surfaces: &mut Surfaces,
    defaults: &mut Defaults,
) -> Option<Source> {
    let or_empty = |key| {
        table
            .get(key)
            .cloned()
            .unwrap_or_else(|| Node { kind: Kind::Table(Vec::new()), origin: table.origin.below(key) })
    };
    let surface = reader.required(table, "fault", |reader, node| surfaces.read(reader, node, &Sections::new()));
    let (rake_deg, floating) = ruptures(reader, &or_empty("ruptures"), name, defaults)?;
    let (surface, parts) = (surface?, table.get("fault")?.items());
    let has = |form| parts[0].get(form).is_some();
    if floating.is_some() && (parts.len() > 1 || has("corners") || has("points")) {
        let cause = "ruptures float only on one trace, set of edges or set of profiles: give ruptures.floating = false";
        return reader.fail(table, cause);
    }
    // The rupture that has a kite fault's area does not fit on it, and would be left out.
    let filling = floating.as_ref().map(|(scaling, _)| filling_magnitude(*scaling, rake_deg, surface.area_km2()));
    let fault = Fault { name, surface: &surface, filling: filling.flatten().filter(|_| !has("profiles")) };
    let magnitudes = fault.magnitudes(reader, or_empty("magnitudes"), defaults)?;
    let source = match floating {
        Some((_, floating)) => Source::fault(name, surface, magnitudes, floating),
        None => Source::characteristic(name, surface, magnitudes, rake_deg),
    };
    reader.keep(table, source)
}

/// The rake, and how the ruptures float if they do.
fn ruptures(
    reader: &mut Reader<'_>,
    table: &Node,
    name: &str,
    defaults: &mut Defaults,
) -> Option<(f64, Option<(Scaling, Floating)>)> {
    reader.table(table, &[&["rake", "floating"][..], &OF_FLOATING].concat())?;
    let rake_deg = reader.required(table, "rake", Reader::number);
    if reader.optional(table, "floating", Reader::flag)? == Some(false) {
        return match OF_FLOATING.iter().find_map(|key| table.get(key)) {
            Some(node) => reader.fail(node, "it has no bearing on ruptures that break the whole fault"),
            None => Some((rake_deg?, None)),
        };
    }
    let (scaling, ratio) = (
        reader.optional(table, "scaling", seismicity::scaling),
        reader.optional(table, "aspect_ratio", Reader::number),
    );
    let scaling = scaling?.unwrap_or_else(|| defaults.take("ruptures.scaling", SCALING, name));
    let ratio = ratio?.unwrap_or_else(|| defaults.take("ruptures.aspect_ratio", ASPECT_RATIO, name));
    let floating = reader.keep(table, Floating::new(scaling, ratio, rake_deg?))?;
    Some((rake_deg?, Some((scaling, hypocentres(reader, table, floating)?))))
}

fn hypocentres(reader: &mut Reader<'_>, table: &Node, floating: Floating) -> Option<Floating> {
    match (table.get("hypocentres"), table.get("hypocentre_depths")) {
        (None, None) => Some(floating),
        (Some(_), Some(_)) => reader.fail(table, "give \"hypocentres\" or \"hypocentre_depths\", not both"),
        (Some(list), None) => {
            let places = reader.each(list, |reader, item| {
                let keys = ["along", "down", "weight"];
                reader.table(item, &keys)?;
                reader.all_numbers(item, keys).map(|[along, down, weight]| ([along, down], weight))
            })?;
            reader.keep(list, floating.with_hypocentres(places))
        }
        (None, Some(list)) => {
            let depths = reader.each(list, |reader, item| {
                reader.table(item, &["at", "down", "weight"])?;
                let down = reader.optional(item, "down", Reader::number);
                reader.all_numbers(item, ["at", "weight"]).zip(down).map(|([km, weight], down)| (km, down, weight))
            })?;
            reader.keep(list, floating.with_hypocentre_depths(depths))
        }
    }
}

/// The magnitude, to two decimals, whose median rupture has this area, if there is one from 0 to 12.
fn filling_magnitude(scaling: Scaling, rake_deg: f64, area_km2: f64) -> Option<f64> {
    let is_short = |hundredths: &u32| scaling.area_km2((f64::from(*hundredths) + 0.5) / 100.0, rake_deg) <= area_km2;
    Some((0..1200).take_while(is_short).count()).filter(|count| (1..1200).contains(count)).map(|n| n as f64 / 100.0)
}

struct Fault<'a> {
    name: &'a str,
    surface: &'a FaultSurface,
    /// The magnitude at which a floating rupture grows to fill it.
    filling: Option<f64>,
}

impl Fault<'_> {
    /// Any distribution, or its shape alone with a slip rate that sets its level.
    fn magnitudes(&self, reader: &mut Reader<'_>, mut table: Node, defaults: &mut Defaults) -> Option<Magnitudes> {
        let kind = reader.optional(&table, "kind", Reader::text)?.map(str::to_ascii_lowercase);
        let (levels, largest): (&[&str], _) = match kind.as_deref() {
            _ if !matches!(table.kind, Kind::Table(_)) => return seismicity::magnitudes(reader, &table),
            None | Some("gutenberg-richter") => (&[SLIP_RATE, "a", "rate"], "max"),
            Some("tapered") => (&[SLIP_RATE, "a"], ""),
            Some("youngs-coppersmith") => (&[SLIP_RATE, "characteristic_rate", "moment_rate_nm"], "characteristic"),
            Some(_) => (&[], ""),
        };
        if !levels.is_empty() {
            reader.one_of(&table, levels)?;
        }
        let Some(slip_rate) = table.remove(SLIP_RATE) else { return seismicity::magnitudes(reader, &table) };
        let rigidity_gpa = match table.remove(RIGIDITY) {
            Some(node) => reader.number(&node),
            None => Some(defaults.take("magnitudes.rigidity_gpa", RIGIDITY_GPA, self.name)),
        };
        let moment_rate_nm = self.surface.moment_rate_nm(reader.number(&slip_rate)?, rigidity_gpa?);
        let moment_rate_nm = reader.keep(&slip_rate, moment_rate_nm)?;
        if moment_rate_nm <= 0.0 {
            return reader.fail(&slip_rate, "a surface of points has no area to slip");
        }
        match levels.get(1) {
            // Any level serves, since the slip rate replaces it.
            Some(level) => set(&mut table, level, 1.0),
            None => reader.context.note("with \"slip_rate_mm\", a list of \"rates\" gives only their proportions"),
        }
        if let Some(filling) = self.filling.filter(|_| !largest.is_empty()) {
            self.complete(reader, &mut table, (largest, filling), defaults)?;
        }
        let shape = seismicity::magnitudes(reader, &table)?;
        reader.keep(&slip_rate, shape.with_moment_rate(moment_rate_nm))
    }

    fn complete(
        &self,
        reader: &mut Reader<'_>,
        table: &mut Node,
        (largest, filling): (&str, f64),
        defaults: &mut Defaults,
    ) -> Option<()> {
        for (key, value) in [("b", B_VALUE), ("min", LEAST_MAGNITUDE)] {
            if table.get(key).is_none() {
                set(table, key, defaults.take(&format!("magnitudes.{key}"), value, self.name));
            }
        }
        if table.get(largest).is_none() {
            let least = reader.required(table, "min", Reader::number)?;
            if filling <= least {
                let area = self.surface.area_km2();
                let cause = format!(
                    "its {area:.1} km² break whole at magnitude {filling}, which is not above \"min\", {least}"
                );
                return reader.fail(table, format_args!("{cause}: lower that, or give \"{largest}\""));
            }
            let fault = format!("{} ({filling})", quoted(self.name));
            defaults.record(&format!("magnitudes.{largest}"), "the magnitude whose rupture fills them", fault);
            set(table, largest, filling);
        }
        Some(())
    }
}

fn set(table: &mut Node, key: &str, number: f64) {
    let origin = table.origin.below(key);
    table.entry(key, &origin).kind = Kind::Number(number);
}
