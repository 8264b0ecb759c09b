//! A flat polygon that can be sampled.

use std::sync::OnceLock;

use rand_core::Rng;

use crate::parts::Weights;
use crate::shape::uniform;

type Triangle = [[f64; 2]; 3];

#[derive(Debug)]
pub(crate) struct Region {
    polygon: geom2d::Polygon,
    /// Made at the first draw, since most polygons are never sampled.
    triangles: OnceLock<(Vec<Triangle>, Weights)>,
}

impl Region {
    pub(crate) fn new(polygon: geom2d::Polygon) -> Self {
        Self { polygon, triangles: OnceLock::new() }
    }

    pub(crate) fn polygon(&self) -> &geom2d::Polygon {
        &self.polygon
    }

    pub(crate) fn sample(&self, rng: &mut dyn Rng) -> [f64; 2] {
        let (triangles, weights) = self.triangles.get_or_init(|| {
            let triangles = self.polygon.triangles();
            let area = |&[a, b, c]: &Triangle| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs();
            let weights = triangles.iter().map(area).collect();
            (triangles, weights)
        });
        let [a, b, c] = triangles[weights.pick(rng)];
        let (u, v) = (uniform(rng), uniform(rng));
        let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
        [0, 1].map(|i| a[i] + (u * (b[i] - a[i]) + v * (c[i] - a[i])))
    }
}
