//! A rupture that floats over a flat fault in the Earth.

use glam::DVec3;
use rand_core::Rng;

use super::RADIUS_KM;
use super::convert::{angle_between, checked, to_cartesian, to_geographic, unit_vector};
use crate::arithmetic::Real;
use crate::distance::distance_from;
use crate::floating::Fault;
use crate::{Coordinates, Distribution, Error, Metric, Norm, Position, Shape};

/// No fault that is longer, wider or deeper is anything like flat, and such a number is likely to be in metres.
const MAX_KM: f64 = 2000.0;

/// A [`FloatingRupture`](crate::FloatingRupture) in the Earth.
///
/// The fault is a flat rectangle. Its top edge is the straight line between its ends, so the middle of an edge of
/// length L is L²/8R deeper than they are: 49 m for 50 km. The dip is taken from the horizontal at that middle.
///
/// Rrup is the straight line to the rupture. Rjb runs along the surface. It is measured on the azimuthal equidistant
/// map about the top edge's middle, where the fault covers a rectangle: the great circle between the ends of its top
/// edge, by width × cos(dip).
///
/// ```
/// use distdist::{Distribution, Metric, earth};
///
/// let top = [[13.2, 42.5, 1.0], [13.5, 42.3, 1.0]];
/// let rupture = earth::FloatingRupture::new(top, 50.0, 18.0, [14.0, 9.0], Metric::Rjb)?;
/// let above_the_rupture = rupture.distance_from([13.3, 42.37])?.cdf(0.0);
/// assert!(0.0 < above_the_rupture && above_the_rupture < 1.0);
/// # Ok::<(), distdist::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FloatingRupture {
    fault: Fault,
    /// The length of the great circle above the top edge.
    trace_km: f64,
    depth_km: f64,
    metric: Metric,
}

impl FloatingRupture {
    /// `top` holds the longitude, latitude and depth of the top edge's ends. The fault dips to the right of it, and is
    /// `width_km` wide along its dip. `rupture_km` is a length and a width.
    ///
    /// The great circle above the top edge is a little longer than that edge. A rupture whose length is between the
    /// two is as long as the fault.
    ///
    /// # Errors
    /// As [`crate::FloatingRupture::new`], or if an end is not a valid place, the ends differ in depth, or the fault's
    /// length, width or depth is over 2,000 km.
    pub fn new(
        top: [impl Position; 2],
        dip_deg: f64,
        width_km: f64,
        rupture_km: [f64; 2],
        metric: Metric,
    ) -> Result<Self, Error> {
        let [a, b] = [checked(&top[0], "the top edge's start")?, checked(&top[1], "the top edge's end")?];
        if a[2] != b[2] {
            let cause = format!("the top edge must be horizontal, but its depth goes from {:?} to {:?} km", a[2], b[2]);
            return Err(Error::invalid(cause));
        }
        let trace_km = RADIUS_KM * angle_between([a[0], a[1]], [b[0], b[1]]);
        for (what, km) in [("length", trace_km), ("width", width_km), ("depth", a[2])] {
            if km.abs() > MAX_KM {
                return Err(Error::value(format!("the fault's {what}"), km, "within 2000 km"));
            }
        }
        let up = unit_vector(a[0], a[1]) + unit_vector(b[0], b[1]);
        let top = [a, b].map(|[lon, lat, depth_km]| DVec3::from(to_cartesian(lon, lat, depth_km)));
        let fault = Fault::new(top, up, dip_deg, width_km, rupture_km, trace_km)?;
        Ok(Self { fault, trace_km, depth_km: a[2], metric })
    }

    /// A place's km along strike from the start of the top edge, and to the right of it.
    fn on_map(&self, lon: f64, lat: f64) -> [f64; 2] {
        // Measuring from the top edge itself keeps the rounding of the axes from growing by the Earth's radius.
        let [along, right, above] = self.fault.offset(to_cartesian(lon, lat, self.depth_km).into());
        let middle_km = (RADIUS_KM - self.depth_km) * (0.5 * self.trace_km / RADIUS_KM).cos();
        let [along, right, up] = [along - self.fault.length() * 0.5, right, above + middle_km].map(Real::round);
        let out = along.hypot(right);
        let arc_km = RADIUS_KM * out.atan2(up);
        let bearing = if out > 0.0 { [along / out, right / out] } else { [0.0, 1.0] };
        [0.5 * self.trace_km + arc_km * bearing[0], arc_km * bearing[1]]
    }
}

distance_from!(FloatingRupture);

impl Shape for FloatingRupture {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a floating rupture")?;
        let [lon, lat, depth_km] = checked(site, "the site")?;
        match self.metric {
            Metric::Rrup => self.fault.rrup(to_cartesian(lon, lat, depth_km).into()),
            Metric::Rjb => self.fault.rjb(self.on_map(lon, lat).map(Into::into), self.trace_km.into(), RADIUS_KM),
        }
    }

    fn dimension(&self) -> usize {
        2
    }

    fn measure(&self) -> f64 {
        self.fault.area()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        to_geographic(self.fault.sample(rng))
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn metric(&self) -> Option<Metric> {
        Some(self.metric)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![self.fault.outline().into_iter().map(to_geographic).collect()]
    }
}
