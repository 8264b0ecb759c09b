//! Where one rupture's kernel is sampled on one panel, and the distances there.
//!
//! Distances would depend only on where the site lies from the rupture, but OpenQuake draws a rupture's sides from its
//! corners at the nominal strike, and meridians converge. That moves the sides of a 100 km rupture by hundreds of
//! metres. To first order it adds two patterns, times tan(latitude) sin(strike) and tan(latitude) cos(strike): the tilt.

use distdist::earth::RADIUS_KM;

use super::azimuths::Azimuths;
use super::basis::{Basis, ByRing, Lagrange, RINGS, Resolution};
use crate::engine::classes::Class;
use crate::engine::limit::Limit;
use crate::engine::rays::girth_km;
use crate::engine::rupture::Rectangle;
use crate::engine::scatter::{LANES, Lanes};
use crate::engine::sphere::{Latitude, Sighting, turn};
use crate::gmm::{Distances, Input, Needs};

/// A strike, a latitude and a side of the rupture's axis of symmetry, at which distances are taken.
#[derive(Clone, Copy, Debug)]
struct Pose {
    strike: [f64; 2],
    latitude: Latitude,
    side: f64,
}

/// Where tan(latitude) is 1.
const SLOPING: Latitude = Latitude { cos: std::f64::consts::FRAC_1_SQRT_2, sin: std::f64::consts::FRAC_1_SQRT_2 };

/// No tilt; then the tilt with sin(strike) on each side; then that with cos(strike).
const POSES: [Pose; 5] = [
    Pose { strike: [1.0, 0.0], latitude: Latitude::EQUATOR, side: 1.0 },
    Pose { strike: [0.0, 1.0], latitude: SLOPING, side: 1.0 },
    Pose { strike: [0.0, 1.0], latitude: SLOPING, side: -1.0 },
    Pose { strike: [1.0, 0.0], latitude: SLOPING, side: 1.0 },
    Pose { strike: [1.0, 0.0], latitude: SLOPING, side: -1.0 },
];

/// From a value in each pose, the tilt's even parts (with sine, with cosine) and then its odd parts.
#[inline(always)]
pub(super) fn tilt_parts([level, a, mirrored_a, b, mirrored_b]: [f32; 5]) -> [f32; 4] {
    [0.5 * (a + mirrored_a) - level, 0.5 * (b + mirrored_b) - level, 0.5 * (a - mirrored_a), 0.5 * (b - mirrored_b)]
}

/// One rupture's nodes on one panel: each ring at each azimuth, the ring changing fastest.
#[derive(Clone, Debug)]
pub(super) struct Stencil {
    pub(super) resolution: Resolution,
    /// For each kind of distance that is needed: its values without tilt, then the four parts of its tilt, if any.
    distances_km: [Vec<f32>; 6],
    /// The factor on the exceedance at each node: the length of a radian of its ring, times the share of its Lagrange
    /// polynomial that lies within the cutoff. So whole rings are cut off exactly.
    pub(super) gains: Vec<Lanes>,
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
    pub(super) fn new(basis: &Basis, class: &Class, panel: usize, resolution: Resolution, needs: Needs) -> Self {
        let (azimuths, rings) = (Azimuths::get(resolution.nodes), basis.rings(panel));
        let rings = rings.map(|(distance_km, _)| (distance_km, turn(distance_km / RADIUS_KM)));
        let poses = &POSES[..if resolution.tilted > 0 { POSES.len() } else { 1 }];
        let count = azimuths.nodes.len() * RINGS;
        let mut measures = vec![[[0.0; RINGS]; 6]; poses.len() * azimuths.nodes.len()];
        vmath::dispatch(
            #[inline(always)]
            || {
                for (pose, measures) in poses.iter().zip(measures.chunks_exact_mut(azimuths.nodes.len())) {
                    for (&azimuth, measures) in azimuths.nodes.iter().zip(measures) {
                        *measures = pose.measure(&class.rectangle, &rings, azimuth);
                    }
                }
            },
        );
        let column = |kind: usize| {
            if kind > 0 && !needs.contains(Input::DISTANCES[kind]) {
                return Vec::new();
            }
            let mut values: Vec<f32> = measures.iter().flat_map(|measures| measures[kind].map(|x| x as f32)).collect();
            for node in (0..count).filter(|_| poses.len() > 1) {
                let parts = tilt_parts(std::array::from_fn(|pose| values[pose * count + node]));
                (0..4).for_each(|part| values[(part + 1) * count + node] = parts[part]);
            }
            values
        };
        Self { resolution, distances_km: std::array::from_fn(column), gains: gains(basis, class, panel, azimuths) }
    }

