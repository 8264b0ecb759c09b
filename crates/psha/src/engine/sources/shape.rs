//! Any shape that has a distance distribution, with point ruptures.

use std::sync::Arc;

use distdist::{Coordinates, Shape};

use super::distances::{self, ByDistance};
use super::geometry::{Geometry, Scope, View};
use crate::engine::input::SiteFrame;
use crate::engine::ruptures::kinds::Space;
use crate::error::Error;
use crate::numeric::sphere::Cap;

#[derive(Debug)]
pub(super) struct AnyShape(pub(super) Arc<dyn Shape>);

impl Geometry for AnyShape {
    fn space(&self) -> Space {
        match (self.0.level(), self.0.coordinates()) {
            (None, _) => Space::Straight,
            (Some(_), Coordinates::Geographic) => Space::Sphere,
            (Some(level), _) => Space::Plane { level },
        }
    }

    fn cap(&self) -> Option<Cap> {
        None
    }

    fn is_within(&self, site: &SiteFrame<'_>, reach_km: f64) -> bool {
        self.0.distance_at_least(distances::position(site, self.0.as_ref())) < reach_km
    }

    fn node_count(&self, _: bool) -> usize {
        distances::NODE_COUNT
    }

    fn view<'a>(&'a self, scope: Scope<'a>) -> Result<Box<dyn View + 'a>, Error> {
        Ok(Box::new(ByDistance::new([(self.0.as_ref(), 1.0)], scope)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    #[test]
    fn a_polygon_has_the_mean_squared_distance_of_its_points() {
        let shape = AnyShape(Arc::new(distdist::earth::Polygon::new(TRIANGLE).unwrap()));
        for site in [[10.2, -0.05], TRIANGLE[1], [10.9, 0.3]] {
            let moments = |km: f64| [1.0, km * km];
            let [share, square] = integrate(&shape, site, &long_rupture(1e3)[0], &[([1.0, 0.0], 1.0)], moments);
            assert_near(share, 1.0, 1e-6);
            assert_near(square / mean_squared_km2(site), 1.0, 1e-4);
        }
    }
}
