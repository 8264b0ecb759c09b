//! The nearest of many places on the Earth.

use distdist::earth::RADIUS_KM;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::degrees::unit_vector;

/// Each place's unit vector, with its index.
pub(super) struct Nearest(RTree<GeomWithData<[f64; 3], usize>>);

impl Nearest {
    pub(super) fn new(positions: impl Iterator<Item = [f64; 2]>) -> Self {
        Self(RTree::bulk_load(positions.zip(0..).map(|(p, index)| GeomWithData::new(unit_vector(p), index)).collect()))
    }

    /// The index of the nearest place, the first of equals, and the straight distance to it in km.
    pub(super) fn find(&self, position: [f64; 2]) -> (usize, f64) {
        let mut outwards = self.0.nearest_neighbor_iter_with_distance_2(unit_vector(position));
        let Some((first, least)) = outwards.next() else { return (0, f64::INFINITY) };
        let equals = outwards.take_while(|&(_, squared)| squared == least);
        (equals.fold(first.data, |index, (place, _)| index.min(place.data)), least.sqrt() * RADIUS_KM)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::degrees::angle;

    #[test]
    fn agrees_with_trying_every_place() {
        let scattered =
            |i: u32| [(f64::from(i) * 137.507_764) % 360.0 - 180.0, (f64::from(i) * 47.123_456) % 180.0 - 90.0];
        let places: Vec<_> = (1..700).map(scattered).collect();
        let tree = Nearest::new(places.iter().copied());
        for target in (1_000..1_200).map(scattered) {
            let angle_to = |i: &usize| angle(unit_vector(places[*i]), unit_vector(target));
            let nearest = (0..places.len()).min_by(|a, b| angle_to(a).total_cmp(&angle_to(b)));
            assert_eq!(Some(tree.find(target).0), nearest);
        }
    }

    #[test]
    fn the_first_of_equals_wins() {
        // Mirror images in the equator, each many times over, so that equals lie in several nodes of the tree.
        for sign in [1.0, -1.0] {
            let equals = (0..100).map(|i| [10.0, if i % 2 == 0 { sign } else { -sign }]);
            let (index, km) = Nearest::new([[50.0, 0.0]].into_iter().chain(equals)).find([10.0, 0.0]);
            assert_eq!(index, 1);
            assert!((km - 2.0 * RADIUS_KM * 0.5f64.to_radians().sin()).abs() < 1e-9);
        }
    }
}
