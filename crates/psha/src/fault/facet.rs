//! One warped quadrilateral of a sheet on a site's map, and its nearest point within each of eight patches.
//!
//! Single precision holds distances to a few centimetres here, since the site is the origin.

use distdist::earth::RADIUS_KM;
use fearless_simd::{f32x8, mask32x8};

use super::sheet::Patch;
use crate::numeric::lanes::*;
use crate::numeric::sphere::{Vector, minus};

/// Indices of the squared distance to the surface above a point, and to the point itself.
pub(super) const PLAN: usize = 0;
pub(super) const STRAIGHT: usize = 1;

const PER_RADIUS: f32 = 1.0 / RADIUS_KM as f32;

/// Eight ranges, by their ends.
pub(super) type Ranges<S> = [f32x8<S>; 2];
/// Eight points or steps: east, north and depth.
type Vectors<S> = [f32x8<S>; 3];

/// Its points are origin + s × along + t × down + s t × twist, for s and t from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    /// Its ranges of u and of v.
    pub(super) bounds: [[f32; 2]; 2],
    /// The steps in s and t for a unit of u and of v.
    scales: [f32; 2],
    origin: [f32; 3],
    along: [f32; 3],
    down: [f32; 3],
    twist: [f32; 3],
    /// By metric: the s at which its tangent plane is nearest, which may lie beyond it.
    starts: [f32; 2],
    /// By metric: the (s, t) of its nearest point, and the squared distance to that.
    pub(super) nearest: [([f32; 2], f32); 2],
}

impl Facet {
    /// `corners` are by end and then by row.
    pub(super) fn new(patch: Patch, [[a, b], [c, d]]: [[Vector; 2]; 2]) -> Self {
        let bounds = [patch.u, patch.v].map(|ends| ends.map(|end| end as f32));
        let steps = [a, minus(c, a), minus(b, a), minus(minus(d, c), minus(b, a))];
        let [origin, along, down, twist] = steps.map(|step| step.map(|km| km as f32));
        let (scales, nearest) = (bounds.map(|[from, to]| 1.0 / (to - from).max(1e-12)), [([0.5; 2], 0.0); 2]);
        let mut facet = Self { bounds, scales, origin, along, down, twist, starts: [0.5; 2], nearest };
        vectorised!(simd => for metric in [PLAN, STRAIGHT, PLAN, STRAIGHT] {
            facet.draw_nearer(simd, metric);
        });
        facet
    }

