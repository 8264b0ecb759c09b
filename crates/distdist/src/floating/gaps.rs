//! The distance to a rectangle that floats within a larger one.
//!
//! D² = h² + x² + y², where h is the site's height over the plane, and x and y are the gaps from its foot to the rupture
//! along the two axes. The gaps are independent, and each is zero with some probability and otherwise uniform on at
//! most two ranges. So (x, y) is spread over a weighted union of a point, segments and rectangles.

use glam::DVec3;

use crate::arithmetic::{Real, Wide};
use crate::parts::Mixture;
use crate::space::Plane;
use crate::{Distribution, Error, Norm, Point, Polygon, Segment, Shape, Surface};

/// A [`Polygon`] loses log₁₀(distance / width) digits. Beyond this ratio, the slower [`Surface`] keeps them.
const THIN: f64 = 1e3;

/// One direction of the fault, which runs from 0 to `fault`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Axis {
    pub(super) site: Wide,
    pub(super) fault: Wide,
    pub(super) rupture: Wide,
}

/// The least and the greatest of some gaps, between which they are uniform.
type Range = [f64; 2];

const ZERO: Range = [0.0; 2];

/// A gap is `fixed` if the rupture cannot move along its axis, and otherwise in one of the weighted `ranges`.
struct Gap {
    fixed: f64,
    ranges: Vec<(f64, Range)>,
}

impl Axis {
    fn gap(self, rounding: f64) -> Gap {
        let real = |length: Wide| if length.round() > rounding { length.round() } else { 0.0 };
        let (before, after, room) = (self.site, self.fault - self.site, self.fault - self.rupture);
        // A rupture that lies wholly after the site is nearest at the fault's start, and farthest at its end.
        let sides = [(-before, after - self.rupture), (-after, before - self.rupture)];
        let mut ranges: Vec<_> = (sides.into_iter())
            .map(|(near, far)| (real(far.at_most(room)), [real(near), far.round()]))
            .filter(|(starts, [near, far])| *starts > 0.0 && near < far)
            .collect();
        if ranges.is_empty() {
            return Gap { fixed: real(-before.at_most(after)), ranges: vec![(1.0, ZERO)] };
        }
        let covering = real(before.at_most(after)).min(self.rupture.at_most(room).round());
        ranges.extend((covering > 0.0).then_some((covering, ZERO)));
        Gap { fixed: 0.0, ranges }
    }
}

/// Lengths up to `rounding` are zero, so that a site on the plane, or on an edge, has its atom at a distance of 0.
pub(super) fn distribution(axes: [Axis; 2], height: f64, rounding: f64) -> Result<Box<dyn Distribution>, Error> {
    let [along, down] = axes.map(|axis| axis.gap(rounding));
    let mut parts = Vec::new();
    for &(x_weight, x) in &along.ranges {
        for &(y_weight, y) in &down.ranges {
            parts.push((x_weight * y_weight, from_origin(x, y)?));
        }
    }
    // With fixed gaps counted as height, an atom is at the foot, which maps exactly to the least distance.
    let height = if height.abs() > rounding { height } else { 0.0 }.hypot(along.fixed).hypot(down.fixed);
    Ok(Plane::horizontal(0.0).lift(Mixture::new(parts), DVec3::Z * height))
}

fn from_origin([x0, x1]: Range, [y0, y1]: Range) -> Result<Box<dyn Distribution>, Error> {
    let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
    let shape: &dyn Shape = match (x0 < x1, y0 < y1) {
        (false, false) => &Point::new([x0, y0])?,
        (true, false) | (false, true) => &Segment::new([x0, y0], [x1, y1])?,
        _ if x1.max(y1) > THIN * (x1 - x0).min(y1 - y0) => &Surface::new(corners, [[0, 1, 2], [0, 2, 3]])?,
        _ => &Polygon::new(corners)?,
    };
    shape.distribution([0.0; 3], Norm::L2)
}
