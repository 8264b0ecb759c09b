//! A job's sites: listed, in a file, or as a grid.

use distdist::Coordinates;
use psha::Site;
use psha::gmm::SiteConditions;

use super::node::{Kind, Node};
use super::reader::Reader;
use crate::sites::{self, Conventions, SiteList};

const CONDITIONS: [&str; 6] = ["vs30", "vs30_measured", "z1pt0_m", "z2pt5_km", "backarc", "region"];

pub(super) fn read(reader: &mut Reader<'_>, job: &Node, coordinates: Coordinates) -> Option<SiteList> {
    let defaults = reader.optional(job, "site_conditions", |reader, table| {
        reader.table(table, &CONDITIONS)?;
        conditions(reader, table, SiteConditions::default())
    });
    let conventions = Conventions { coordinates, defaults: defaults.flatten().unwrap_or_default(), openquake: false };
    reader.required(job, "sites", |reader, node| match node.kind {
        Kind::List(_) => listed(reader, node, conventions),
        Kind::Table(_) => grid(reader, node, conventions),
        Kind::Text(_) => {
            let (path, text) = reader.file(node)?;
            sites::parse(reader.context, &path, &text, conventions)
        }
        _ => reader.expected(node, "a list of sites, a file's name or a grid"),
    })
}

fn form(conventions: Conventions) -> &'static str {
    if conventions.coordinates == Coordinates::Geographic { "[lon, lat]" } else { "[x, y]" }
}

fn position(reader: &mut Reader<'_>, node: &Node, conventions: Conventions) -> Option<[f64; 2]> {
    if node.items().len() == 3 {
        return reader.fail(node, format_args!("a site is at the surface: give {}", form(conventions)));
    }
    let position = reader.pair(node, form(conventions))?;
    reader.keep(node, conventions.position(position))
}

fn listed(reader: &mut Reader<'_>, node: &Node, conventions: Conventions) -> Option<SiteList> {
    let mut list = SiteList::default();
    let keys = [&["at", "name"][..], &CONDITIONS].concat();
    reader.each(node, |reader, item| {
        let (site, name) = if matches!(item.kind, Kind::Table(_)) {
            reader.table(item, &keys)?;
            let at = reader.required(item, "at", |reader, at| position(reader, at, conventions));
            let (name, ground) =
                (reader.optional(item, "name", Reader::name), conditions(reader, item, conventions.defaults));
            (Site::new(at?).with_conditions(ground?), name?.unwrap_or_default())
        } else {
            (Site::new(position(reader, item, conventions)?).with_conditions(conventions.defaults), String::new())
        };
        reader.keep(item, list.push(site, &name, item.origin.line.unwrap_or(0)))
    })?;
    list.check(reader.context, &node.origin.file, true);
    Some(list)
}

fn grid(reader: &mut Reader<'_>, table: &Node, conventions: Conventions) -> Option<SiteList> {
    reader.table(table, &["from", "to", "step"])?;
    let [from, to] =
        ["from", "to"].map(|key| reader.required(table, key, |reader, node| reader.pair(node, form(conventions))));
    let step = reader.required(table, "step", |reader, node| match node.kind {
        Kind::List(_) => reader.pair(node, "a step, or one for each axis"),
        _ => reader.number(node).map(|step| [step; 2]),
    });
    let list = reader.keep(table, sites::grid(from?, to?, step?, conventions.coordinates, conventions.defaults))?;
    Some(list)
}

/// `defaults`, with whatever the table gives.
fn conditions(reader: &mut Reader<'_>, table: &Node, defaults: SiteConditions) -> Option<SiteConditions> {
    let [vs30, z1pt0_m, z2pt5_km] =
        ["vs30", "z1pt0_m", "z2pt5_km"].map(|key| reader.optional(table, key, Reader::number));
    let [measured, backarc] = ["vs30_measured", "backarc"].map(|key| reader.optional(table, key, Reader::flag));
    let region = reader.optional(table, "region", Reader::whole);
    let mut ground = defaults;
    ground = vs30?.map_or(ground, |value| ground.with_vs30(value));
    ground = z1pt0_m?.map_or(ground, |value| ground.with_z1pt0_m(value));
    ground = z2pt5_km?.map_or(ground, |value| ground.with_z2pt5_km(value));
    ground = measured?.map_or(ground, |value| ground.with_vs30_measured(value));
    ground = backarc?.map_or(ground, |value| ground.with_backarc(value));
    ground = region?.map_or(ground, |value| ground.with_region(value));
    reader.keep(table, ground.validate()).map(|()| ground)
}
