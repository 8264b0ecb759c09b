//! The distinct ruptures of a region. Sources differ mostly in rates, outlines and strikes, so they share these.

use std::collections::HashMap;
use std::ops::Index;
use std::sync::Arc;

use crate::engine::ruptures::rectangle::{Dimensions, Rectangle};
use crate::gmm::{Input, Needs, Rupture};
use crate::numeric::sphere::turn;
use crate::{Error, MaximumDistance, NodalPlane, Source, limits};

/// Ground motion varies on no finer scale than this, which is about the least pseudo-depth of published models.
const FINEST_KM: f64 = 3.0;

/// What a source's distance distribution measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Space {
    /// Epicentral distance along the Earth.
    Sphere,
    /// Epicentral distance in a horizontal plane at this height above the sites.
    Plane { level: f64 },
    /// Hypocentral distance.
    Straight,
}

/// A rupture, short of its epicentre and strike.
#[derive(Debug)]
pub(crate) struct RuptureKind {
    pub(crate) rupture: Rupture,
    pub(crate) rectangle: Rectangle,
    /// Whether the Earth is flat, so that distances follow from Pythagoras.
    pub(crate) flat: bool,
    /// The greatest Rrup that counts.
    pub(crate) cutoff_km: f64,
    /// The epicentral distances between which Rrup passes the cutoff.
    pub(crate) band_km: [f64; 2],
    /// The length over which ground motion changes much, right above the rupture. It grows with Rjb.
    pub(crate) scale_km: f64,
    /// Whether ground motion is the same in every direction.
    pub(crate) isotropic: bool,
}

/// A source's ruptures.
#[derive(Debug, Default)]
pub(crate) struct RuptureSet {
    pub(crate) mechanisms: Vec<Mechanism>,
    /// The greatest epicentral distance that counts.
    pub(crate) reach_km: f64,
    /// The greatest epicentral distance within which every rupture counts.
    pub(crate) whole_km: f64,
    /// The distinct outer ends of its kinds' bands, ascending.
    pub(crate) cutoffs_km: Vec<f64>,
    /// The least of its kinds'.
    pub(crate) scale_km: f64,
    /// Whether all its kinds are.
    pub(crate) isotropic: bool,
    /// The count of members times strikes.
    pub(crate) count: usize,
}

impl RuptureSet {
    /// The index of each member's kind, perhaps repeated.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = usize> {
        self.mechanisms.iter().flat_map(|mechanism| mechanism.members.iter().map(|member| member.kind))
    }
}

/// The nodal planes with one dip and rake.
#[derive(Debug)]
pub(crate) struct Mechanism {
    /// The cosine and sine of each strike, and the plane's weight.
    pub(crate) strikes: Vec<([f64; 2], f64)>,
    pub(crate) members: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) kind: usize,
    /// The index of its magnitude among the source's.
    pub(crate) magnitude: usize,
    /// The weight of its depth.
    pub(crate) weight: f64,
}

#[derive(Debug)]
pub(crate) struct RuptureKinds {
    needs: Needs,
    maximum_distance: MaximumDistance,
    list: Vec<RuptureKind>,
    indices: HashMap<[u64; 9], usize>,
    sets: HashMap<Vec<u64>, Arc<RuptureSet>>,
    members: usize,
}

impl Index<usize> for RuptureKinds {
    type Output = RuptureKind;

    fn index(&self, index: usize) -> &RuptureKind {
        &self.list[index]
    }
}