    /// Takes the tangent plane at the nearest point so far, and finds the nearest point anew.
    #[inline(always)]
    fn draw_nearer<S: Simd>(&mut self, simd: S, metric: usize) {
        let ([s, t], rise) = (self.nearest[metric].0, metric as f32);
        let (s, t) = (f32x8::splat(simd, s), f32x8::splat(simd, t));
        let ((start, along), down) = (self.row(simd, t), shifted(splat(simd, self.down), splat(simd, self.twist), s));
        let offset = gradient(shifted(start, along, s), rise);
        let [aa, ad, dd] = [dot(along, along, rise), dot(along, down, rise), dot(down, down, rise)];
        let start = s + (ad * dot(offset, down, rise) - dd * dot(offset, along, rise)) / (aa * dd - ad * ad);
        // A vertical facet is a line in plan.
        self.starts[metric] = if start[0].is_finite() { start[0] } else { 0.5 };
        let whole = [f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0)];
        let ([s, t], square) = self.nearest_within(simd, metric, [whole; 2]);
        self.nearest[metric] = ([s[0], t[0]], square[0]);
    }

    /// The start of the row at v, the step to its end, and the share of that at u.
    #[inline(always)]
    pub(super) fn row_at(&self, [u, v]: [f64; 2]) -> (Vector, Vector, f64) {
        let s = (u - f64::from(self.bounds[0][0])) * f64::from(self.scales[0]);
        let t = ((v - f64::from(self.bounds[1][0])) * f64::from(self.scales[1])).clamp(0.0, 1.0);
        let plus = |a: [f32; 3], b: [f32; 3]| std::array::from_fn(|axis| f64::from(a[axis]) + t * f64::from(b[axis]));
        (plus(self.origin, self.down), plus(self.along, self.twist), s)
    }

    /// The start of the row at each t, and the step to its end.
    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, t: f32x8<S>) -> (Vectors<S>, Vectors<S>) {
        let start = shifted(splat(simd, self.origin), splat(simd, self.down), t);
        (start, shifted(splat(simd, self.along), splat(simd, self.twist), t))
    }

    /// Ranges of u, or of v, as ranges of s or t within the facet, and which of them meet it.
    #[inline(always)]
    fn clip<S: Simd>(&self, way: usize, [from, to]: Ranges<S>) -> (Ranges<S>, mask32x8<S>) {
        let ([low, high], scale) = (self.bounds[way], self.scales[way]);
        let shares = [((from - low) * scale).max(0.0).min(1.0), ((to - low) * scale).max(0.0).min(1.0)];
        (shares, from.simd_le(high) & to.simd_ge(low))
    }

    /// Lowers each patch's squared distance to that of its part of the facet.
    #[inline(always)]
    pub(super) fn lower<S: Simd>(&self, simd: S, metric: usize, [u, v]: [Ranges<S>; 2], squares: f32x8<S>) -> f32x8<S> {
        let ((s, meets_along), (t, meets_down)) = (self.clip(0, u), self.clip(1, v));
        (meets_along & meets_down).select(self.nearest_within(simd, metric, [s, t]).1.min(squares), squares)
    }

    /// On a parallelogram, the nearest t for the tangent plane's s and then the nearest s for that t are the nearest
    /// point. A twist moves them a little, and the distance by the square of that.
    #[inline(always)]
    fn nearest_within<S: Simd>(
        &self,
        simd: S,
        metric: usize,
        [s_range, t_range]: [Ranges<S>; 2],
    ) -> (Ranges<S>, f32x8<S>) {
        let (rise, s) = (metric as f32, s_range[0].max(self.starts[metric]).min(s_range[1]));
        let start = shifted(splat(simd, self.origin), splat(simd, self.along), s);
        let column = (start, shifted(splat(simd, self.down), splat(simd, self.twist), s));
        let t = on_line(column, t_range[0].max(self.nearest[metric].0[1]).min(t_range[1]), t_range, rise);
        let row = self.row(simd, t);
        let s = on_line(row, s, s_range, rise);
        let [x, y, z] = shifted(row.0, row.1, s);
        let (chord, z) = (x.mul_add_precise(x, y * y), z * rise);
        ([s, t], z.mul_add_precise(chord.mul_add_precise(-PER_RADIUS, z), chord))
    }

    /// Takes its part of each patch's top edge into the squared Rx, a number with the sign of Rx, and Ztor. For Rx, the
    /// top edge goes on for ever from both ends.
    #[inline(always)]
    pub(super) fn take_top<S: Simd>(
        &self,
        simd: S,
        [u, v]: [Ranges<S>; 2],
        [square, side, ztor]: Vectors<S>,
    ) -> Vectors<S> {
        let (([from, to], meets_along), ([t, _], meets_down)) = (self.clip(0, u), self.clip(1, [v[0]; 2]));
        let ((start, step), meets) = (self.row(simd, t), meets_along & meets_down);
        let low = u[0].simd_ge(self.bounds[0][0]).select(f32x8::splat(simd, -1e9), from);
        let high = u[1].simd_le(self.bounds[0][1]).select(f32x8::splat(simd, 1e9), to);
        let [x, y, _] = shifted(start, step, on_line((start, step), f32x8::splat(simd, 0.0), [low, high], 0.0));
        let (own, depth) = (x.mul_add_precise(x, y * y), start[2] + (step[2] * from).min(step[2] * to));
        let (is_nearer, own_side) = (meets & own.simd_lt(square), y * step[0] - x * step[1]);
        [is_nearer.select(own, square), is_nearer.select(own_side, side), meets.select(depth.min(ztor), ztor)]
    }
}

#[inline(always)]
fn splat<S: Simd>(simd: S, [x, y, z]: [f32; 3]) -> Vectors<S> {
    [f32x8::splat(simd, x), f32x8::splat(simd, y), f32x8::splat(simd, z)]
}

/// `a` plus `b` times a factor.
#[inline(always)]
fn shifted<S: Simd>(a: Vectors<S>, b: Vectors<S>, factor: f32x8<S>) -> Vectors<S> {
    [b[0].mul_add_precise(factor, a[0]), b[1].mul_add_precise(factor, a[1]), b[2].mul_add_precise(factor, a[2])]
}

/// Depths count `rise` times: not at all in plan, or else once.
#[inline(always)]
fn dot<S: Simd>(a: Vectors<S>, b: Vectors<S>, rise: f32) -> f32x8<S> {
    a[0].mul_add_precise(b[0], a[1].mul_add_precise(b[1], a[2] * rise * b[2]))
}

/// Half the gradient of the squared distance at a point. The Earth curves away, so that from afar the nearest point of
/// a vertical line lies below the surface.
#[inline(always)]
fn gradient<S: Simd>([x, y, z]: Vectors<S>, rise: f32) -> Vectors<S> {
    let shrink = z.mul_add_precise(-rise * PER_RADIUS, 1.0);
    [x * shrink, y * shrink, x.mul_add_precise(x, y * y).mul_add_precise(-0.5 * PER_RADIUS, z)]
}

/// The share of a step, within a range, at which its line is nearest.
#[inline(always)]
fn on_line<S: Simd>(
    (start, step): (Vectors<S>, Vectors<S>),
    guess: f32x8<S>,
    [low, high]: Ranges<S>,
    rise: f32,
) -> f32x8<S> {
    let slope = dot(gradient(shifted(start, step, guess), rise), step, rise);
    (guess - slope / (dot(step, step, rise) + 1e-20)).max(low).min(high)
}
