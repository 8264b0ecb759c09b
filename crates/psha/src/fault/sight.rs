//! A sheet on a site's map, and the distances from the site to patches of it.
//!
//! Patches are measured eight at a time, which the processor does as one. Each facet's own least distance lets most of
//! them be passed over.

use distdist::earth::RADIUS_KM;
use fearless_simd::f32x8;

use super::facet::{Facet, PLAN, STRAIGHT};
use super::point::{hypocentral_km, squares_km2, unit};
use super::sheet::{Patch, Sheet};
use crate::numeric::lanes::*;
use crate::numeric::sort;
use crate::numeric::sphere::{Axes, Latitude, Vector, minus, outside};

pub(crate) const TOGETHER: usize = 8;
type Each = [f64; TOGETHER];

/// The square of a distance beyond any on the Earth.
const FARTHEST_KM2: f32 = 2e8;

/// A local minimum of Rrup along a sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) at: [f64; 2],
    pub(super) square_km2: f64,
}

#[derive(Debug)]
pub(crate) struct Sight<'a> {
    pub(crate) sheet: &'a Sheet,
    latitude: Latitude,
    /// By column, and then from the top down.
    facets: Vec<Facet>,
    /// Where each column starts among the facets, and then their end.
    starts: Vec<usize>,
    /// By column and metric, the least squared distance.
    bounds: Vec<[f32; 2]>,
    /// The nearest first. There is at least one.
    pub(super) feet: Vec<Foot>,
    /// No point of the sheet is farther.
    pub(crate) farthest_km: f64,
}

/// The ends of some patches: of u, and of v.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Patches([[[f32; TOGETHER]; 2]; 2]);

impl Patches {
    pub(super) fn all(patch: Patch) -> Self {
        Self([patch.u, patch.v].map(|ends| ends.map(|end| [end as f32; TOGETHER])))
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, i: usize, Patch { u, v }: Patch) {
        let [[start, end], [top, bottom]] = &mut self.0;
        [start[i], end[i], top[i], bottom[i]] = [u[0] as f32, u[1] as f32, v[0] as f32, v[1] as f32];
    }
}

/// The distances to some patches, and the depth of each one's shallowest top point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    pub(crate) rrup_km: Each,
    pub(crate) rjb_km: Each,
    pub(crate) rx_km: Each,
    pub(crate) ztor_km: Each,
}

impl<'a> Sight<'a> {
    pub(crate) fn new(sheet: &'a Sheet, site: &Axes) -> Self {
        let points: Vec<Vector> = sheet.points.iter().map(|point| point.on_map(site)).collect();
        let on_profile = |profile: usize, v: f64| {
            let (place, share) = sheet.down(profile, v);
            let [above, step] = [points[place], minus(points[place + 1], points[place])];
            [0, 1, 2].map(|axis| above[axis] + share * step[axis])
        };
        let (mut facets, mut starts, mut bounds, mut nearest) = (Vec::new(), vec![0], Vec::new(), Vec::new());
        for (column, u) in sheet.us.windows(2).enumerate() {
            let (mut top, last, mut plan) = (0.0, sheet.bottom(column), f32::INFINITY);
            let mut foot = Foot { at: [u[0], 0.0], square_km2: f64::INFINITY };
            while top < last {
                let patch = Patch { u: [u[0], u[1]], v: [top, sheet.next_level(column, top).min(last)] };
                let corners = [column, column + 1].map(|profile| patch.v.map(|v| on_profile(profile, v)));
                let facet = Facet::new(patch, corners);
                let (shares, square_km2) = (facet.nearest[STRAIGHT].0.map(f64::from), facet.nearest[STRAIGHT].1.into());
                foot = if square_km2 < foot.square_km2 { Foot { at: patch.at(shares), square_km2 } } else { foot };
                (top, plan) = (patch.v[1], plan.min(facet.nearest[PLAN].1));
                facets.push(facet);
            }
            starts.push(facets.len());
            bounds.push([plan, foot.square_km2 as f32]);
            nearest.push(foot);
        }
        let square = |column: usize| nearest.get(column).map_or(f64::INFINITY, |foot| foot.square_km2);
        let is_least = |&c: &usize| square(c) < square(c.wrapping_sub(1)) && square(c) <= square(c + 1);
        let mut feet: Vec<Foot> = (0..nearest.len()).filter(is_least).map(|column| nearest[column]).collect();
        if feet.len() > 1 {
            sort::by(&mut feet, |a, b| a.square_km2.total_cmp(&b.square_km2));
        }
        let farthest_km = points.iter().map(|&point| squares_km2(point)[STRAIGHT]).fold(0.0, f64::max).sqrt();
        Self { sheet, latitude: site.latitude, facets, starts, bounds, feet, farthest_km }
    }

    /// Rrup and Rjb to the whole sheet.
    pub(crate) fn nearest_km(&self) -> [f64; 2] {
        [STRAIGHT, PLAN]
            .map(|metric| self.bounds.iter().map(|bound| f64::from(bound[metric])).fold(f64::INFINITY, f64::min).sqrt())
    }

    #[inline(always)]
    fn column(&self, column: usize) -> &[Facet] {
        &self.facets[self.starts[column]..self.starts[column + 1]]
    }