impl RuptureKinds {
    pub(crate) fn new(needs: Needs, maximum_distance: MaximumDistance) -> Self {
        Self { needs, maximum_distance, list: Vec::new(), indices: HashMap::new(), sets: HashMap::new(), members: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn set(
        &mut self,
        source: &Source,
        space: Space,
        magnitudes: &[f64],
        tolerance: f64,
    ) -> Result<Arc<RuptureSet>, Error> {
        let ruptures = source.ruptures();
        // A cutoff not far beyond a range of depths puts a corner in the integrand over them.
        let cut =
            magnitudes.iter().any(|&magnitude| self.maximum_distance.at(magnitude) < 1.5 * source.depths().max_km());
        let tolerance = if cut { 1e-6 } else { tolerance };
        let depths = match space {
            Space::Sphere => source.depths().nodes(tolerance),
            Space::Plane { level } => source.depths().nodes(tolerance).iter().map(|&(z, w)| (z - level, w)).collect(),
            Space::Straight => vec![(0.0, 1.0)],
        };
        let (flat, layer_km) = (space != Space::Sphere, [ruptures.upper_depth_km(), ruptures.lower_depth_km()]);
        let sizes = [ruptures.scaling() as usize, usize::from(flat), magnitudes.len(), depths.len()];
        let planes = ruptures.planes().iter().flat_map(|(p, w)| [p.strike_deg(), p.dip_deg(), p.rake_deg(), *w]);
        let numbers = magnitudes.iter().copied().chain(depths.iter().flat_map(|&(z, w)| [z, w])).chain(planes);
        let numbers = numbers.chain(layer_km).chain([ruptures.aspect_ratio()]).map(f64::to_bits);
        let key: Vec<u64> = sizes.iter().map(|&size| size as u64).chain(numbers).collect();
        if let Some(set) = self.sets.get(&key) {
            return Ok(Arc::clone(set));
        }

        let mechanisms = by_mechanism(ruptures.planes());
        let count = magnitudes.len() * depths.len();
        self.members += count * mechanisms.len();
        if self.members > limits::RUPTURES || count * ruptures.planes().len() > limits::RUPTURES {
            let cause = format!(
                "its {} magnitudes, {} depths and {} nodal planes take its region past the limit of {} kinds of rupture",
                magnitudes.len(),
                depths.len(),
                ruptures.planes().len(),
                limits::RUPTURES
            );
            return Err(Error::invalid(format!("source {:?}", source.id()), cause));
        }
        let mut set =
            RuptureSet { isotropic: true, whole_km: f64::INFINITY, scale_km: f64::INFINITY, ..RuptureSet::default() };
        for (plane, strikes) in mechanisms {
            let mut members: Vec<Member> = Vec::with_capacity(count);
            for (index, &magnitude) in magnitudes.iter().enumerate() {
                let area_km2 = ruptures.scaling().area_km2(magnitude, plane.rake_deg());
                for &(hypocentre_km, weight) in &depths {
                    let (aspect_ratio, dip_deg) = (ruptures.aspect_ratio(), plane.dip_deg());
                    let dimensions = Dimensions { area_km2, aspect_ratio, dip_deg, hypocentre_km, layer_km };
                    let kind = self.intern(magnitude, plane.rake_deg(), dimensions, flat);
                    match members.last_mut() {
                        Some(last) if last.kind == kind => last.weight += weight,
                        _ if weight == 0.0 || !self.list[kind].counts() => {}
                        _ => members.push(Member { kind, magnitude: index, weight }),
                    }
                }
            }
            for kind in members.iter().map(|member| &self.list[member.kind]) {
                set.reach_km = set.reach_km.max(kind.band_km[1]);
                set.whole_km = set.whole_km.min(kind.band_km[0]);
                set.cutoffs_km.push(kind.band_km[1]);
                set.scale_km = set.scale_km.min(kind.scale_km);

                set.isotropic &= kind.isotropic;
            }
            set.count += members.len() * strikes.len();
            set.mechanisms.push(Mechanism { strikes, members });
        }
        set.cutoffs_km.sort_by(f64::total_cmp);
        set.cutoffs_km.dedup();
        Ok(Arc::clone(self.sets.entry(key).or_insert(Arc::new(set))))
    }

    fn intern(&mut self, magnitude: f64, rake_deg: f64, dimensions: Dimensions, flat: bool) -> usize {
        let needs = self.needs;
        let reads = |inputs: &[Input]| inputs.iter().any(|&input| needs.contains(input));
        let if_read = |inputs: &[Input], value: f64| if reads(inputs) { value } else { 0.0 };
        let rectangle = Rectangle::new(dimensions);
        let [half_length, _, shift] = rectangle.footprint_km;
        let point = half_length == 0.0;
        let key = [
            magnitude,
            if_read(&[Input::Rake], rake_deg),
            if point { if_read(&[Input::Dip], dimensions.dip_deg) } else { dimensions.dip_deg },
            half_length,
            rectangle.width_km,
            rectangle.top_km,
            shift,
            if_read(&[Input::HypocentreDepth, Input::Rhypo], dimensions.hypocentre_km),
            f64::from(flat),
        ];
        *self.indices.entry(key.map(|x| ((x * 1e9).round() + 0.0).to_bits())).or_insert_with(|| {
            let rupture = Rupture::new(magnitude)
                .with_rake_deg(rake_deg)
                .with_dip_deg(dimensions.dip_deg)
                .with_ztor_km(rectangle.top_km.max(0.0))
                .with_width_km(rectangle.width_km)
                .with_hypocentre_depth_km(dimensions.hypocentre_km.max(0.0));
            let cutoff_km = self.maximum_distance.at(magnitude);
            let band_km = match flat {
                true => [(cutoff_km * cutoff_km - dimensions.hypocentre_km.powi(2)).max(0.0).sqrt(); 2],
                false => rectangle.band_km(cutoff_km),
            };
            let horizontal = reads(&[Input::Rjb, Input::Repi, Input::Rx, Input::Ry0]);
            let scale_km = FINEST_KM + if horizontal { 0.0 } else { 0.5 * rectangle.top_km.abs() };
            let isotropic = point && !reads(&[Input::Rx, Input::Ry0]);
            self.list.push(RuptureKind { rupture, rectangle, flat, cutoff_km, band_km, scale_km, isotropic });
            self.list.len() - 1
        })
    }
}

impl RuptureKind {
    /// Whether any site can be within the cutoff.
    fn counts(&self) -> bool {
        self.band_km[1] > 0.0
    }
}

type Strikes = Vec<([f64; 2], f64)>;

/// One plane for each dip and rake, with the strikes of all that share them.
fn by_mechanism(planes: &[(NodalPlane, f64)]) -> Vec<(NodalPlane, Strikes)> {
    let mut mechanisms: Vec<(NodalPlane, Strikes)> = Vec::new();
    for &(plane, weight) in planes.iter().filter(|(_, weight)| *weight > 0.0) {
        let strike = (turn(plane.strike_deg().to_radians()), weight);
        let alike = |other: &NodalPlane| other.dip_deg() == plane.dip_deg() && other.rake_deg() == plane.rake_deg();
        match mechanisms.iter_mut().find(|(other, _)| alike(other)) {
            Some((_, strikes)) => strikes.push(strike),
            None => mechanisms.push((plane, vec![strike])),
        }
    }
    mechanisms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scaling;
    use crate::engine::fixtures::*;

    #[test]
    fn ruptures_that_differ_in_nothing_that_is_read_are_one() {
        for (reads, count) in [(Input::Rjb, 2), (Input::Rake, 4)] {
            let mut kinds = RuptureKinds::new(Needs::of(&[reads]), MaximumDistance::constant(17.0).unwrap());
            let set = kinds.set(&zone(&RING, Scaling::Point), Space::Sphere, &[5.0, 6.0], 1e-3).unwrap();
            assert_eq!((kinds.len(), set.count, set.isotropic), (count, 4, true));
            // At a depth of 8 km, by Pythagoras, but for the Earth's curvature.
            assert_near(set.reach_km, 15.0, 0.02);
        }
    }

    #[test]
    fn a_rupture_too_wide_for_its_layer_grows_longer() {
        let kind = &long_rupture(30.0)[0];
        assert_near(kind.rectangle.radius_km(), 50.0, 1e-9);
        assert_near(kind.rupture.width_km(), 10.0, 1e-3);
        assert!(kind.band_km[0] < 30.0 && kind.band_km[1] > 80.0 && !kind.isotropic);
    }
}
