//! The size of the ruptures that float on a fault, and where they nucleate.

use super::patches::Patch;
use super::positions::Positions;
use super::sheet::{Form, Sheet};
use crate::check::{self, show};
use crate::error::Error;
use crate::limits;
use crate::numeric::convex::negative_part;
use crate::scaling::Scaling;

/// How ruptures float on a fault: each has the scaling relation's area and the aspect ratio, and is as likely to lie
/// in one place as in another. Unless told otherwise, its hypocentre is its middle.
#[derive(Clone, Debug, PartialEq)]
pub struct Floating {
    pub(crate) scaling: Scaling,
    pub(crate) aspect_ratio: f64,
    pub(crate) rake_deg: f64,
    hypocentres: Hypocentres,
}

/// Each with its weight.
#[derive(Clone, Debug, PartialEq)]
enum Hypocentres {
    /// Shares of the rupture's length and width.
    Shares(Vec<([f64; 2], f64)>),
    /// Depths, ascending, each perhaps with the share of the width that stands for it.
    Depths(Vec<((f64, Option<f64>), f64)>),
}

impl Floating {
    /// Ruptures of `aspect_ratio` (length over width) where the fault allows, with a rake from −180° to 180°.
    pub fn new(scaling: Scaling, aspect_ratio: f64, rake_deg: f64) -> Result<Self, Error> {
        check::within("the rupture aspect ratio", aspect_ratio, 0.01..=100.0)?;
        check::within("the rake in degrees", rake_deg, -180.0..=180.0)?;
        Ok(Self { scaling, aspect_ratio, rake_deg, hypocentres: Hypocentres::Shares(vec![([0.5; 2], 1.0)]) })
    }

    /// Puts the hypocentres at shares of each rupture's length and width, from the start of its top edge, with weights
    /// that sum to 1 (OpenQuake's `hypoList`).
    pub fn with_hypocentres(self, places: impl IntoIterator<Item = ([f64; 2], f64)>) -> Result<Self, Error> {
        let places = check::weighted("hypocentres", places, limits::DEPTHS)?;
        for &([along, down], _) in &places {
            check::within("a hypocentre's share of the length", along, 0.0..=1.0)?;
            check::within("a hypocentre's share of the width", down, 0.0..=1.0)?;
        }
        Ok(Self { hypocentres: Hypocentres::Shares(places), ..self })
    }

    /// On a simple fault, puts the hypocentres halfway along each rupture, at those of some depths in km that it spans.
    ///
    /// Each item is a depth, perhaps a share of the rupture's width at which to put the hypocentre instead, and a
    /// weight. The weights sum to 1, and are scaled up for a rupture that spans only some of the depths.
    pub fn with_hypocentre_depths(
        self,
        depths: impl IntoIterator<Item = (f64, Option<f64>, f64)>,
    ) -> Result<Self, Error> {
        let depths = depths.into_iter().map(|(km, share, weight)| ((km, share), weight));
        let mut depths = check::weighted("hypocentral depths", depths, limits::DEPTHS)?;
        for &((km, share), _) in &depths {
            check::within("a hypocentral depth in km", km, super::point::DEPTHS_KM)?;
            check::within("a hypocentre's share of the width", share.unwrap_or(0.0), 0.0..=1.0)?;
        }
        crate::numeric::sort::by(&mut depths, |a, b| a.0.0.total_cmp(&b.0.0));
        Ok(Self { hypocentres: Hypocentres::Depths(depths), ..self })
    }

    /// `None` if the magnitude is too large for a kite fault.
    pub(crate) fn positions(&self, sheet: &Sheet, magnitude: f64) -> Option<Positions> {
        let area_km2 = self.scaling.area_km2(magnitude, self.rake_deg);
        // OpenQuake moves a whole-number ratio on a kite fault.
        let is_moved = matches!(sheet.form, Form::Kite { .. }) && self.aspect_ratio.fract() < 0.01;
        Positions::new(sheet, area_km2, self.aspect_ratio + if is_moved { 0.05 } else { 0.0 })
    }

    pub(crate) fn fits(&self, sheet: &Sheet, magnitude: f64) -> bool {
        !matches!(sheet.form, Form::Kite { .. }) || self.positions(sheet, magnitude).is_some()
    }

    /// Refuses hypocentral depths that leave some rupture of the least magnitude without one.
    pub(crate) fn check(&self, sheet: &Sheet, least_magnitude: f64) -> Result<(), Error> {
        let Hypocentres::Depths(depths) = &self.hypocentres else { return Ok(()) };
        let (Form::Simple(simple), Some(positions)) = (&sheet.form, self.positions(sheet, least_magnitude)) else {
            return Err(Error::Invalid { cause: "only a simple fault takes a list of hypocentral depths".into() });
        };
        let ([upper, lower], share) = (simple.depths_km, positions.patch(sheet, 0.0, [0.0; 2]).v[1]);
        let mut above = upper;
        for km in depths.iter().map(|depth| depth.0.0).chain([lower]) {
            check::within("a hypocentral depth in km", km, upper..=lower)?;
            check::require(km - above <= share * (lower - upper), || {
                let [magnitude, above, km] = [least_magnitude, above, km].map(show);
                format!("a rupture of magnitude {magnitude} between {above} and {km} km deep has no hypocentral depth")
            })?;
            above = km;
        }
        Ok(())
    }

    pub(crate) fn hypocentre_count(&self) -> usize {
        match &self.hypocentres {
            Hypocentres::Shares(places) => places.len(),
            Hypocentres::Depths(depths) => depths.len(),
        }
    }

    /// The values of v that a rupture must span to have each hypocentral depth.
    pub(crate) fn levels(&self, sheet: &Sheet) -> impl Iterator<Item = f64> + Clone {
        let ([upper, lower], depths) = match (&sheet.form, &self.hypocentres) {
            (Form::Simple(simple), Hypocentres::Depths(depths)) => (simple.depths_km, &depths[..]),
            _ => ([0.0, 1.0], &[][..]),
        };
        depths.iter().map(move |depth| (depth.0.0 - upper) / (lower - upper))
    }

    /// The q at which one of a rupture's hypocentres passes a depth, halfway along the fault, or else an end of its range.
    pub(crate) fn passing_depth(&self, sheet: &Sheet, positions: &Positions, index: usize, depth_km: f64) -> f64 {
        let room = positions.room_at(0.5);
        let place = |q: f64| self.hypocentre(sheet, positions.patch(sheet, room, [0.5, q]), index).0;
        negative_part(|q| sheet.point(place(q)).depth_km - depth_km, [0.0, 1.0])[1]
    }

    /// The place of one of a rupture's hypocentres, and its probability.
    #[inline]
    pub(crate) fn hypocentre(&self, sheet: &Sheet, patch: Patch, index: usize) -> ([f64; 2], f64) {
        match &self.hypocentres {
            Hypocentres::Shares(places) => (patch.at(places[index].0), places[index].1),
            Hypocentres::Depths(depths) => {
                let spanned = |v: f64| f64::from((patch.v[0] - 1e-7..=patch.v[1] + 1e-7).contains(&v));
                let total: f64 = self.levels(sheet).zip(depths).map(|(v, depth)| spanned(v) * depth.1).sum();
                let (v, ((_, share), weight)) = (self.levels(sheet).nth(index).unwrap_or(0.0), depths[index]);
                let [u, fixed] = patch.at([0.5, share.unwrap_or(0.0)]);
                let place = [u, if share.is_some() { fixed } else { v.max(patch.v[0]).min(patch.v[1]) }];
                (place, spanned(v) * weight / total.max(f64::MIN_POSITIVE))
            }
        }
    }
}
