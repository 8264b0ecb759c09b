//! Sources on faults.

use std::sync::Arc;

use super::depths::Depths;
use super::magnitudes::{Magnitudes, snap};
use super::ruptures::{NodalPlane, Ruptures};
use super::source::{Listed, Place, Source};
use crate::error::Error;
use crate::fault::{FaultSurface, Floating, ListedRupture};
use crate::numeric::sort;
use crate::scaling::Scaling;
use crate::{check, limits};

impl Source {
    /// Ruptures that float on a simple, complex or kite fault.
    ///
    /// A magnitude that is too large for a simple or complex fault breaks all of it. One that is too large for a kite
    /// fault is left out, as in OpenQuake, and [the calculation warns](crate::Calculation::warnings).
    pub fn fault(
        id: impl Into<String>,
        surface: FaultSurface,
        magnitudes: Magnitudes,
        floating: Floating,
    ) -> Result<Self, Error> {
        let sheet = surface.sheet().ok_or_else(|| Error::Invalid {
            cause: "ruptures float only on one simple, complex or kite surface; any other breaks whole".into(),
        })?;
        floating.check(sheet, magnitudes.min())?;
        let (depths, ruptures) = summary(&surface, floating.rake_deg, (floating.scaling, floating.aspect_ratio))?;
        Self::new(id.into(), Place::Fault(surface, floating), magnitudes, depths, ruptures)
    }

    /// A characteristic fault: every earthquake breaks the whole surface, whatever its magnitude.
    pub fn characteristic(
        id: impl Into<String>,
        surface: FaultSurface,
        magnitudes: Magnitudes,
        rake_deg: f64,
    ) -> Result<Self, Error> {
        let (depths, ruptures) = summary(&surface, rake_deg, (Scaling::Point, 1.0))?;
        Self::new(id.into(), Place::Characteristic(surface, rake_deg), magnitudes, depths, ruptures)
    }

    /// A non-parametric or multi-fault source: independent ruptures, each with its probabilities of occurring in
    /// `years`, which must be the calculation's own span of time.
    ///
    /// Its rate of exceedance is that of the Poisson process with the same probability over that span, and its
    /// [`magnitudes`](Self::magnitudes) have the ruptures' mean rates. If no rupture can occur, it adds no hazard, and
    /// [the calculation warns](crate::Calculation::warnings).
    pub fn listed(
        id: impl Into<String>,
        years: f64,
        ruptures: impl IntoIterator<Item = ListedRupture>,
    ) -> Result<Self, Error> {
        check::positive("the span of the probabilities in years", years, 1e9)?;
        let mut ruptures = check::some("ruptures", ruptures, limits::RUPTURES)?;
        if ruptures.iter().any(|rupture| rupture.mean_count() > 0.0) {
            ruptures.retain(|rupture| rupture.mean_count() > 0.0);
        }
        ruptures.iter_mut().for_each(|rupture| rupture.magnitude = snap(rupture.magnitude));
        sort::by(&mut ruptures, |a, b| a.magnitude.total_cmp(&b.magnitude).then(a.rake_deg.total_cmp(&b.rake_deg)));
        Self::of_listed(id.into(), Arc::new(Listed { years, ruptures }))
    }

    /// The source of a list that [`listed`](Self::listed) has checked and sorted.
    pub(crate) fn of_listed(id: String, listed: Arc<Listed>) -> Result<Self, Error> {
        let Listed { years, ruptures } = &*listed;
        let alike = ruptures.chunk_by(|a, b| a.magnitude == b.magnitude);
        let rates = alike.map(|all| (all[0].magnitude, all.iter().map(ListedRupture::mean_count).sum::<f64>() / years));
        let magnitudes = Magnitudes::listed(rates.collect())?;
        let (depths, summed) = summary(&ruptures[0].surface, ruptures[0].rake_deg, (Scaling::Point, 1.0))?;
        Self::new(id, Place::Listed(listed), magnitudes, depths, summed)
    }
}

/// What stands for a fault in [`Source::depths`] and [`Source::ruptures`].
fn summary(
    surface: &FaultSurface,
    rake_deg: f64,
    (scaling, ratio): (Scaling, f64),
) -> Result<(Depths, Ruptures), Error> {
    let [upper, lower] = surface.depths_km().map(|km| km.max(0.0));
    let plane = NodalPlane::new(0.0, surface.whole(0.0, 0.0).dip_deg().max(0.01), rake_deg)?;
    let ruptures = Ruptures::new(scaling, ratio, upper, lower.max(upper + 2e-3), [(plane, 1.0)])?;
    Ok((Depths::fixed(0.5 * (upper + lower))?, ruptures))
}
