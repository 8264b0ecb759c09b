//! Where one rupture's integrand jumps: at the maximum distance, and at the edges of disaggregation's bins.

use distdist::earth::RADIUS_KM;

use crate::engine::Cuts;
use crate::engine::ruptures::kinds::RuptureKind;
use crate::engine::sources::outline::Side;
use crate::gmm::Distances;
use crate::numeric::sphere::{Latitude, NORTH, Sighting, turn};

/// A rupture with its strike, as seen from a site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit<'a> {
    pub(crate) kind: &'a RuptureKind,
    pub(crate) strike: [f64; 2],
    /// The site's.
    pub(crate) latitude: Latitude,
    pub(crate) cuts: Option<&'a Cuts<'a>>,
}

impl Limit<'_> {
    /// The length over which ground motion changes much, for an epicentre at this distance and azimuth.
    pub(crate) fn scale_km(&self, distance_km: f64, azimuth: [f64; 2]) -> f64 {
        let along = azimuth[0] * self.strike[0] + azimuth[1] * self.strike[1];
        let across = azimuth[1] * self.strike[0] - azimuth[0] * self.strike[1];
        self.kind.scale_km + self.kind.rectangle.rough_rjb_km(-distance_km * along, -distance_km * across)
    }

    fn sighting(&self, distance_km: f64, azimuth: [f64; 2]) -> Sighting {
        self.latitude.sighting(distance_km, turn(distance_km / RADIUS_KM), azimuth).upright(self.strike)
    }

    /// Rrup less the cutoff.
    fn excess_km(&self, distance_km: f64, azimuth: [f64; 2]) -> f64 {
        self.kind.rectangle.rrup_km(&self.sighting(distance_km, azimuth), NORTH) - self.kind.cutoff_km
    }

    /// The distance that disaggregation bins.
    fn binned_km(&self, cuts: &Cuts<'_>, distance_km: f64, azimuth: [f64; 2]) -> f64 {
        let measures = if self.kind.flat {
            self.kind.rectangle.flat_measures(distance_km)
        } else {
            let sighting = self.sighting(distance_km, azimuth);
            vmath::dispatch(
                #[inline(always)]
                || self.kind.rectangle.measures(&sighting, NORTH),
            )
        };
        let [rrup, rjb, rx, ry0, rhypo, repi] = measures.each_ref().map(std::slice::from_ref);
        (cuts.distance)(&Distances::new(rrup, rjb, rx, ry0, rhypo, repi))[0]
    }

    /// Gives `part` each stretch of a short panel of a ray that is within the cutoff and within one bin.
    #[inline]
    pub(crate) fn split_ray(&self, azimuth: [f64; 2], [mut near, mut far]: [f64; 2], mut part: impl FnMut(f64, f64)) {
        let [inner, outer] = self.kind.band_km;
        if inner == outer {
            far = far.min(outer);
        } else if far > inner {
            let excess = |distance| self.excess_km(distance, azimuth);
            let ends = [(near.max(inner), excess(near.max(inner))), (far, excess(far))];
            match ends.map(|(_, excess)| excess < 0.0) {
                [true, true] => {}
                [true, false] => far = root(excess, ends),
                [false, true] => near = root(excess, ends),
                [false, false] => far = inner,
            }
        }
        if near >= far {
            return;
        }
        if let Some(cuts) = self.cuts {
            let binned = |distance| self.binned_km(cuts, distance, azimuth);
            crossings(binned, [near, far], cuts.distances_km, |at| part(std::mem::replace(&mut near, at), at));
        }
        part(near, far);
    }

    /// Gives `found` each `t` at which a short side crosses the cutoff or a bin's edge.
    pub(crate) fn cross_side(&self, side: &Side, mut found: impl FnMut(f64)) {
        let polar = |t: f64| {
            let [north, east, up] = side.point(turn(t));
            let out = (north * north + east * east).sqrt().max(1e-300);
            (RADIUS_KM * out.atan2(up), [north / out, east / out])
        };
        let [inner, outer] = self.kind.band_km;
        if side.distance_km[1] > inner && side.distance_km[0] < outer {
            let excess = |t| {
                let (distance, azimuth) = polar(t);
                self.excess_km(distance, azimuth)
            };
            crossings(excess, side.span, &[0.0], &mut found);
        }
        if let Some(cuts) = self.cuts {
            let binned = |t| {
                let (distance, azimuth) = polar(t);
                self.binned_km(cuts, distance, azimuth)
            };
            crossings(binned, side.span, cuts.distances_km, found);
        }
    }
}

/// Gives `found`, in order, each place in `span` where a nearly linear function passes one of the ascending values.
fn crossings(function: impl Fn(f64) -> f64, span: [f64; 2], values: &[f64], mut found: impl FnMut(f64)) {
    let (mut start, end) = ((span[0], function(span[0])), (span[1], function(span[1])));
    let (low, high, rising) = (start.1.min(end.1), start.1.max(end.1), start.1 < end.1);
    let passed = &values[..values.partition_point(|&value| value < high)];
    let passed = &passed[passed.partition_point(|&value| value <= low)..];
    for i in 0..passed.len() {
        let value = passed[if rising { i } else { passed.len() - 1 - i }];
        let at = root(|x| function(x) - value, [start, end].map(|(x, y)| (x, y - value)));
        found(at);
        start = (at, value);
    }
}

/// The Illinois method, to within a centimetre, between two (argument, value) pairs of opposite sign.
fn root(function: impl Fn(f64) -> f64, [mut kept, mut last]: [(f64, f64); 2]) -> f64 {
    let (low, high) = (kept.0.min(last.0), kept.0.max(last.0));
    for _ in 0..30 {
        if last.1.abs() < 1e-5 || last.1 == kept.1 {
            break;
        }
        let x = (last.0 - last.1 * (last.0 - kept.0) / (last.1 - kept.1)).max(low).min(high);
        let next = (x, function(x));
        kept = if (next.1 < 0.0) == (last.1 < 0.0) { (kept.0, 0.5 * kept.1) } else { last };
        last = next;
    }
    last.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn a_ray_ends_where_the_rupture_passes_the_maximum_distance() {
        let kinds = long_rupture(30.0);
        let limit = Limit { kind: &kinds[0], strike: NORTH, latitude: Latitude::EQUATOR, cuts: None };
        for (azimuth, expected_km) in [([1.0, 0.0], 80.0), ([0.0, 1.0], 30.0), ([0.6, 0.8], 37.5)] {
            let mut parts = Vec::new();
            limit.split_ray(azimuth, [10.0, 100.0], |near, far| parts.push([near, far]));
            assert_eq!((parts.len(), parts[0][0]), (1, 10.0));
            assert_near(parts[0][1], expected_km, 0.1);
        }
    }
}