    pub(super) fn azimuths(&self) -> &'static Azimuths {
        Azimuths::get(self.resolution.nodes)
    }

    pub(super) fn bytes(&self) -> usize {
        self.distances_km.iter().map(|values| size_of_val(&values[..])).sum::<usize>() + size_of_val(&self.gains[..])
    }

    /// Appends the distances without tilt.
    #[inline(always)]
    pub(super) fn append(&self, columns: &mut Columns) {
        for (column, values) in columns.0.iter_mut().zip(&self.distances_km) {
            column.extend(values.iter().take(self.gains.len() * LANES).map(|&x| f64::from(x)));
        }
    }

    /// Appends the distances with the parts of the tilt, each times its factor at each node.
    #[inline(always)]
    pub(super) fn append_tilted(&self, factors: [&[f32]; 4], columns: &mut Columns) {
        let count = self.gains.len() * LANES;
        let [a, b, c, d] = factors.map(|factors| &factors[..count]);
        for (kind, (column, values)) in columns.0.iter_mut().zip(&self.distances_km).enumerate() {
            if !values.is_empty() {
                let part = |part: usize| &values[part * count..][..count];
                let [level, p, q, r, s] = [part(0), part(1), part(2), part(3), part(4)];
                let least = if Input::DISTANCES[kind] == Input::Rx { f32::MIN } else { 0.0 };
                let start = column.len();
                column.resize(start + count, 0.0);
                let column = &mut column[start..][..count];
                for i in 0..count {
                    let distance = level[i] + a[i] * p[i] + b[i] * q[i] + c[i] * r[i] + d[i] * s[i];
                    column[i] = f64::from(if distance > least { distance } else { least });
                }
            }
        }
    }

    /// Appends the distances in each of the five poses, or in the first if there is no tilt.
    pub(super) fn append_poses(&self, columns: &mut Columns) {
        self.append(columns);
        if self.resolution.tilted > 0 {
            let [minus, zero, plus] = [-1.0, 0.0, 1.0].map(|factor| vec![factor; self.gains.len() * LANES]);
            for side in [&plus, &minus] {
                self.append_tilted([&plus, &zero, side, &zero], columns);
            }
            for side in [&plus, &minus] {
                self.append_tilted([&zero, &plus, &zero, side], columns);
            }
        }
    }
}

impl Pose {
    /// Each kind of distance on each ring, given by its distance and the cosine and sine of that, at one azimuth.
    #[inline(always)]
    fn measure(&self, rectangle: &Rectangle, rings: &ByRing<(f64, [f64; 2])>, azimuth: [f64; 2]) -> [ByRing<f64>; 6] {
        // Azimuth turns clockwise from down dip, and so away from the strike.
        let ([cos, sin], across, along) = (self.strike, azimuth[0], -self.side * azimuth[1]);
        let (north, east) = (along * cos - across * sin, along * sin + across * cos);
        let [mut rrup, mut rjb, mut rx, mut ry0, mut rhypo, mut repi] = [[0.0; RINGS]; 6];
        for (i, &(distance_km, [up, out])) in rings.iter().enumerate() {
            let sighting = Sighting { site: [out * north, out * east, up], latitude: self.latitude, distance_km };
            [rrup[i], rjb[i], rx[i], ry0[i], rhypo[i], repi[i]] = rectangle.measures(&sighting, self.strike);
        }
        [rrup, rjb, rx, ry0, rhypo, repi]
    }
}

fn gains(basis: &Basis, class: &Class, panel: usize, azimuths: &Azimuths) -> Vec<Lanes> {
    let (rings, [from, to]) = (basis.rings(panel), basis.span_km(panel..panel + 1));
    let girths = rings.map(|(distance_km, _)| girth_km(distance_km));
    let limit = Limit { class, strike: POSES[0].strike, latitude: POSES[0].latitude, cuts: None };
    let half = 0.5 * (to - from);
    let up_to = |distance_km: f64| Lagrange::get().integrals((distance_km - from) / half - 1.0);
    let mut gains = vec![[0.0; LANES]; azimuths.nodes.len() / 2];
    for (gains, &[across, aside]) in gains.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(&azimuths.nodes) {
        if to <= class.band_km[0] {
            *gains = girths.map(|girth| girth as f32);
            continue;
        }
        limit.split_ray([aside, -across], [from, to], |near, far| {
            let (near, far) = (up_to(near), up_to(far));
            *gains = std::array::from_fn(|i| (girths[i] * (far[i] - near[i]) * half / rings[i].1) as f32);
        });
    }
    gains
}
