//! A sheet on a site's map, and the distances from the site to any patch of it.
//!
//! The nearest point of a patch is either on its boundary, which is four lines of straight segments, or at a place
//! where the distance to the whole sheet has a local minimum. Those places are found once for the site.

use distdist::earth::RADIUS_KM;

use super::point::{hypocentral_km, locate, squares_km2, unit};
use super::sheet::{Patch, Sheet};
use crate::numeric::sphere::{Axes, Latitude, Vector, dot, minus};

/// Indices of the squared distance to the surface above a point, and to the point itself.
const PLAN: usize = 0;
const STRAIGHT: usize = 1;

/// A local minimum of the distance to a sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) at: [f64; 2],
    pub(super) square_km2: f64,
}

#[derive(Debug)]
pub(crate) struct Sight<'a> {
    pub(crate) sheet: &'a Sheet,
    latitude: Latitude,
    /// The sheet's points on the map.
    points: Vec<Vector>,
    /// Of Rjb and of Rrup, the nearest first. Neither is empty.
    feet: [Vec<Foot>; 2],
}

/// The distances to a patch, and the depth of its shallowest top point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measured {
    pub(crate) rrup_km: f64,
    pub(crate) rjb_km: f64,
    pub(crate) rx_km: f64,
    pub(crate) ztor_km: f64,
    /// The ends of the top edge.
    corners: [Vector; 2],
}

#[inline(always)]
fn blend(a: Vector, b: Vector, share: f64) -> Vector {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])]
}

/// Unlike `f64::clamp`, this is two instructions, and takes NaN to `low`.
#[inline(always)]
fn within(value: f64, [low, high]: [f64; 2]) -> f64 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

/// The least squared distances found so far.
struct Nearest([f64; 2]);

impl Nearest {
    /// Takes in the part of a segment between two shares of it. Returns the share at which its line passes nearest on
    /// the map.
    #[inline(always)]
    fn segment(&mut self, from: Vector, to: Vector, shares: [f64; 2]) -> f64 {
        let step = minus(to, from);
        let (ahead, length) = (-from[0] * step[0] - from[1] * step[1], step[0] * step[0] + step[1] * step[1]);
        let foot = ahead / length;
        let chord = squares_km2(blend(from, to, within(foot, shares)))[PLAN];
        // The Earth curves away, so that from afar a point at this depth is the nearest.
        let level_km = chord * (0.5 / RADIUS_KM);
        let share = (ahead + (level_km - from[2]) * step[2]) / (length + step[2] * step[2]);
        let straight = squares_km2(blend(from, to, within(share, shares)))[STRAIGHT];
        self.0 = [within(chord, [0.0, self.0[PLAN]]), within(straight, [0.0, self.0[STRAIGHT]])];
        foot
    }
}

impl<'a> Sight<'a> {
    pub(crate) fn new(sheet: &'a Sheet, site: &Axes) -> Self {
        let points = sheet.points.iter().map(|point| point.on_map(site)).collect();
        let mut sight = Self { sheet, latitude: site.latitude, points, feet: Default::default() };
        sight.feet = [PLAN, STRAIGHT].map(|metric| sight.find_feet(metric));
        sight
    }

    /// The local minima of Rrup, the nearest first.
    pub(super) fn feet(&self) -> &[Foot] {
        &self.feet[STRAIGHT]
    }

    /// Rrup and Rjb to the whole sheet.
    pub(crate) fn nearest_km(&self) -> [f64; 2] {
        [STRAIGHT, PLAN].map(|metric| self.feet[metric][0].square_km2.sqrt())
    }

    /// No point of the sheet is farther.
    pub(crate) fn farthest_km(&self) -> f64 {
        self.points.iter().map(|&point| squares_km2(point)[STRAIGHT]).fold(0.0, f64::max).sqrt()
    }

    #[inline(always)]
    fn on_profile(&self, profile: usize, v: f64) -> Vector {
        let (place, share) = self.sheet.down(profile, v);
        blend(self.points[place], self.points[place + 1], share)
    }

    #[inline(always)]
    fn in_column(&self, (column, share): (usize, f64), v: f64) -> Vector {
        blend(self.on_profile(column, v), self.on_profile(column + 1, v), share)
    }

