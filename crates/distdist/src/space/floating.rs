//! A rupture that floats over a flat fault.

use glam::DVec3;
use rand_core::Rng;

use crate::distance::distance_from;
use crate::floating::Fault;
use crate::position::checked;
use crate::{Distribution, Error, Metric, Norm, Position, Shape};

/// A rectangular rupture that is equally likely at every position within a rectangular fault. The z axis points up.
///
/// Distance is to the whole rupture, by a [`Metric`]. Where many positions are equally near, the least distance has a
/// probability of its own, `cdf(min())`. That is the only atom. [`sample`](Shape::sample) draws the rupture's centre,
/// and the outline and the measure are the fault's.
///
/// ```
/// use distdist::{Distribution, FloatingRupture, Metric};
///
/// // A vertical fault of 30 by 12, whose ruptures are 10 long and as wide as it.
/// let top = [[0.0, 0.0], [0.0, 30.0]];
/// let rupture = FloatingRupture::new(top, 90.0, 12.0, [10.0, 12.0], Metric::Rrup)?;
/// let distance = rupture.distance_from([4.0, 15.0])?;
///
/// // Half of the ruptures pass the site, and the others stop up to 5 short of it.
/// assert_eq!((distance.min(), distance.cdf(4.0)), (4.0, 0.5));
/// assert!((distance.cdf(5.0) - 0.8).abs() < 1e-15);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FloatingRupture {
    fault: Fault,
    metric: Metric,
}

impl FloatingRupture {
    /// The fault's horizontal top edge runs from `top[0]` to `top[1]`. It dips to the right of that, and is `width`
    /// wide along its dip. `rupture` is a length and a width, each from zero to the fault's.
    ///
    /// # Errors
    /// If a number is not finite, the top edge is not horizontal, the fault has no length or width, the dip is not
    /// from 0° to 90°, or the rupture is longer or wider than the fault by over a millionth.
    pub fn new(
        top: [impl Position; 2],
        dip_deg: f64,
        width: f64,
        rupture: [f64; 2],
        metric: Metric,
    ) -> Result<Self, Error> {
        let top = [checked(&top[0], "the top edge's start")?, checked(&top[1], "the top edge's end")?];
        if top[0].z != top[1].z {
            let [start, end] = top.map(|end| end.z);
            return Err(Error::invalid(format!(
                "the top edge must be horizontal, but z goes from {start:?} to {end:?}"
            )));
        }
        Ok(Self { fault: Fault::new(top, DVec3::Z, dip_deg, width, rupture, 0.0)?, metric })
    }
}

distance_from!(FloatingRupture);

impl Shape for FloatingRupture {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a floating rupture")?;
        let site = checked(site, "the site")?;
        match self.metric {
            Metric::Rrup => self.fault.rrup(site),
            Metric::Rjb => {
                let [along, right, _] = self.fault.offset(site);
                self.fault.rjb([along, right], self.fault.length(), site.truncate().abs().max_element())
            }
        }
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        self.fault.area()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        self.fault.sample(rng)
    }

    fn metric(&self) -> Option<Metric> {
        Some(self.metric)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![self.fault.outline()]
    }
}
