//! A sheet on a site's map, and where it is nearest.

use std::cell::OnceCell;

use super::facet::{Facet, PLAN, STRAIGHT};
use super::patches::Patch;
use super::point::squares_km2;
use super::sheet::Sheet;
use crate::numeric::sort;
use crate::numeric::sphere::{Axes, Latitude, Vector, minus};

/// A local minimum of Rrup along a sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) at: [f64; 2],
    pub(super) square_km2: f64,
}

#[derive(Debug)]
pub(crate) struct Sight<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(super) latitude: Latitude,
    /// By column, and then from the top down.
    facets: Vec<Facet>,
    /// Where each column starts among the facets, and then their end.
    starts: Vec<usize>,
    /// By column and metric, the least squared distance.
    pub(super) bounds: Vec<[f32; 2]>,
    /// The nearest first. There is at least one.
    pub(super) feet: Vec<Foot>,
    /// No point of the sheet is farther.
    pub(crate) farthest_km: f64,
    below: OnceCell<Option<f64>>,
}

impl<'a> Sight<'a> {
    /// Rjb can be measured only if it is `in_plan`.
    pub(crate) fn new(sheet: &'a Sheet, site: &Axes, in_plan: bool) -> Self {
        let points: Vec<Vector> = sheet.points.iter().map(|point| point.on_map(site)).collect();
        let on_profile = |profile: usize, v: f64| {
            let (place, share) = sheet.down(profile, v);
            let [above, step] = [points[place], minus(points[place + 1], points[place])];
            [0, 1, 2].map(|axis| above[axis] + share * step[axis])
        };
        let room = sheet.us.len();
        let (mut facets, mut starts) = (Vec::with_capacity(points.len() - room), Vec::with_capacity(room));
        let (mut bounds, mut nearest) = (Vec::with_capacity(room), Vec::with_capacity(room));
        starts.push(0);
        for (column, u) in sheet.us.windows(2).enumerate() {
            let (mut top, last, mut plan) = (0.0, sheet.bottom(column), f32::INFINITY);
            let mut foot = Foot { at: [u[0], 0.0], square_km2: f64::INFINITY };
            while top < last {
                let patch = Patch { u: [u[0], u[1]], v: [top, sheet.next_level(column, top).min(last)] };
                let corners = [column, column + 1].map(|profile| patch.v.map(|v| on_profile(profile, v)));
                let facet = Facet::new(patch, corners, in_plan);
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
        Self { sheet, latitude: site.latitude, facets, starts, bounds, feet, farthest_km, below: OnceCell::new() }
    }

    /// Rrup and Rjb to the whole sheet.
    pub(crate) fn nearest_km(&self) -> [f64; 2] {
        [STRAIGHT, PLAN]
            .map(|metric| self.bounds.iter().map(|bound| f64::from(bound[metric])).fold(f64::INFINITY, f64::min).sqrt())
    }

    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> &[Facet] {
        self.columns([column; 2])
    }

    #[inline(always)]
    pub(super) fn columns(&self, [first, last]: [usize; 2]) -> &[Facet] {
        &self.facets[self.starts[first]..self.starts[last + 1]]
    }

    /// The v at which the nearest column passes under the site, or its prolongation does.
    pub(super) fn row_below_site(&self) -> Option<f64> {
        *self.below.get_or_init(|| self.find_row_below_site(self.feet[0].at[0]))
    }

    fn find_row_below_site(&self, u: f64) -> Option<f64> {
        let facets = self.column(self.sheet.column(u));
        let aside = |v: f64| {
            let (start, step) =
                facets[facets[1..].partition_point(|facet| f64::from(facet.bounds[1][0]) <= v)].row_at(v);
            start[1] * step[0] - start[0] * step[1]
        };
        let (sense, bottom) = (aside(0.0).signum(), self.sheet.bottom(self.sheet.column(u)));
        let crosses = aside(bottom) * sense < 0.0;
        crosses.then(|| crate::numeric::convex::negative_part(|v| -sense * aside(v), [0.0, bottom])[1])
    }
}
