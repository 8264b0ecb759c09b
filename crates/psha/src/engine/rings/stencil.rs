//! Where one rupture's kernel is sampled on one panel, and the distances there.
//!
//! A rupture is nearly symmetric about its dip, so nodes lie on one side only. What breaks the symmetry is the skew:
//! Rrup is measured to a rectangle that starts at the top corner, but is as long as the middle of the rupture.

use distdist::earth::RADIUS_KM;

use super::azimuths::Azimuths;
use super::basis::{Basis, ByRing, Lagrange, RINGS, Resolution};
use crate::engine::ruptures::cutoff::Cutoffs;
use crate::engine::ruptures::kinds::RuptureKind;
use crate::engine::ruptures::rectangle::Rectangle;
use crate::gmm::{Distances, Input, Needs};
use crate::numeric::lanes::{LANES, Lanes};
use crate::numeric::sphere::{Latitude, NORTH, Sighting, km_per_radian, turn};

/// One rupture's nodes on one panel: each ring at each azimuth, the ring changing fastest.
#[derive(Clone, Debug)]
pub(super) struct Stencil {
    pub(super) resolution: Resolution,
    /// Each kind of distance that is needed. Rrup is the mean of the two sides.
    distances_km: [Vec<f32>; 6],
    /// What Rrup has more on the side of positive azimuths, and less on the other.
    skew_km: Vec<f32>,
    /// On each side, the factor on the exceedance at each node: the length of a radian of its ring, times the share of
    /// its Lagrange polynomial that lies within the cutoff. So whole rings are cut off exactly. Within the cutoff
    /// they are the same at every azimuth, and one vector is kept.
    gains: Vec<[Lanes; 2]>,
}

/// The distances at some nodes, as ground-motion models take them.
#[derive(Debug, Default)]
pub(super) struct Columns([Vec<f64>; 6]);

impl Columns {
    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    pub(super) fn distances(&self) -> Distances<'_> {
        let [rrup, rjb, rx, ry0, rhypo, repi] = &self.0;
        Distances::new(rrup, rjb, rx, ry0, rhypo, repi)
    }
}

impl Stencil {
    pub(super) fn new(basis: &Basis, kind: &RuptureKind, panel: usize, resolution: Resolution, needs: Needs) -> Self {
        let (azimuths, rings) = (Azimuths::get(resolution.nodes), basis.rings(panel));
        let rings = rings.map(|(distance_km, _)| (distance_km, turn(distance_km / RADIUS_KM)));
        let mut measures = vec![[[0.0; RINGS]; 7]; azimuths.nodes.len()];
        vmath::dispatch(
            #[inline(always)]
            || {
                for (&azimuth, measures) in azimuths.nodes.iter().zip(&mut measures) {
                    *measures = measure(&kind.rectangle, &rings, azimuth);
                }
            },
        );
        let column = |kind: usize| measures.iter().map(|measures| measures[kind]).collect::<Vec<_>>().into_flattened();
        let needed = |kind: usize| kind == 0 || needs.contains(Input::DISTANCES[kind]);
        let [here, there] = [1.0, -1.0].map(|side| gains(basis, kind, panel, azimuths, side));
        Self {
            resolution,
            distances_km: std::array::from_fn(|kind| if needed(kind) { column(kind) } else { Vec::new() }),
            skew_km: column(6),
            gains: here.into_iter().zip(there).map(Into::into).collect(),
        }
    }