    /// The depth of a hypocentre at a place, and Rhypo and Repi to it.
    pub(crate) fn hypocentre_km(&self, [u, v]: [f64; 2]) -> (f64, [f64; 2]) {
        let point = self.in_column(locate(&self.sheet.us, u), v);
        (point[2], hypocentral_km(point))
    }

    pub(crate) fn measure(&self, Patch { u, v }: Patch) -> Measured {
        let (start, mut end) = (locate(&self.sheet.us, u[0]), locate(&self.sheet.us, u[1]));
        if end.1 == 0.0 && end.0 > start.0 {
            end = (end.0 - 1, 1.0);
        }
        let mut nearest = Nearest([PLAN, STRAIGHT].map(|metric| {
            let is_within = |foot: &&Foot| (u[0]..=u[1]).contains(&foot.at[0]) && (v[0]..=v[1]).contains(&foot.at[1]);
            self.feet[metric].iter().find(is_within).map_or(f64::INFINITY, |foot| foot.square_km2)
        }));
        let (mut left, mut ztor_km, mut rx) =
            (v.map(|v| self.on_profile(start.0, v)), f64::INFINITY, [f64::INFINITY; 2]);
        let mut ends = [left; 2];
        for column in start.0..=end.0 {
            let (right, [is_first, is_last]) =
                (v.map(|v| self.on_profile(column + 1, v)), [start.0, end.0].map(|c| c == column));
            let shares = [if is_first { start.1 } else { 0.0 }, if is_last { end.1 } else { 1.0 }];
            let foot = nearest.segment(left[0], right[0], shares);
            nearest.segment(left[1], right[1], shares);
            // For Rx, the top edge goes on for ever from both ends.
            let prolonged = [if is_first { f64::MIN } else { 0.0 }, if is_last { f64::MAX } else { 1.0 }];
            let square =
                squares_km2(blend(left[0], right[0], within(if foot.is_nan() { 0.0 } else { foot }, prolonged)))[PLAN];
            if square < rx[0] {
                rx = [square, left[0][1] * right[0][0] - left[0][0] * right[0][1]];
            }
            let [near, far] = shares.map(|share| [0, 1].map(|row| blend(left[row], right[row], share)));
            ztor_km = within(near[0][2], [f64::MIN, within(far[0][2], [f64::MIN, ztor_km])]);
            (ends, left) = ([if is_first { near } else { ends[0] }, far], right);
        }
        for (side, [mut above, bottom]) in [start, end].into_iter().zip(ends) {
            let mut level = self.sheet.next_level(side.0, v[0]);
            while level < v[1] {
                let below = self.in_column(side, level);
                nearest.segment(std::mem::replace(&mut above, below), below, [0.0, 1.0]);
                level = self.sheet.next_level(side.0, level);
            }
            nearest.segment(above, bottom, [0.0, 1.0]);
        }
        let ([rjb_km, rrup_km], rx_km) = (nearest.0.map(f64::sqrt), rx[0].sqrt().copysign(rx[1] + 0.0));
        Measured { rrup_km, rjb_km, rx_km, ztor_km, corners: [ends[0][0], ends[1][0]] }
    }

    /// How far the site lies outside the lines through the top corners that are square to a compass strike.
    pub(crate) fn ry0_km(&self, measured: &Measured, [cos, sin]: [f64; 2]) -> f64 {
        let [first, second] = measured.corners.map(|[x, y, _]| {
            // North at the corner, which converging meridians turn from the site's.
            let (east, north, Latitude { cos: level, sin: rise }) = (x / RADIUS_KM, y / RADIUS_KM, self.latitude);
            let sin_latitude = rise * (1.0 - 0.5 * (east * east + north * north)) + level * north;
            let [up, right] = unit([level - sin_latitude * north, -sin_latitude * east]);
            x * (right * cos + up * sin) + y * (up * cos - right * sin)
        });
        if first * second > 0.0 { first.abs().min(second.abs()) } else { 0.0 }
    }

