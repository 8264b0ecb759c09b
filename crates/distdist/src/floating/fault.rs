//! A rectangular fault in space, with the size of the rupture that floats over it.

use glam::DVec3;
use rand_core::Rng;

use super::gaps::{self, Axis};
use crate::arithmetic::{Real, Triple, Wide};
use crate::position::checked_size;
use crate::shape::uniform;
use crate::{Distribution, Error};

/// By this share a rupture may exceed the fault and still mean the whole of it. It admits sizes of seven digits.
const EXCESS: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(crate) struct Fault {
    top: [DVec3; 2],
    /// Unit vectors along strike, level and to the right of it, and up.
    axes: [Triple<Wide>; 3],
    sin_dip: Wide,
    cos_dip: Wide,
    /// Length and width, as is `rupture`.
    size: [Wide; 2],
    rupture: [Wide; 2],
}

impl Fault {
    /// `up` is across the top edge. `nominal_length` is what the user may take for the fault's length, where that is
    /// more than the straight line: a rupture up to that long is as long as the fault.
    pub(crate) fn new(
        top: [DVec3; 2],
        up: DVec3,
        dip_deg: f64,
        width: f64,
        rupture: [f64; 2],
        nominal_length: f64,
    ) -> Result<Self, Error> {
        let edge = Triple::<Wide>::between(top[0], top[1]);
        checked_size(edge.norm().round(), "the length of the fault's top edge")?;
        if !(0.0..=90.0).contains(&dip_deg) {
            let expected = "from 0 to 90 degrees (to dip to the left, exchange the ends of the top edge)";
            return Err(Error::value("the dip", dip_deg, expected));
        }
        let size = [edge.norm(), checked_size(width, "the fault's width")?.into()];
        let rupture = [
            fitted("length", rupture[0], size[0], nominal_length.max(size[0].round()))?,
            fitted("width", rupture[1], size[1], width)?,
        ];
        let (strike, right) = (edge.unit(), edge.cross(up.into()).unit());
        let (sin_dip, cos_dip) = Wide::sin_cos_deg(dip_deg);
        Ok(Self { top, axes: [strike, right, right.cross(strike)], sin_dip, cos_dip, size, rupture })
    }

    /// How far `site` is from the start of the top edge: along strike, to the right, and up.
    pub(crate) fn offset(&self, site: DVec3) -> [Wide; 3] {
        self.axes.map(|axis| axis.dot(Triple::between(self.top[0], site)))
    }

    pub(crate) fn length(&self) -> Wide {
        self.size[0]
    }

    pub(crate) fn area(&self) -> f64 {
        (self.size[0] * self.size[1]).round()
    }

    pub(crate) fn rrup(&self, site: DVec3) -> Result<Box<dyn Distribution>, Error> {
        let [along, right, up] = self.offset(site);
        let (down, height) = (right * self.cos_dip - up * self.sin_dip, right * self.sin_dip + up * self.cos_dip);
        let axes = [self.axis(0, along, 1.0.into()), self.axis(1, down, 1.0.into())];
        gaps::distribution(axes, height.round(), self.rounding(site.abs().max_element()))
    }

    /// Takes the site on a map whose origin is the start of the top edge, and on which that edge is `length` long.
    /// `magnitude` is that of the coordinates from which the site was worked out.
    pub(crate) fn rjb(
        &self,
        [along, right]: [Wide; 2],
        length: Wide,
        magnitude: f64,
    ) -> Result<Box<dyn Distribution>, Error> {
        let axes = [self.axis(0, along, length / self.size[0]), self.axis(1, right, self.cos_dip)];
        gaps::distribution(axes, 0.0, self.rounding(magnitude))
    }

    /// The centre of a rupture at a random position.
    pub(crate) fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.place([0, 1].map(|i| self.rupture[i] * 0.5 + (self.size[i] - self.rupture[i]) * uniform(rng)))
    }

    pub(crate) fn outline(&self) -> Vec<[f64; 3]> {
        let (zero, [length, width]) = (Wide::ZERO, self.size);
        [[zero, zero], [length, zero], [length, width], [zero, width], [zero, zero]].map(|at| self.place(at)).into()
    }

    fn axis(&self, index: usize, site: Wide, scale: Wide) -> Axis {
        Axis { site, fault: self.size[index] * scale, rupture: self.rupture[index] * scale }
    }

    /// How far the rounding of their coordinates may have moved the site from the fault.
    fn rounding(&self, site_magnitude: f64) -> f64 {
        4.0 * f64::EPSILON * self.top[0].abs().max(self.top[1].abs()).max_element().max(site_magnitude)
    }

    fn place(&self, [along, down]: [Wide; 2]) -> [f64; 3] {
        let [strike, right, up] = self.axes;
        let step = strike * along + right * (down * self.cos_dip) - up * (down * self.sin_dip);
        (Triple::from(self.top[0]) + step).round().into()
    }
}

/// A side of the rupture, if it is no more than `most`.
fn fitted(side: &str, rupture: f64, fault: Wide, most: f64) -> Result<Wide, Error> {
    if !(0.0..f64::INFINITY).contains(&rupture) {
        return Err(Error::value(format!("the rupture's {side}"), rupture, "finite and not negative"));
    }
    if rupture > most * (1.0 + EXCESS) {
        return Err(Error::invalid(format!("the rupture's {side} is {rupture:?}, but the fault's is only {most:?}")));
    }
    Ok(fault.at_most(rupture.into()))
}
