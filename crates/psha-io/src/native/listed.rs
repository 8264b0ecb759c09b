//! A source that lists its ruptures, each with its own surface and probabilities.

use psha::Source;
use psha::fault::ListedRupture;

use super::node::{Kind, Node};
use super::reader::Reader;
use super::surface::{self, Sections, Surfaces};

pub(super) const KEYS: [&str; 3] = ["listed", "years", "sections"];

/// `years` is the job's span of time.
pub(super) fn read(
    reader: &mut Reader<'_>,
    table: &Node,
    name: &str,
    years: f64,
    surfaces: &mut Surfaces,
) -> Option<Source> {
    // The source repeats the span, so that a change to the job's cannot pass for a change of all its rates.
    let span = reader.required(table, "years", |reader, node| match reader.number(node)? {
        own if own == years => Some(own),
        own => reader.fail(node, format_args!("its probabilities are for {own} years, but the job is for {years}")),
    });
    let sections = reader.optional(table, "sections", |reader, node| match &node.kind {
        Kind::Table(members) => {
            Some(members.iter().map(|(key, node)| (key.as_str(), surfaces.one(reader, node))).collect())
        }
        _ => reader.expected(node, "a table of surfaces by name"),
    });
    let sections: Sections<'_> = sections?.unwrap_or_default();
    let ruptures = reader.required(table, "listed", |reader, list| {
        reader.each(list, |reader, item| rupture(reader, item, &sections, surfaces))
    });
    reader.keep(table, Source::listed(name, span?, ruptures?))
}

fn rupture(
    reader: &mut Reader<'_>,
    table: &Node,
    sections: &Sections<'_>,
    surfaces: &mut Surfaces,
) -> Option<ListedRupture> {
    reader.table(table, &["fault", "magnitude", "rake", "probabilities", "hypocentre"])?;
    let surface = reader.required(table, "fault", |reader, node| surfaces.read(reader, node, sections));
    let numbers = reader.all_numbers(table, ["magnitude", "rake"]);
    let probabilities = reader.required(table, "probabilities", Reader::numbers);
    let hypocentre = reader.optional(table, "hypocentre", |reader, node| reader.keep(node, surface::position(node, 3)));
    let (surface, [magnitude, rake_deg], probabilities) = (surface?, numbers?, probabilities?);
    reader.keep(table, surfaces.budget.take_rupture(table.get("fault")?.items().len(), probabilities.len()))?;
    let rupture = ListedRupture::new(surface, magnitude, rake_deg, &probabilities);
    reader.keep(table, hypocentre?.into_iter().fold(rupture, |rupture, at| rupture?.with_hypocentre(at)))
}
