//! Where one rupture's integrand jumps: at the maximum distance, and at the edges of disaggregation's distance bins.
//!
//! As its epicentre moves along a line, the distance to a rupture is convex. So the line is within any distance on one
//! stretch at most.

use distdist::earth::RADIUS_KM;

use super::kinds::RuptureKind;
use crate::engine::input::Bins;
use crate::gmm::Input;
use crate::numeric::convex::negative_part;
use crate::numeric::sphere::{Latitude, NORTH, Sighting, turn};

/// An epicentre's distance from the site in km, and the cosine and sine of its azimuth.
pub(crate) type Polar = (f64, [f64; 2]);

/// A bin that holds every distance.
pub(crate) const ANY_DISTANCE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A rupture with its strike, as seen from a site.
#[derive(Clone, Copy)]
pub(crate) struct Cutoffs<'a> {
    pub(crate) kind: &'a RuptureKind,
    pub(crate) strike: [f64; 2],
    /// The site's.
    pub(crate) latitude: Latitude,
    pub(crate) bins: Option<&'a Bins<'a>>,
}

impl Cutoffs<'_> {
    fn sighting(&self, (distance_km, azimuth): Polar) -> Sighting {
        self.latitude.sighting(distance_km, turn(distance_km / RADIUS_KM), azimuth).upright(self.strike)
    }

    /// Rrup less the maximum distance.
    fn excess_km(&self, epicentre: Polar) -> f64 {
        self.kind.rectangle.rrup_km(&self.sighting(epicentre), NORTH) - self.kind.cutoff_km
    }

    /// The distance that disaggregation bins.
    fn binned_km(&self, epicentre: Polar) -> f64 {
        let (rectangle, sighting) = (&self.kind.rectangle, || self.sighting(epicentre));
        let [rrup, rjb, _, _, rhypo, repi] = rectangle.flat_measures(epicentre.0);
        match (self.bins.map_or(Input::Rrup, |bins| bins.distance), self.kind.flat) {
            (Input::Rhypo, _) => rhypo,
            (Input::Repi, _) => repi,
            (Input::Rjb, true) => rjb,
            (Input::Rjb, false) => vmath::dispatch(
                #[inline(always)]
                || rectangle.measures(&sighting(), NORTH)[1],
            ),
            (_, true) => rrup,
            (_, false) => rectangle.rrup_km(&sighting(), NORTH),
        }
    }

    /// The distance bins that epicentres within this range of distances may fall in.
    pub(crate) fn distance_bins(&self, [near, far]: [f64; 2]) -> Vec<[f64; 2]> {
        let rectangle = &self.kind.rectangle;
        // No chord through the Earth is less than half its arc.
        let least = (0.5 * near - rectangle.radius_km()).max(0.0);
        let most = 1.01 * (far.min(self.kind.band_km[1]) + rectangle.hypocentre_km.abs()) + rectangle.radius_km();
        let edges = self.bins.map_or(&[][..], |bins| bins.distances_km);
        let edges = &edges[edges.partition_point(|&edge| edge <= least)..];
        let edges = [&ANY_DISTANCE[..1], &edges[..edges.partition_point(|&edge| edge < most)], &ANY_DISTANCE[1..]];
        edges.concat().windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }

    /// The part of a stretch of a ray that is within the maximum distance. If there is none, its ends do not ascend.
    #[inline]
    pub(crate) fn within_reach(&self, azimuth: [f64; 2], [near, far]: [f64; 2]) -> [f64; 2] {
        let [inner, outer] = self.kind.band_km;
        let far = far.min(outer);
        if far <= inner.max(near) {
            return [near, far];
        }
        let [start, end] = negative_part(|km| self.excess_km((km, azimuth)), [near.max(inner), far]);
        [if near < inner { near } else { start }, end]
    }

    /// The parts of a stretch of a ray that are within the maximum distance and a distance bin: one as the rupture
    /// draws nearer to the site, and one as it draws away.
    pub(crate) fn within_bin(&self, azimuth: [f64; 2], stretch: [f64; 2], [low, high]: [f64; 2]) -> [[f64; 2]; 2] {
        let below = |edge: f64, [near, far]: [f64; 2]| match near < far && edge < f64::INFINITY {
            true => negative_part(|km| self.binned_km((km, azimuth)) - edge, [near, far]),
            false => [near, far],
        };
        let [near, far] = below(high, self.within_reach(azimuth, stretch));
        let [start, end] = if low > 0.0 && near < far { below(low, [near, far]) } else { [near; 2] };
        [[near, start], [end, far]]
    }

    /// The places in `span` at which a line passes the maximum distance or the edges of a bin. `range_km` holds the
    /// line's least and greatest distances from the site.
    pub(crate) fn crossings(
        &self,
        line: impl Fn(f64) -> Polar,
        (span, range_km): ([f64; 2], [f64; 2]),
        bin: [f64; 2],
    ) -> impl Iterator<Item = f64> {
        let [inner, outer] = self.kind.band_km;
        let reach =
            (range_km[1] > inner && range_km[0] < outer).then(|| negative_part(|t| self.excess_km(line(t)), span));
        let [low, high] =
            bin.map(|edge| edge.is_finite().then(|| negative_part(|t| self.binned_km(line(t)) - edge, span)));
        let parts = [reach, low, high].into_iter().flatten().filter(|part| part[0] < part[1]);
        parts.flatten().filter(move |&t| span[0] < t && t < span[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn a_ray_ends_where_the_rupture_passes_the_maximum_distance_or_leaves_a_bin() {
        let kind = &long_rupture(30.0)[0];
        let bins =
            Bins { magnitudes: &[], distances_km: &[], distance: Input::Rjb, exceedance: &|_, _, _| ([0.0; 2], 0) };
        let cutoffs = Cutoffs { kind, strike: NORTH, latitude: Latitude::EQUATOR, bins: Some(&bins) };
        // Past the end of the rupture, beside it, and on a slant.
        for (azimuth, expected_km) in
            [([1.0, 0.0], [60.0, 80.0]), ([0.0, 1.0], [10.0, 30.0]), ([0.6, 0.8], [12.5, 37.5])]
        {
            assert_eq!(cutoffs.within_reach(azimuth, [5.0, 100.0])[0], 5.0);
            let [nearing, leaving] = cutoffs.within_bin(azimuth, [5.0, 100.0], [10.0, 50.0]);
            assert_eq!(nearing[0], nearing[1]);
            leaving.into_iter().zip(expected_km).for_each(|(km, expected_km)| assert_near(km, expected_km, 0.1));
        }
    }
}
