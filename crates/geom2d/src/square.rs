//! A polygon's overlap with a square.

use crate::Polygon;
use crate::vector::{Point, minus};

impl Polygon {
    /// The area within the square that has sides along the axes, `half_side` from `center`. NaN gives NaN.
    pub fn area_in_square(&self, center: impl Into<[f64; 2]>, half_side: f64) -> f64 {
        let center = center.into();
        if half_side.is_nan() || center.iter().any(|x| x.is_nan()) {
            return f64::NAN;
        } else if half_side <= 0.0 || center.iter().any(|x| x.is_infinite()) {
            return 0.0;
        }
        // About a point of both the square and the polygon's box, if there is one, no term is larger than either.
        let nearest = |axis: usize| {
            let values = || self.rings()[0].iter().map(|vertex| vertex[axis]);
            center[axis].max(values().fold(f64::MAX, f64::min)).min(values().fold(f64::MIN, f64::max))
        };
        let origin = [nearest(0), nearest(1)];
        let limits = minus(center, origin).map(|middle| [middle - half_side, middle + half_side]);
        let area: f64 = self.edges().map(|edge| clamped_trapezoids(edge.map(|end| minus(end, origin)), limits)).sum();
        area.clamp(0.0, self.area())
    }
}

/// −∫ y dx along an edge whose points are each moved to the nearest point of a box.
fn clamped_trapezoids([from, to]: [Point; 2], limits: [[f64; 2]; 2]) -> f64 {
    let step = minus(to, from);
    let crossing = |axis: usize, side: usize| ((limits[axis][side] - from[axis]) / step[axis]).clamp(0.0, 1.0);
    let mut bends = [0.0, crossing(0, 0), crossing(0, 1), crossing(1, 0), crossing(1, 1), 1.0];
    // An edge along a side gives 0/0, and does not bend there.
    bends.iter_mut().filter(|bend| bend.is_nan()).for_each(|bend| *bend = 0.0);
    bends.sort_unstable_by(f64::total_cmp);
    let path = bends.map(|t| [0, 1].map(|i| (from[i] + t * step[i]).clamp(limits[i][0], limits[i][1])));
    path.windows(2).map(|pair| 0.5 * (pair[0][0] - pair[1][0]) * (pair[0][1] + pair[1][1])).sum()
}
