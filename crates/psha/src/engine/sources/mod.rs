//! Where the ruptures of each kind of source lie. A new kind is one file here, and one arm in [`geometries`].

mod distances;
pub(crate) mod epicentres;
mod floating;
pub(crate) mod geometry;
pub(crate) mod outline;
mod points;
mod sectors;
mod shape;
mod whole;
mod zone;

use std::sync::Arc;

use crate::model::{Place, Source};
use geometry::Geometry;

/// A source, or the first of some points that are integrated together, and where they lie.
pub(crate) struct Placed<'a> {
    pub(crate) source: &'a Arc<Source>,
    pub(crate) geometry: Box<dyn Geometry>,
}

/// The geometries of one group's sources.
pub(crate) fn geometries(sources: &[Arc<Source>]) -> Vec<Placed<'_>> {
    let (mut placed, mut points) = (Vec::new(), Vec::new());
    for source in sources {
        let geometry: Box<dyn Geometry> = match source.place() {
            Place::Zone(polygons) => Box::new(zone::Zone::new(polygons)),
            Place::Shape(shape) => Box::new(shape::AnyShape(Arc::clone(shape))),
            Place::Fault(surface, floating) => Box::new(floating::FloatingFault::new(surface, floating)),
            Place::Characteristic(surface, rake_deg) => {
                Box::new(whole::WholeSurfaces::characteristic(surface, *rake_deg))
            }
            Place::Listed(listed) => Box::new(whole::WholeSurfaces::listed(listed)),
            Place::Point(_) | Place::Points(_) => {
                points.push(source);
                continue;
            }
        };
        placed.push(Placed { source, geometry });
    }
    let sets = points::gather(&points).into_iter();
    placed.extend(sets.map(|set| Placed { source: set[0].0, geometry: Box::new(points::Points::new(&set)) }));
    placed
}
