//! The distribution of distance to a mesh's surface or interior.
//!
//! A surface's CDF is the sum of its facets' areas A within the ball. For a solid, the divergence theorem over the
//! part within the ball gives the volume (Σ hA + d³Ω)/3, where Ω, the solid angle of the sphere that lies in the solid,
//! is the signed sum of the facets' solid angles outside the ball. The density is d²Ω over the whole volume.
//!
//! Those terms cancel for a small, far or thin mesh, and in the tails. There the same sums are taken in [`Wide`].

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::facet::Facet;
use super::triangles::Mesh;
use crate::arithmetic::{Real, Wide};
use crate::parts::ClosedForm;

/// The most rounding error accepted from `f64` in a probability, and as a share of that probability.
const ABSOLUTE_ERROR: f64 = 5e-13;
const RELATIVE_ERROR: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct Profile {
    mesh: Arc<Mesh>,
    site: DVec3,
    solid: bool,
    /// The whole area or volume.
    measure: Wide,
    /// Each facet's nearest and farthest distance, widened by their rounding.
    spans: Vec<[f64; 2]>,
    support: [f64; 2],
    quick: Vec<Facet<f64>>,
    precise: OnceLock<Vec<Facet<Wide>>>,
}

struct Sums {
    cdf: f64,
    sf: f64,
    pdf: f64,
}

impl Profile {
    pub(super) fn new(mesh: &Arc<Mesh>, site: DVec3, measure: Wide, solid: bool) -> Self {
        let quick: Vec<Facet<f64>> = mesh.triangles.iter().map(|triangle| Facet::new(triangle, site, solid)).collect();
        let mut spans: Vec<_> = quick.iter().map(Facet::span).collect();
        let mut support = spans.iter().fold([f64::INFINITY, 0.0_f64], |[min, max], s| [min.min(s[0]), max.max(s[1])]);
        if quick.iter().map(|facet| facet.solid_angle).sum::<f64>() > std::f64::consts::TAU {
            support[0] = 0.0;
        }
        for [near, far] in &mut spans {
            let rounding = 16.0 * f64::EPSILON * *far;
            (*near, *far) = (*near - rounding, *far + rounding);
        }
        Self { mesh: Arc::clone(mesh), site, solid, measure, spans, support, quick, precise: OnceLock::new() }
    }

    /// Also gives the number of facets that the sphere cuts.
    fn sum<T: Real>(&self, facets: &[Facet<T>], distance: f64) -> (Sums, usize) {
        let (d, solid) = (T::from(distance), self.solid);
        let (mut inside, mut angle, mut cuts) = (T::ZERO, T::ZERO, 0);
        for (facet, &[near, far]) in facets.iter().zip(&self.spans) {
            let weigh = |area| if solid { facet.height * area } else { area };
            if distance < near {
                angle = angle + facet.solid_angle;
            } else if distance > far {
                inside = inside + weigh(facet.area);
            } else {
                let cut = facet.cut(d, solid);
                inside = inside + weigh(cut.area_inside);
                angle = angle + if solid { cut.solid_angle_outside } else { cut.arc };
                cuts += 1;
            }
        }
        let rim = if solid { d * d * angle } else { d * angle };
        let inside = if solid { (inside + d * rim) / T::from(3.0) } else { inside };
        let measure = T::from_wide(self.measure);
        let [cdf, sf, pdf] = [inside, measure - inside, rim].map(|part| (part / measure).round());
        (Sums { cdf, sf, pdf }, cuts)
    }

    /// `smallness` picks the probability whose digits matter.
    fn sums(&self, distance: f64, smallness: impl Fn(&Sums) -> f64) -> Sums {
        // Each cut facet is placed to within the rounding of the largest distance, along a circle or over a cap.
        let scale = self.support[1] * distance.powi(1 + i32::from(self.solid)) / self.measure.round();
        if f64::EPSILON * scale <= ABSOLUTE_ERROR {
            let (sums, cuts) = self.sum(&self.quick, distance);
            let error = f64::EPSILON * scale * ((cuts + 1) as f64).sqrt();
            if error <= ABSOLUTE_ERROR.min(RELATIVE_ERROR * smallness(&sums)) {
                return sums;
            }
        }
        let prepare =
            || self.mesh.triangles.iter().map(|triangle| Facet::new(triangle, self.site, self.solid)).collect();
        self.sum(self.precise.get_or_init(prepare), distance).0
    }
}

impl ClosedForm for Profile {
    fn support(&self) -> [f64; 2] {
        self.support
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.sums(distance, |sums| sums.cdf).cdf
    }

    fn sf(&self, distance: f64) -> f64 {
        self.sums(distance, |sums| sums.sf).sf
    }

    fn pdf(&self, distance: f64) -> f64 {
        if distance == 0.0 { 0.0 } else { self.sums(distance, |sums| sums.pdf * self.support[1]).pdf }
    }

    fn kinks(&self) -> Vec<f64> {
        let mut kinks: Vec<f64> = self.quick.iter().flat_map(Facet::contacts).collect();
        kinks.sort_unstable_by(f64::total_cmp);
        // Neighbouring facets round their shared edge differently.
        kinks.dedup_by(|a, b| *a - *b <= 4.0 * f64::EPSILON * *a);
        kinks
    }
}
