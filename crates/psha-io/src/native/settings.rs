//! The keys that bound the hazard integral and choose its statistics.

use psha::{MaximumDistance, Settings};

use super::node::{Kind, Node};
use super::reader::Reader;

/// The job's settings. If `years` is refused they are for one year, so that the other keys can still be checked.
pub(super) fn read(reader: &mut Reader<'_>, job: &Node) -> Option<Settings> {
    let given = reader.required(job, "years", |reader, node| {
        let years = reader.number(node)?;
        reader.keep(node, Settings::new(years))
    });
    let mut settings = given.or(Settings::new(1.0).ok())?;
    set(reader, job, "truncation", Reader::number, |sigmas| settings.set_truncation(Some(sigmas)));
    set(reader, job, "tolerance", Reader::number, |tolerance| settings.set_tolerance(tolerance));
    set(reader, job, "quantiles", Reader::numbers, |quantiles| settings.set_quantiles(&quantiles));
    set(reader, job, "samples", Reader::whole, |count| settings.set_samples(Some(count as usize)));
    if let Some(seed) = reader.optional(job, "seed", Reader::whole).flatten() {
        settings.set_seed(seed.into());
    }
    settings.set_rate_statistics(reader.optional(job, "rate_statistics", Reader::flag).flatten().unwrap_or(false));
    if settings.samples().is_some() {
        reader.context.note("the mean is exact, over the whole logic tree; only quantiles use the samples");
    }
    bounds(reader, job, None, &mut settings);
    Some(settings)
}

/// Reads the maximum distance and minimum magnitude of a region, or of the whole job.
pub(super) fn bounds(reader: &mut Reader<'_>, table: &Node, region: Option<&str>, settings: &mut Settings) {
    set(reader, table, "minimum_magnitude", Reader::number, |magnitude| {
        settings.set_minimum_magnitude(region, magnitude)
    });
    if let Some(distance) = reader.optional(table, "maximum_distance_km", maximum_distance).flatten() {
        settings.set_maximum_distance(region, distance);
    }
}

fn maximum_distance(reader: &mut Reader<'_>, node: &Node) -> Option<MaximumDistance> {
    let distance = if matches!(node.kind, Kind::List(_)) {
        let pairs = reader.each(node, |reader, pair| reader.pair(pair, "[magnitude, distance]"))?;
        MaximumDistance::by_magnitude(pairs.into_iter().map(Into::into))
    } else {
        MaximumDistance::constant(reader.number(node)?)
    };
    reader.keep(node, distance)
}

fn set<'a, T>(
    reader: &mut Reader<'a>,
    table: &Node,
    key: &str,
    read: impl FnOnce(&mut Reader<'a>, &Node) -> Option<T>,
    set: impl FnOnce(T) -> Result<(), psha::Error>,
) {
    reader.optional(table, key, |reader, node| {
        let value = read(reader, node)?;
        reader.keep(node, set(value))
    });
}
