//! A source described step by step.

use std::sync::Arc;

use distdist::{Shape, earth};

use crate::error::Error;
use crate::model::{Depths, Magnitudes, Ruptures, Source};

/// A source of point ruptures at depth 0, in no tectonic region, until its setters say otherwise.
#[derive(Clone, Debug)]
pub struct SourceBuilder {
    id: String,
    region: String,
    geometry: Geometry,
    magnitudes: Magnitudes,
    depths: Depths,
    ruptures: Ruptures,
}

#[derive(Clone, Debug)]
enum Geometry {
    Zone(Vec<earth::Polygon>),
    Point([f64; 2]),
    Shape(Arc<dyn Shape>),
}

impl SourceBuilder {
    /// Starts a [`Source::zone`].
    pub fn zone(id: &str, polygons: Vec<earth::Polygon>, magnitudes: Magnitudes) -> Self {
        Self::new(id, Geometry::Zone(polygons), magnitudes)
    }

    /// Starts a [`Source::point`].
    pub fn point(id: &str, epicentre: [f64; 2], magnitudes: Magnitudes) -> Self {
        Self::new(id, Geometry::Point(epicentre), magnitudes)
    }

    /// Starts a [`Source::shape`].
    pub fn shape(id: &str, shape: Arc<dyn Shape>, magnitudes: Magnitudes) -> Self {
        Self::new(id, Geometry::Shape(shape), magnitudes)
    }

    fn new(id: &str, geometry: Geometry, magnitudes: Magnitudes) -> Self {
        let (region, depths, ruptures) = Default::default();
        Self { id: id.into(), region, geometry, magnitudes, depths, ruptures }
    }

    /// Puts the source in a tectonic region.
    pub fn set_region(&mut self, region: &str) {
        self.region = region.into();
    }

    /// Sets the hypocentral depths.
    pub fn set_depths(&mut self, depths: Depths) {
        self.depths = depths;
    }

    /// Sets how ruptures are built.
    pub fn set_ruptures(&mut self, ruptures: Ruptures) {
        self.ruptures = ruptures;
    }

    /// The source as it is now. Depths and ruptures are checked against each other only here, so that they can be set
    /// in either order.
    pub fn build(&self) -> Result<Source, Error> {
        let Self { id, region, geometry, magnitudes, depths, ruptures } = self.clone();
        let source = match geometry {
            Geometry::Zone(polygons) => Source::zone(&id, polygons, magnitudes, depths, ruptures),
            Geometry::Point(epicentre) => Source::point(&id, epicentre, magnitudes, depths, ruptures),
            Geometry::Shape(shape) => Source::shape(&id, shape, magnitudes, depths, ruptures),
        };
        Ok(source.map_err(|cause| Error::InSource { id, cause: Box::new(cause) })?.with_region(region))
    }
}
