//! A job's sources, written out or in GeoJSON files.

use std::collections::BTreeSet;

use distdist::Coordinates;
use psha::Source;

use super::node::{Kind, Node};
use super::properties::Properties;
use super::reader::Reader;
use super::regions::Regions;
use super::seismicity;
use crate::limits;
use crate::problem::quoted;
use crate::shape::{self, Edges, Geometry, ShapeOptions};

/// The keys that a file's features can take from their `[[source]]` table.
const SHARED: [&str; 5] = ["magnitudes", "depth_km", "ruptures", "region", "ground_motion"];

/// Reads sources, and remembers what branch sets may refer to.
pub(super) struct Sources {
    pub(super) coordinates: Coordinates,
    pub(super) edges: Option<Edges>,
    pub(super) regions: Regions,
    /// Every name, of refused sources too.
    pub(super) names: BTreeSet<String>,
    pub(super) count: usize,
}

/// The sources of one source model.
#[derive(Clone, Default)]
pub(super) struct Set {
    pub(super) sources: Vec<Source>,
    names: BTreeSet<String>,
}

impl Sources {
    /// Adds the `[[source]]` tables of a job or a source model to `set`, leaving out those that are refused.
    pub(super) fn read(&mut self, reader: &mut Reader<'_>, owner: &Node, set: &mut Set) {
        for table in owner.get("source").map_or(&[][..], Node::items) {
            if table.get("file").is_some() {
                self.read_file(reader, table, set);
                continue;
            }
            let name = reader.optional(table, "name", Reader::name).flatten();
            let name = name.unwrap_or_else(|| (set.names.len() + 1).to_string());
            reader.about(format!("source {}", quoted(&name)), |reader| {
                reader.table(table, &[&["geometry", "name", "file"][..], &SHARED].concat())?;
                let geometry = reader.required(table, "geometry", |reader, node| self.geometry(reader, node));
                self.add(reader, table, name, geometry, set)
            });
        }
    }

    fn read_file(&mut self, reader: &mut Reader<'_>, table: &Node, set: &mut Set) -> Option<()> {
        reader.table(table, &[&["file", "name", "properties"][..], &SHARED].concat())?;
        if self.coordinates != Coordinates::Geographic {
            return reader
                .fail(table, "GeoJSON is in longitude and latitude, so \"coordinates\" must be \"geographic\"");
        }
        let (path, text) = reader.required(table, "file", Reader::file)?;
        let mut properties = Properties::new(reader, table, &path)?;
        let stem = reader.optional(table, "name", Reader::name)?;
        let stem = stem.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        shape::for_each_feature(reader.context, &path, &text, |context, feature| {
            let name = properties.name(feature).unwrap_or_else(|| format!("{stem} {}", feature.number));
            let mut reader = Reader { context, subject: Some(format!("source {}", quoted(&name))) };
            let geometry = feature.geometry(reader.context, self.edges);
            let geometry = reader.context.keep(geometry);
            let source = properties.merged(&mut reader, table, feature);
            self.add(&mut reader, &source, name, geometry, set);
            Ok(())
        });
        properties.finish(reader);
        Some(())
    }

    fn geometry(&self, reader: &mut Reader<'_>, node: &Node) -> Option<Geometry> {
        let (file, feature) = match (&node.kind, node.get("file")) {
            (Kind::Text(_), _) => (node, None),
            (_, Some(file)) => {
                reader.table(node, &["file", "feature"])?;
                (file, reader.optional(node, "feature", Reader::name)?)
            }
            (_, None) => {
                let geometry = reader.keep(node, shape::from_value(&node.to_value(), self.coordinates, self.edges))?;
                geometry.warnings().iter().for_each(|warning| reader.warn(node, warning));
                return Some(geometry);
            }
        };
        let (path, text) = reader.file(file)?;
        shape::from_text(
            reader.context,
            &path,
            &text,
            Some(self.coordinates),
            &ShapeOptions { edges: self.edges, feature },
        )
    }

    fn add(
        &mut self,
        reader: &mut Reader<'_>,
        table: &Node,
        name: String,
        geometry: Option<Geometry>,
        set: &mut Set,
    ) -> Option<()> {
        self.count += 1;
        reader.keep(table, limits::check("sources", self.count, limits::MAX_SOURCES))?;
        self.names.insert(name.clone());
        if !set.names.insert(name.clone()) {
            reader.fail::<()>(table, "an earlier source has the same name");
        }
        let magnitudes = reader.required(table, "magnitudes", seismicity::magnitudes);
        let depths = reader.optional(table, "depth_km", seismicity::depths);
        let ruptures = reader.optional(table, "ruptures", seismicity::ruptures);
        let region = self.regions.of_source(reader, table);
        let (geometry, magnitudes, depths, ruptures, region) = (geometry?, magnitudes?, depths?, ruptures?, region?);

        if depths.is_none() && self.coordinates == Coordinates::Geographic && geometry.shape().level().is_some() {
            reader.context.note("sources on the surface without \"depth_km\" have their earthquakes at a depth of 0");
        }
        if ruptures.is_none() && self.regions.reads_mechanism(&region) {
            reader.context.note("sources without \"ruptures\" have point ruptures, taken as vertical strike-slip");
        }
        let (depths, ruptures) = (depths.unwrap_or_default(), ruptures.unwrap_or_default());
        let source = match (geometry.zone(), geometry.point()) {
            (Some(polygons), _) => Source::zone(name, polygons.iter().cloned(), magnitudes, depths, ruptures),
            (None, Some(epicentre)) => Source::point(name, epicentre, magnitudes, depths, ruptures),
            (None, None) => Source::shape(name, geometry.shape(), magnitudes, depths, ruptures),
        };
        set.sources.push(reader.keep(table, source)?.with_region(region));
        Some(())
    }
}
