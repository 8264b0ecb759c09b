//! Many epicentres that make the same ruptures at rates of their own: smoothed seismicity.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::depths::Depths;
use super::magnitudes::Magnitudes;
use super::ruptures::Ruptures;
use super::source::{Place, Source, check_epicentre};
use crate::check;
use crate::error::Error;

impl Source {
    /// A multi-point source: epicentres at longitude and latitude in degrees, each with its own magnitudes in bins.
    ///
    /// Its hazard is that of a [`point`](Self::point) source at each, in a tenth of the memory. Its own
    /// [`magnitudes`](Self::magnitudes) are the sum of theirs, and a branch of a logic tree changes those of each.
    pub fn points(
        id: impl Into<String>,
        points: impl IntoIterator<Item = ([f64; 2], Magnitudes)>,
        depths: Depths,
        ruptures: Ruptures,
    ) -> Result<Self, Error> {
        let (points, mut sums) = (points.into_iter().collect::<Vec<_>>(), BTreeMap::new());
        check::require(!points.is_empty(), || "there are no points".into())?;
        for (index, (epicentre, magnitudes)) in points.iter().enumerate() {
            let binned = check::require(!magnitudes.is_continuous(), || "its magnitudes must be in bins".into());
            (check_epicentre(*epicentre).and(binned))
                .map_err(|cause| Error::invalid(format!("point {}", index + 1), cause.to_string()))?;
            magnitudes.bins().for_each(|(magnitude, rate)| *sums.entry(magnitude.to_bits()).or_insert(0.0) += rate);
        }
        let total = Magnitudes::listed(sums.into_iter().map(|(bits, rate)| (f64::from_bits(bits), rate)).collect())?;
        Self::new(id.into(), Place::Points(Arc::new(points)), total, depths, ruptures)
    }

    /// How many epicentres it lists.
    pub(crate) fn point_count(&self) -> usize {
        match self.place() {
            Place::Points(points) => points.len(),
            place => usize::from(matches!(place, Place::Point(_))),
        }
    }

    /// One of those, with its magnitudes.
    pub(crate) fn point_at(&self, index: usize) -> ([f64; 2], &Magnitudes) {
        match self.place() {
            Place::Points(points) => (points[index].0, &points[index].1),
            Place::Point(epicentre) => (*epicentre, self.magnitudes()),
            _ => unreachable!("only a source that lists epicentres is asked for one"),
        }
    }

    /// The source with other magnitudes, which on a multi-point source replace those of each point.
    pub(crate) fn with_each(&self, change: impl Fn(&Magnitudes) -> Result<Magnitudes, Error>) -> Result<Self, Error> {
        let Place::Points(points) = self.place() else { return Ok(self.with_magnitudes(change(self.magnitudes())?)) };
        let points = points.iter().map(|(epicentre, magnitudes)| Ok((*epicentre, change(magnitudes)?)));
        let points = points.collect::<Result<Vec<_>, Error>>()?;
        let changed = Self::points(self.id(), points, self.depths().clone(), self.ruptures().clone())?;
        Ok(self.with_magnitudes(changed.magnitudes().clone()).placed_like(changed))
    }
}