    pub(super) fn azimuths(&self) -> &'static Azimuths {
        Azimuths::get(self.resolution.nodes)
    }

    /// On each side, the gains at the pair of azimuths that holds this one.
    #[inline(always)]
    pub(super) fn gains(&self, azimuth: usize) -> &[Lanes; 2] {
        &self.gains[(azimuth / 2).min(self.gains.len() - 1)]
    }

    pub(super) fn len(&self) -> usize {
        self.skew_km.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of::<f32>() * (3 * self.len() + self.distances_km.iter().map(Vec::len).sum::<usize>())
    }

    /// Appends the distances, with the skew times `lean` of each node's index: 1 on one side, and -1 on the other.
    #[inline(always)]
    pub(super) fn append(&self, lean: impl Fn(usize) -> f32, columns: &mut Columns) {
        for (column, values) in columns.0.iter_mut().zip(&self.distances_km) {
            column.extend(values.iter().map(|&x| f64::from(x)));
        }
        let start = columns.0[0].len() - self.len();
        for (i, (rrup, &skew)) in columns.0[0][start..].iter_mut().zip(&self.skew_km).enumerate() {
            *rrup = (*rrup + f64::from(lean(i) * skew)).abs();
        }
    }
}

/// Each kind of distance and then the skew, at one azimuth. A ring is its distance and the cosine and sine of that.
#[inline(always)]
fn measure(rectangle: &Rectangle, rings: &ByRing<(f64, [f64; 2])>, [cos, sin]: [f64; 2]) -> [ByRing<f32>; 7] {
    let mut columns = [[0.0; RINGS]; 7];
    for (i, &(distance_km, [up, out])) in rings.iter().enumerate() {
        // With the strike to the north, azimuth turns from east to south.
        let sighting = Sighting { site: [-out * sin, out * cos, up], latitude: Latitude::EQUATOR, distance_km };
        let [rrup, rjb, rx, ry0, rhypo, repi] = rectangle.measures(&sighting, NORTH);
        let mirrored = rectangle.rrup_km(&Sighting { site: [out * sin, out * cos, up], ..sighting }, NORTH);
        let values = [0.5 * (rrup + mirrored), rjb, rx, ry0, rhypo, repi, 0.5 * (rrup - mirrored)];
        for (column, value) in columns.iter_mut().zip(values) {
            column[i] = value as f32;
        }
    }
    columns
}

fn gains(basis: &Basis, kind: &RuptureKind, panel: usize, azimuths: &Azimuths, side: f64) -> Vec<Lanes> {
    let (rings, [from, to]) = (basis.rings(panel), basis.span_km(panel..panel + 1));
    let radians_km = rings.map(|(distance_km, _)| km_per_radian(distance_km));
    if to <= kind.band_km[0] {
        return vec![std::array::from_fn(|lane| radians_km[lane % RINGS] as f32)];
    }
    let cutoffs = Cutoffs { kind, strike: NORTH, latitude: Latitude::EQUATOR, bins: None };
    let half = 0.5 * (to - from);
    let up_to = |distance_km: f64| Lagrange::get().integrals((distance_km - from) / half - 1.0);
    let mut gains = vec![[0.0; LANES]; azimuths.nodes.len() / 2];
    for (gains, &[cos, sin]) in gains.as_flattened_mut().as_chunks_mut::<RINGS>().0.iter_mut().zip(&azimuths.nodes) {
        let [near, far] = cutoffs.within_reach([side * sin, -cos], [from, to]);
        if near < far {
            let (near, far) = (up_to(near), up_to(far));
            *gains = std::array::from_fn(|i| (radians_km[i] * (far[i] - near[i]) * half / rings[i].1) as f32);
        }
    }
    gains
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn distances_are_those_to_a_segment() {
        let kind = &long_rupture(300.0)[0];
        let basis = Basis::new(&[kind], 1.0);
        let resolution = basis.resolution(kind, 8, false).unwrap();
        let (stencil, mut columns) =
            (Stencil::new(&basis, kind, 8, resolution, Needs::of(&[Input::Rjb])), Columns::default());
        stencil.append(|_| 0.0, &mut columns);
        for (node, &rjb) in columns.distances().rjb().iter().enumerate() {
            let ([across, along], km) = (stencil.azimuths().nodes[node / RINGS], basis.rings(8)[node % RINGS].0);
            assert_near(rjb, (km * across).hypot((km * along - 50.0).max(0.0)), 0.01);
        }
    }
}