    /// The start of a column's row at v, the step to its end, and the share of that at u.
    #[inline(always)]
    fn row(&self, [u, v]: [f64; 2]) -> (Vector, Vector, f64) {
        let facets = self.column(self.sheet.column(u));
        facets[facets[1..].partition_point(|facet| f64::from(facet.bounds[1][0]) <= v)].row_at([u, v])
    }

    #[inline(always)]
    fn point(&self, at: [f64; 2]) -> Vector {
        let (start, step, s) = self.row(at);
        [start[0] + s * step[0], start[1] + s * step[1], start[2] + s * step[2]]
    }

    /// The depth of a hypocentre at a place, and Rhypo and Repi to it.
    #[inline(always)]
    pub(crate) fn hypocentre_km(&self, at: [f64; 2]) -> (f64, [f64; 2]) {
        let point = self.point(at);
        (point[2], hypocentral_km(point))
    }

    /// Rjb is left out unless it is wanted, and so are Rx and Ztor.
    pub(crate) fn measure(&self, patches: &Patches, [with_rjb, with_top]: [bool; 2]) -> Measured {
        let mut found = [[0.0; TOGETHER]; 4];
        vectorised!(simd => {
            let [[start, end], [top, bottom]] = &patches.0;
            let u = [f32x8::load_array_ref(simd, start), f32x8::load_array_ref(simd, end)];
            let v = [f32x8::load_array_ref(simd, top), f32x8::load_array_ref(simd, bottom)];
            let [first, last] = [u[0].reduce_min(), u[1].reduce_max()].map(|u| self.sheet.column(u.into()));
            let [highest, lowest] = [v[0].reduce_min(), v[1].reduce_max()];
            for (metric, found) in found[..2].iter_mut().enumerate().skip(if with_rjb { PLAN } else { STRAIGHT }) {
                let nearer = |a: usize, b: usize| if self.bounds[b][metric] < self.bounds[a][metric] { b } else { a };
                let (start, mut squares) = ((first..last + 1).fold(first, nearer), f32x8::splat(simd, FARTHEST_KM2));
                // From the nearest column on to the last, and then back to the first.
                for step in 0..last + 1 - first {
                    let column = if start + step <= last { start + step } else { last - step };
                    if squares.simd_le(self.bounds[column][metric]).all_true() {
                        continue;
                    }
                    for facet in self.column(column) {
                        let ([top, bottom], least) = (facet.bounds[1], facet.nearest[metric].1);
                        if bottom >= highest && top <= lowest && squares.simd_gt(least).any_true() {
                            squares = facet.lower(simd, metric, [u, v], squares);
                        }
                    }
                }
                *found = squares.max(0.0).sqrt().to_array();
            }
            if with_top {
                let mut top = [f32x8::splat(simd, FARTHEST_KM2), f32x8::splat(simd, 0.0), f32x8::splat(simd, 1e3)];
                for facet in &self.facets[self.starts[first]..self.starts[last + 1]] {
                    if facet.bounds[1][1] >= highest && v[0].simd_ge(facet.bounds[1][0]).any_true() {
                        top = facet.take_top(simd, [u, v], top);
                    }
                }
                found[2] = top[1].simd_lt(0.0).select(-top[0].sqrt(), top[0].sqrt()).to_array();
                found[3] = top[2].to_array();
            }
        });
        let [rjb_km, rrup_km, rx_km, ztor_km] = found.map(|each| each.map(f64::from));
        Measured { rrup_km, rjb_km, rx_km, ztor_km }
    }

    /// How far the site lies outside the lines through a patch's top corners that are square to a compass strike.
    #[inline(always)]
    pub(crate) fn ry0_km(&self, patch: Patch, [cos, sin]: [f64; 2]) -> f64 {
        let mut ahead = [0.0; 2];
        for (ahead, u) in ahead.iter_mut().zip(patch.u) {
            let [x, y, _] = self.point([u, patch.v[0]]);
            // North at the corner, which converging meridians turn from the site's.
            let (east, north, Latitude { cos: level, sin: rise }) = (x / RADIUS_KM, y / RADIUS_KM, self.latitude);
            let sin_latitude = rise * (1.0 - 0.5 * (east * east + north * north)) + level * north;
            let [up, right] = unit([level - sin_latitude * north, -sin_latitude * east]);
            *ahead = x * (right * cos + up * sin) + y * (up * cos - right * sin);
        }
        outside(ahead[0], ahead[1])
    }

    /// The v at which the row through u passes under the site, or its prolongation does.
    pub(super) fn row_below_site(&self, u: f64) -> Option<f64> {
        let aside = |v: f64| {
            let (start, step, _) = self.row([u, v]);
            start[1] * step[0] - start[0] * step[1]
        };
        let (sense, bottom) = (aside(0.0).signum(), self.sheet.bottom(self.sheet.column(u)));
        let crosses = aside(bottom) * sense < 0.0;
        crosses.then(|| crate::numeric::convex::negative_part(|v| -sense * aside(v), [0.0, bottom])[1])
    }
}

#[cfg(test)]
mod tests;
