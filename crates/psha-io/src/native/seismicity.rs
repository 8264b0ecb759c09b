//! A source's magnitudes, depths and ruptures.

use psha::{Depths, Magnitudes, NodalPlane, Ruptures, Scaling};

use super::node::{Kind, Node};
use super::reader::Reader;

type Read = fn(&mut Reader<'_>, &Node) -> Option<Magnitudes>;

const KINDS: [(&str, Read); 5] = [
    ("gutenberg-richter", gutenberg_richter),
    ("tapered", tapered),
    ("incremental", incremental),
    ("arbitrary", arbitrary),
    ("youngs-coppersmith", youngs_coppersmith),
];

const ANGLES: [&str; 3] = ["strike", "dip", "rake"];
const SIZE: [&str; 3] = ["aspect_ratio", "upper_depth_km", "lower_depth_km"];

pub(super) fn magnitudes(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    let read = reader.optional(table, "kind", |reader, kind| reader.word(kind, &KINDS))?;
    read.unwrap_or(gutenberg_richter)(reader, table)
}

fn gutenberg_richter(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    reader.table(table, &["rate", "a", "b", "min", "max", "bin_width", "kind"])?;
    let activity = reader.one_of(table, &["rate", "a"]).and_then(|(key, node)| Some((key, reader.number(node)?)));
    let (shape, width) =
        (reader.all_numbers(table, ["b", "min", "max"]), reader.optional(table, "bin_width", Reader::number));
    let ((key, activity), [b, min, max], width) = (activity?, shape?, width?);

    // The rate between the bounds when a = 0.
    let unit = 10f64.powf(-b * min) - 10f64.powf(-b * max);
    let (a, rate) =
        if key == "a" { (activity, 10f64.powf(activity) * unit) } else { ((activity / unit).log10(), activity) };
    // Where the bounds or b are at fault the rate is meaningless, so they are checked with a rate of 1 first.
    reader.keep(table, Magnitudes::gutenberg_richter(1.0, b, min, max))?;
    let continuous = reader.keep(table, Magnitudes::gutenberg_richter(rate, b, min, max))?;
    let Some(width) = width else { return Some(continuous) };
    let binned = reader.keep(table, Magnitudes::binned_gutenberg_richter(a, b, min, max, width))?;
    if !are_whole_bins([min, max], width) {
        if key == "rate" {
            return reader.fail(table, "with a rate and a bin_width, min and max must be multiples of the width");
        }
        let (low, high) = (binned.min() - width / 2.0, binned.max() + width / 2.0);
        reader.warn(table, format_args!("min and max are rounded to whole bins, from {low:.3} to {high:.3}"));
    }
    Some(binned)
}

fn tapered(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    let keys = ["a", "b", "min", "corner", "max", "bin_width"];
    reader.table(table, &[&keys[..], &["kind"]].concat())?;
    let [a, b, min, corner, max, width] = reader.all_numbers(table, keys)?;
    let tapered = reader.keep(table, Magnitudes::tapered_gutenberg_richter(a, b, [min, corner, max], width))?;
    if !are_whole_bins([min, max], width) {
        return reader.fail(table, "min and max must be multiples of the bin_width");
    }
    Some(tapered)
}

fn are_whole_bins(bounds: [f64; 2], width: f64) -> bool {
    bounds.iter().all(|bound| (bound / width - (bound / width).round()).abs() <= 1e-6)
}

fn incremental(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    reader.table(table, &["first", "bin_width", "rates", "kind"])?;
    let (bins, rates) =
        (reader.all_numbers(table, ["first", "bin_width"]), reader.required(table, "rates", Reader::numbers));
    let ([first, width], rates) = bins.zip(rates)?;
    reader.keep(table, Magnitudes::incremental(first, width, &rates))
}

fn arbitrary(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    reader.table(table, &["values", "rates", "kind"])?;
    let [values, rates] = ["values", "rates"].map(|key| reader.required(table, key, Reader::numbers));
    let (values, rates) = values.zip(rates)?;
    if values.len() != rates.len() {
        return reader.fail(table, format_args!("there are {} values but {} rates", values.len(), rates.len()));
    }
    reader.keep(table, Magnitudes::arbitrary(values.into_iter().zip(rates)))
}

fn youngs_coppersmith(reader: &mut Reader<'_>, table: &Node) -> Option<Magnitudes> {
    let activities = ["characteristic_rate", "moment_rate_nm"];
    reader.table(table, &[&["min", "b", "characteristic", "bin_width", "kind"][..], &activities].concat())?;
    let activity = reader.one_of(table, &activities).and_then(|(key, node)| Some((key, reader.number(node)?)));
    let ([min, b, characteristic, width], (key, activity)) =
        reader.all_numbers(table, ["min", "b", "characteristic", "bin_width"]).zip(activity)?;
    let build = if key == activities[0] {
        Magnitudes::youngs_coppersmith
    } else {
        Magnitudes::youngs_coppersmith_from_moment_rate
    };
    reader.keep(table, build(min, b, characteristic, activity, width))
}

pub(super) fn depths(reader: &mut Reader<'_>, node: &Node) -> Option<Depths> {
    let depths = match node.kind {
        Kind::Table(_) => {
            reader.table(node, &["top", "bottom"])?;
            let [top, bottom] = reader.all_numbers(node, ["top", "bottom"])?;
            Depths::uniform(top, bottom)
        }
        Kind::List(_) => Depths::discrete(reader.each(node, |reader, item| {
            reader.table(item, &["at", "weight"])?;
            reader.all_numbers(item, ["at", "weight"]).map(Into::into)
        })?),
        _ => Depths::fixed(reader.number(node)?),
    };
    reader.keep(node, depths)
}

pub(super) fn scaling(reader: &mut Reader<'_>, node: &Node) -> Option<Scaling> {
    let name = reader.text(node)?;
    reader.keep(node, name.parse())
}

pub(super) fn ruptures(reader: &mut Reader<'_>, table: &Node) -> Option<Ruptures> {
    reader.table(table, &[&["scaling", "planes"][..], &SIZE, &ANGLES].concat())?;
    let scaling = reader.optional(table, "scaling", scaling)?;
    let sized = SIZE.iter().any(|key| table.get(key).is_some());
    if scaling.is_none() && sized {
        return reader.fail(table, "finite ruptures need the key \"scaling\"");
    }
    let scaling = scaling.unwrap_or(Scaling::Point);
    let finite = scaling != Scaling::Point;
    let size = (finite || sized).then(|| reader.all_numbers(table, SIZE));
    let planes = match table.get("planes") {
        Some(_) if ANGLES.iter().any(|key| table.get(key).is_some()) => {
            reader.fail(table, "give either \"planes\" or one strike, dip and rake, not both")
        }
        Some(list) => reader.each(list, |reader, item| {
            reader.table(item, &[&ANGLES[..], &["weight"]].concat())?;
            plane(reader, item, finite).zip(reader.required(item, "weight", Reader::number))
        }),
        None => plane(reader, table, finite).map(|plane| vec![(plane, 1.0)]),
    };
    let ruptures = match size {
        Some(size) => {
            let [aspect_ratio, upper_km, lower_km] = size?;
            Ruptures::new(scaling, aspect_ratio, upper_km, lower_km, planes?)
        }
        None => Ruptures::points_on(planes?),
    };
    reader.keep(table, ruptures)
}

/// A finite rupture needs all three angles. A point needs only its rake.
fn plane(reader: &mut Reader<'_>, table: &Node, finite: bool) -> Option<NodalPlane> {
    let vertical = NodalPlane::default();
    let [strike, dip] = [("strike", vertical.strike_deg()), ("dip", vertical.dip_deg())].map(|(key, default)| {
        if finite || table.get(key).is_some() { reader.required(table, key, Reader::number) } else { Some(default) }
    });
    let rake = reader.required(table, "rake", Reader::number);
    reader.keep(table, NodalPlane::new(strike?, dip?, rake?))
}
