//! A simple fault: a trace that is carried down dip along one compass azimuth.

use distdist::earth::RADIUS_KM;

use super::point::{DEPTHS_KM, Line, Point, first_crossing, to_the_right};
use crate::check::{self, show};
use crate::error::Error;
use crate::numeric::sphere::{cross, minus, norm};

/// No fault is wider, and a dip near zero would take it round the Earth.
const WIDEST_KM: f64 = 2_000.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Simple {
    trace: Line,
    pub(super) dip_deg: f64,
    pub(super) depths_km: [f64; 2],
    width_km: f64,
}

impl Simple {
    /// The trace's points all have one depth, at which the fault passes through them.
    pub(super) fn new(trace: Line, dip_deg: f64, depths_km: [f64; 2]) -> Result<Self, Error> {
        let ([first, last], numbers) = (trace.ends(), &trace.numbers);
        if let Some(index) = trace.points.iter().position(|point| point.depth_km != first.depth_km) {
            return Err(Error::invalid(
                format!("vertex {} of the trace", numbers[index]),
                "its depth is not the first's",
            ));
        }
        let axes = first.axes();
        let path: Vec<[f64; 2]> =
            trace.points.iter().map(|point| point.on_map(&axes)).map(|[x, y, _]| [x, y]).collect();
        if let Some([i, j]) = first_crossing(&path, first.distance_km(last) >= 1e-3) {
            let [a, b, c, d] = [i, i + 1, j, j + 1].map(|index| numbers[index]);
            let cause = format!("the trace crosses itself, between vertices {a} and {b} and vertices {c} and {d}");
            return Err(Error::Invalid { cause });
        }
        check::require(first.distance_km(last) >= 1e-3, || {
            format!("the trace has no strike, because its vertex {} is its first again", numbers[numbers.len() - 1])
        })?;
        let [upper, lower] = depths_km;
        check::within("the upper seismogenic depth in km", upper, first.depth_km..=*DEPTHS_KM.end())?;
        check::within("the lower seismogenic depth in km", lower, DEPTHS_KM)?;
        check::require(lower - upper >= 1e-3, || {
            format!("the lower seismogenic depth, {} km, is not below the upper one, {} km", show(lower), show(upper))
        })?;
        Self { trace, dip_deg, depths_km, width_km: 0.0 }.with_dip(dip_deg)
    }

    pub(super) fn with_dip(&self, dip_deg: f64) -> Result<Self, Error> {
        check::positive("the dip in degrees", dip_deg, 90.0)?;
        check::require(
            (self.depths_km[1] - self.trace.points[0].depth_km) / dip_deg.to_radians().sin() <= WIDEST_KM,
            || format!("at a dip of {}°, the fault is wider than the limit of {WIDEST_KM} km", show(dip_deg)),
        )?;
        let width_km = (self.depths_km[1] - self.depths_km[0]) / dip_deg.to_radians().sin();
        Ok(Self { dip_deg, width_km, ..self.clone() })
    }

    pub(super) fn with_depths(&self, depths_km: [f64; 2]) -> Result<Self, Error> {
        Self::new(self.trace.clone(), self.dip_deg, depths_km)
    }

    /// The area of its parallelograms, which a trace that is not square to the dip shears.
    pub(super) fn true_area_km2(&self) -> f64 {
        let profiles: Vec<_> = self.trace.shares().map(|u| self.profile(u).map(Point::cartesian_km)).collect();
        profiles.windows(2).map(|two| 0.5 * norm(cross(minus(two[1][1], two[0][0]), minus(two[1][0], two[0][1])))).sum()
    }

    /// The length of the trace, and the width down dip.
    pub(super) fn size_km(&self) -> [f64; 2] {
        [self.trace.length_km(), self.width_km]
    }

    /// The length in space of each unit of v at the top, and how much less it is at the bottom.
    #[inline(always)]
    pub(super) fn true_width_km(&self) -> [f64; 2] {
        let (height_km, width_km) = (self.depths_km[1] - self.depths_km[0], self.width_km);
        let loss = (width_km - height_km * height_km / width_km) / RADIUS_KM;
        [width_km - loss * self.depths_km[0], loss * height_km]
    }

    /// The share of the trace's length at each of its vertices.
    pub(super) fn corners(&self) -> Vec<f64> {
        self.trace.shares().collect()
    }

    /// The top and the bottom of the fault, at a share of the trace's length.
    pub(super) fn profile(&self, u: f64) -> [Point; 2] {
        let ([first, last], point) = (self.trace.ends(), self.trace.at(u));
        let (azimuth, slope) = (to_the_right(first.azimuth(last)), (90.0 - self.dip_deg).to_radians().tan());
        self.depths_km.map(|km| point.towards(azimuth, (km - point.depth_km) * slope, km))
    }
}