    /// The v at which the row through u passes under the site, or its prolongation does.
    pub(super) fn row_below_site(&self, u: f64) -> Option<f64> {
        let column = self.sheet.column(u);
        let aside = |v: f64| {
            let [a, b] = [column, column + 1].map(|profile| self.on_profile(profile, v));
            a[1] * b[0] - a[0] * b[1]
        };
        let sense = aside(0.0).signum();
        let crosses = aside(self.sheet.bottom(column)) * sense < 0.0;
        crosses
            .then(|| crate::numeric::convex::negative_part(|v| -sense * aside(v), [0.0, self.sheet.bottom(column)])[1])
    }

    fn find_feet(&self, metric: usize) -> Vec<Foot> {
        let (sheet, mut feet) = (self.sheet, Vec::<Foot>::new());
        let mut nearest = Foot { at: [0.0; 2], square_km2: f64::INFINITY };
        for (column, u) in sheet.us.windows(2).enumerate() {
            let (mut top, last) = (0.0, sheet.bottom(column));
            while top < last {
                let patch = Patch { u: [u[0], u[1]], v: [top, sheet.next_level(column, top).min(last)] };
                let corners = [column, column + 1].map(|profile| patch.v.map(|v| self.on_profile(profile, v)));
                let (shares, square_km2) = nearest_on_quadrilateral(corners, metric);
                let foot = Foot { at: patch.at(shares), square_km2 };
                // One on the patch's edge is no minimum if the distance goes on falling beyond it.
                let falls = |way: usize| {
                    let mut beyond = foot.at;
                    beyond[way] += if shares[way] == 0.0 { -1e-6 } else { 1e-6 };
                    let is_on_sheet =
                        (0.0..=1.0).contains(&beyond[way]) && beyond[1] <= sheet.bottom(sheet.column(beyond[0]));
                    is_on_sheet
                        && squares_km2(self.in_column(locate(&sheet.us, beyond[0]), beyond[1]))[metric] < square_km2
                };
                feet.extend((0..2).all(|way| shares[way].fract() > 0.0 || !falls(way)).then_some(foot));
                (nearest, top) = (if square_km2 < nearest.square_km2 { foot } else { nearest }, patch.v[1]);
            }
        }
        feet.retain(|foot| foot.at != nearest.at);
        if feet.len() > 1 {
            crate::numeric::sort::by(&mut feet, |a, b| a.square_km2.total_cmp(&b.square_km2));
        }
        feet.insert(0, nearest);
        feet
    }
}

/// The shares along and down a warped quadrilateral of its nearest point, and the squared distance to that. `corners`
/// are by end and then by row.
fn nearest_on_quadrilateral([[a, b], [c, d]]: [[Vector; 2]; 2], metric: usize) -> ([f64; 2], f64) {
    let point = |[s, t]: [f64; 2]| blend(blend(a, b, t), blend(c, d, t), s);
    let flattened = |[x, y, z]: Vector| [x, y, z * metric as f64];
    let (mut shares, mut best) = ([0.5; 2], ([0.5; 2], f64::INFINITY));
    // Each turn takes the nearest point of the tangent parallelogram, which is the surface itself if that is flat.
    for _ in 0..8 {
        let [s, t] = shares;
        let (along, down) =
            (flattened(minus(blend(c, d, t), blend(a, b, t))), flattened(minus(blend(b, d, s), blend(a, c, s))));
        let here = point(shares);
        let offset = flattened([here[0], here[1], here[2] - squares_km2(here)[PLAN] * (0.5 / RADIUS_KM)]);
        let ([aa, ad, dd], [oa, od]) =
            ([dot(along, along), dot(along, down), dot(down, down)], [along, down].map(|way| dot(offset, way)));
        let first = within(s + (ad * od - dd * oa) / (aa * dd - ad * ad), [0.0, 1.0]);
        let next = if dd > 1e-18 { within(t - (od + ad * (first - s)) / dd, [0.0, 1.0]) } else { 0.0 };
        shares = [within(s - (oa + ad * (next - t)) / aa, [0.0, 1.0]), next];
        let square = squares_km2(point(shares))[metric];
        best = if square <= best.1 { (shares, square) } else { best };
        if (shares[0] - s).powi(2) * aa + (shares[1] - t).powi(2) * dd < 1e-6 * (square + 1.0) {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests;
