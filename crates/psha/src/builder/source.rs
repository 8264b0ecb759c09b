//! A source described step by step.

use std::sync::Arc;

use distdist::{Shape, earth};

use crate::error::Error;
use crate::fault::{FaultSurface, Floating, ListedRupture};
use crate::model::{Depths, Magnitudes, Place, Ruptures, Source};

/// A source of point ruptures at depth 0, in no tectonic region, until its setters say otherwise.
#[derive(Clone, Debug)]
pub struct SourceBuilder {
    id: String,
    region: String,
    place: Place,
    magnitudes: Magnitudes,
    depths: Option<Depths>,
    ruptures: Option<Ruptures>,
}

impl SourceBuilder {
    /// Starts a [`Source::zone`].
    pub fn zone(id: &str, polygons: Vec<earth::Polygon>, magnitudes: Magnitudes) -> Self {
        Self::new(id, Place::Zone(polygons), magnitudes)
    }

    /// Starts a [`Source::point`].
    pub fn point(id: &str, epicentre: [f64; 2], magnitudes: Magnitudes) -> Self {
        Self::new(id, Place::Point(epicentre), magnitudes)
    }

    /// Starts a [`Source::shape`].
    pub fn shape(id: &str, shape: Arc<dyn Shape>, magnitudes: Magnitudes) -> Self {
        Self::new(id, Place::Shape(shape), magnitudes)
    }

    /// Starts a [`Source::fault`], which takes no depths or ruptures.
    pub fn fault(id: &str, surface: FaultSurface, magnitudes: Magnitudes, floating: Floating) -> Self {
        Self::new(id, Place::Fault(surface, floating), magnitudes)
    }

    /// Starts a [`Source::characteristic`], which takes no depths or ruptures.
    pub fn characteristic(id: &str, surface: FaultSurface, magnitudes: Magnitudes, rake_deg: f64) -> Self {
        Self::new(id, Place::Characteristic(surface, rake_deg), magnitudes)
    }

    /// Starts a [`Source::listed`], which takes no depths or ruptures.
    pub fn listed(id: &str, years: f64, ruptures: Vec<ListedRupture>) -> Result<Self, Error> {
        let source = Source::listed(id, years, ruptures).map_err(|cause| Error::in_source(id, cause))?;
        Ok(Self::new(id, source.place().clone(), source.magnitudes().clone()))
    }

    fn new(id: &str, place: Place, magnitudes: Magnitudes) -> Self {
        let (region, depths, ruptures) = Default::default();
        Self { id: id.into(), region, place, magnitudes, depths, ruptures }
    }

    /// Puts the source in a tectonic region.
    pub fn set_region(&mut self, region: &str) {
        self.region = region.into();
    }

    /// Sets the hypocentral depths.
    pub fn set_depths(&mut self, depths: Depths) {
        self.depths = Some(depths);
    }

    /// Sets how ruptures are built.
    pub fn set_ruptures(&mut self, ruptures: Ruptures) {
        self.ruptures = Some(ruptures);
    }

    /// Replaces the hypocentres of ruptures that float on a fault, as [`Floating::with_hypocentres`] does.
    pub fn set_hypocentres(&mut self, places: Vec<([f64; 2], f64)>) -> Result<(), Error> {
        self.change_floating(|floating| floating.with_hypocentres(places))
    }

    /// Replaces them as [`Floating::with_hypocentre_depths`] does.
    pub fn set_hypocentre_depths(&mut self, depths: Vec<(f64, Option<f64>, f64)>) -> Result<(), Error> {
        self.change_floating(|floating| floating.with_hypocentre_depths(depths))
    }

    fn change_floating(&mut self, change: impl FnOnce(Floating) -> Result<Floating, Error>) -> Result<(), Error> {
        let in_source = |cause| Error::in_source(&self.id, cause);
        let Place::Fault(surface, floating) = &self.place else {
            let cause = "only ruptures that float on a fault take a list of hypocentres".into();
            return Err(in_source(Error::Invalid { cause }));
        };
        let changed = change(floating.clone()).map_err(in_source)?;
        let source = Source::fault(&self.id, surface.clone(), self.magnitudes.clone(), changed).map_err(in_source)?;
        self.place = source.place().clone();
        Ok(())
    }

    /// The source as it is now. Depths and ruptures are checked against each other only here, so that they can be set
    /// in either order.
    pub fn build(&self) -> Result<Source, Error> {
        let Self { id, region, place, magnitudes, depths, ruptures } = self.clone();
        let is_described = depths.is_some() || ruptures.is_some();
        let (depths, ruptures) = (depths.unwrap_or_default(), ruptures.unwrap_or_default());
        let source = match place {
            Place::Zone(polygons) => Source::zone(&id, polygons, magnitudes, depths, ruptures),
            Place::Point(epicentre) => Source::point(&id, epicentre, magnitudes, depths, ruptures),
            Place::Points(points) => Source::points(&id, points.iter().cloned(), depths, ruptures),
            Place::Shape(shape) => Source::shape(&id, shape, magnitudes, depths, ruptures),
            _ if is_described => Err(Error::Invalid {
                cause: "a fault's surface gives its depths and ruptures, so it takes no others".into(),
            }),
            Place::Fault(surface, floating) => Source::fault(&id, surface, magnitudes, floating),
            Place::Characteristic(surface, rake_deg) => Source::characteristic(&id, surface, magnitudes, rake_deg),
            Place::Listed(listed) => Source::of_listed(id.clone(), listed),
        };
        Ok(source.map_err(|cause| Error::in_source(&id, cause))?.with_region(region))
    }
}
