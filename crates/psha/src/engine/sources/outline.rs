//! A zone's boundary in polar coordinates about a site.

use std::f64::consts::{PI, TAU};

use distdist::earth::{Polygon, RADIUS_KM};

use crate::numeric::sphere::{Axes, Cap, Vector, angle, cross, dot, minus, norm, scaled, turn};

/// A site nearer than this to an edge, in radians, is on neither side of it. It is 0.06 mm.
const ON_EDGE: f64 = 1e-11;

/// The edges of a zone's polygons. With north as the x axis and east as y, the zone lies to the left of each.
#[derive(Debug)]
pub(crate) struct Outline {
    /// Unit vectors. Each ring ends with its first vertex.
    rings: Vec<Vec<Vertex>>,
    pub(crate) polygons: Vec<Polygon>,
    pub(crate) area_km2: f64,
    /// The width of a strip with this area and perimeter.
    pub(crate) width_km: f64,
    pub(crate) cap: Cap,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    at: Vector,
    /// The length of the edge that ends here, in radians.
    length: f64,
}

/// The part of an outline within some distance of a site.
#[derive(Debug, Default)]
pub(crate) struct NearEdges {
    /// How many of the zone's polygons hold the site.
    pub(crate) inside: i32,
    pub(crate) sides: Vec<Side>,
}

/// A stretch of an edge along which the distance from the site only grows.
///
/// With `t` the angle along the edge's great circle from its point nearest the site, which lies at the distance `p`
/// and the azimuth `foot`, a point has cos(distance) = cos p cos t and tan(azimuth - foot) = ±tan t / sin p.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    /// The cosine and sine of `p`.
    pub(crate) gap: [f64; 2],
    /// The cosine and sine of the azimuth `foot`.
    pub(crate) foot: [f64; 2],
    /// 1 if the azimuth grows with `t`, otherwise -1.
    pub(crate) sweep: f64,
    /// 1 if the boundary runs the way `t` grows, otherwise -1. Times `sweep`, it is 1 where a ray leaves the zone.
    pub(crate) heading: f64,
    /// Ascending values of `t`, from 0 to π.
    pub(crate) span: [f64; 2],
    /// The distances at the ends of `span`.
    pub(crate) distance_km: [f64; 2],
}

impl Side {
    /// The `t` at which the great circle is at the distance with this cosine and sine, and what is
    /// [`swept`](Self::swept) there.
    #[inline]
    pub(crate) fn crossing(&self, arc: [f64; 2]) -> [f64; 2] {
        let aside = ((arc[1] - self.gap[1]) * (arc[1] + self.gap[1])).max(0.0).sqrt();
        vmath::dispatch(
            #[inline(always)]
            || [vmath::atan2(aside, arc[0]), vmath::atan2(aside, self.gap[1] * arc[0])],
        )
    }

    /// The point at the `t` with this cosine and sine, as a unit vector on the site's axes.
    #[inline(always)]
    fn point(&self, t: [f64; 2]) -> Vector {
        let (towards, aside) = (self.gap[1] * t[0], self.sweep * t[1]);
        let [cos, sin] = self.foot;
        [towards * cos - aside * sin, towards * sin + aside * cos, self.gap[0] * t[0]]
    }

    /// The distance and azimuth of the point at `t`.
    pub(crate) fn polar(&self, t: f64) -> (f64, [f64; 2]) {
        let [north, east, up] = self.point(turn(t));
        let out = (north * north + east * east).sqrt().max(1e-300);
        (RADIUS_KM * out.atan2(up), [north / out, east / out])
    }

    /// The azimuth of the point at `t`, which does not wrap along the side.
    pub(crate) fn azimuth_at(&self, t: f64) -> f64 {
        self.foot[1].atan2(self.foot[0]) + self.sweep * self.swept(t)
    }

    pub(crate) fn distance_at_km(&self, t: f64) -> f64 {
        let [cos, sin] = turn(t);
        RADIUS_KM * (self.gap[1] * self.gap[1] * cos * cos + sin * sin).sqrt().atan2(self.gap[0] * cos)
    }

    /// The angle from `foot` to the point at `t`, as the site sees it: from 0 to π.
    pub(crate) fn swept(&self, t: f64) -> f64 {
        let [cos, sin] = turn(t);
        sin.atan2(self.gap[1] * cos)
    }

    /// The distance at which a ray with this azimuth meets the great circle.
    pub(crate) fn along_ray_km(&self, azimuth: [f64; 2]) -> f64 {
        RADIUS_KM * self.gap[1].atan2(self.gap[0] * (azimuth[0] * self.foot[0] + azimuth[1] * self.foot[1]))
    }
}

impl Outline {
    pub(crate) fn new(polygons: &[Polygon]) -> Self {
        let closed = |ring: &[Vector]| {
            let mut previous = ring[0];
            let ends =
                ring.iter().rev().map(|&at| Vertex { at, length: angle(std::mem::replace(&mut previous, at), at) });
            std::iter::once(Vertex { at: ring[0], length: 0.0 }).chain(ends).collect()
        };
        let caps = polygons.iter().map(Polygon::bounding_cap).map(|(centre, radius)| Cap { centre, radius });
        let rings: Vec<Vec<Vertex>> = polygons.iter().flat_map(Polygon::unit_rings).map(|ring| closed(ring)).collect();
        let area_km2: f64 = polygons.iter().map(Polygon::area_km2).sum();
        let width_km = 2.0 * area_km2 / (RADIUS_KM * rings.iter().flatten().map(|vertex| vertex.length).sum::<f64>());
        Self { rings, polygons: polygons.to_vec(), area_km2, width_km, cap: Cap::around(caps) }
    }

    pub(crate) fn vertices(&self) -> usize {
        self.rings.iter().map(|ring| ring.len() - 1).sum()
    }

    /// Fills `edges` with the sides that come within `reach_km` of the site, cut off there.
    ///
    /// A site on the boundary is moved by a few millimetres, so that being inside and each edge's sense agree.
    pub(crate) fn near_edges(&self, position: [f64; 2], axes: &Axes, reach_km: f64, edges: &mut NearEdges) {
        let (mut position, mut axes) = (position, *axes);
        for attempt in 1..=8 {
            if self.try_near_edges(position, &axes, reach_km, edges) {
                return;
            }
            let [north, east] = turn(f64::from(attempt)).map(|x| x * (40.0 * ON_EDGE).to_degrees());
            position = [position[0] + east, position[1] - north.abs().copysign(position[1])];
            axes = Axes::at(position);
        }
    }

    /// Returns whether the site is clear of the boundary.
    fn try_near_edges(&self, position: [f64; 2], axes: &Axes, reach_km: f64, edges: &mut NearEdges) -> bool {
        let reach = (reach_km / RADIUS_KM).min(PI);
        let (reach_arc, reach_chord) = (turn(reach), 2.0 * (0.5 * reach).sin());
        edges.sides.clear();
        let mut winding = 0;
        for ring in &self.rings {
            let mut from = axes.local(ring[0].at);
            for vertex in &ring[1..] {
                let to = axes.local(vertex.at);
                // Count the edges that cross the ray due north.
                if (from[1] < 0.0) != (to[1] < 0.0) && (from[0] * to[1] > from[1] * to[0]) == (from[1] < 0.0) {
                    winding += if from[1] < 0.0 { 1 } else { -1 };
                }
                let nearer = minus(if from[2] > to[2] { from } else { to }, [0.0, 0.0, 1.0]);
                if dot(nearer, nearer) < (reach_chord + 0.5 * vertex.length).powi(2) {
                    add_sides(from, to, vertex.length, (reach_km, reach_arc), &mut edges.sides);
                }
                from = to;
            }
        }
        // The ray ends at the antipode, so the count holds only if the zone cannot be there.
        edges.inside = if angle(axes.up, self.cap.centre) + self.cap.radius < PI - 1e-6 {
            winding
        } else {
            self.polygons.iter().filter(|polygon| polygon.contains(position[0], position[1])).count() as i32
        };
        edges.sides.iter().all(|side| side.distance_km[0] > ON_EDGE * RADIUS_KM)
    }
}

/// Splits an edge, given on the site's axes, where it is nearest and farthest.
fn add_sides(from: Vector, to: Vector, length: f64, (reach_km, reach_arc): (f64, [f64; 2]), sides: &mut Vec<Side>) {
    let normal = cross(from, minus(to, from));
    if norm(normal) == 0.0 {
        return;
    }
    let normal = scaled(normal, 1.0 / norm(normal));
    let gap = [(normal[0] * normal[0] + normal[1] * normal[1]).sqrt(), normal[2].abs()];
    let sense = 1.0_f64.copysign(normal[2]);
    let foot = if gap[0] > 1e-14 { [normal[0], normal[1]].map(|x| -sense * x / gap[0]) } else { [1.0, 0.0] };
    let towards = gap[1] * (from[0] * foot[0] + from[1] * foot[1]) + gap[0] * from[2];
    let start = (sense * (from[1] * foot[0] - from[0] * foot[1])).atan2(towards);
    let end = start + length;
    let stretches = [(-end.min(0.0), -start, -1.0), (start.max(0.0), end.min(PI), 1.0), (TAU - end, PI, -1.0)];
    for (near, far, heading) in stretches.into_iter().filter(|(near, far, _)| near < far) {
        let mut side = Side { gap, foot, sweep: sense * heading, heading, span: [near, far], distance_km: [0.0; 2] };
        side.distance_km = side.span.map(|t| side.distance_at_km(t));
        if side.distance_km[1] > reach_km {
            (side.span[1], side.distance_km[1]) = (side.crossing(reach_arc)[0].min(far).max(near), reach_km);
        }
        if side.distance_km[0] < reach_km {
            sides.push(side);
        }
    }
}

impl NearEdges {
    /// The least and greatest distance of the zone's points, up to `reach_km`; `None` if it has none that near.
    pub(crate) fn extent_km(&self, reach_km: f64) -> Option<[f64; 2]> {
        let ends = |end: usize| self.sides.iter().map(move |side| side.distance_km[end]);
        if self.sides.is_empty() {
            return (self.inside > 0).then_some([0.0, reach_km]);
        }
        // What the sides leave of a whole turn, if anything, is zone that goes on past the farthest of them.
        let turned = |side: &Side| side.heading * side.sweep * (side.swept(side.span[1]) - side.swept(side.span[0]));
        let farthest = ends(1).fold(0.0, f64::max);
        let goes_on =
            farthest < reach_km && TAU * f64::from(self.inside) - self.sides.iter().map(turned).sum::<f64>() > PI;
        let nearest = if self.inside > 0 { 0.0 } else { ends(0).fold(reach_km, f64::min) };
        Some([nearest, if goes_on { reach_km } else { farthest }])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::fixtures::*;

    fn edges(site: [f64; 2], reach_km: f64) -> NearEdges {
        let outline = Outline::new(&[Polygon::new([[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]]).unwrap()]);
        let mut edges = NearEdges::default();
        outline.near_edges(site, &Axes::at(site), reach_km, &mut edges);
        edges
    }

    #[test]
    fn the_extent_runs_from_the_nearest_edge_to_the_farthest_corner() {
        let [nearest, farthest] = edges([0.5, -1.0], 1e3).extent_km(1e3).unwrap();
        assert_near(nearest, DEGREE_KM, 1e-8);
        assert_near(farthest, course([0.5, -1.0], [2.0, 1.0]).0, 1e-8);
        assert_eq!(edges([0.5, -1.0], 100.0).extent_km(100.0), None);
        assert_eq!(edges([1.0, 0.5], 20.0).extent_km(20.0), Some([0.0, 20.0]));
    }

    #[test]
    fn the_sides_go_once_round_a_site_just_when_it_is_inside() {
        for site in [[1.0, 0.5], [3.0, 0.5], [1.0, 0.0], [0.0, 0.0], [2.0, 1.0]] {
            let NearEdges { inside, sides } = edges(site, 1e3);
            let swept = |s: &Side| s.heading * s.sweep * (s.swept(s.span[1]) - s.swept(s.span[0]));
            assert_near(sides.iter().map(swept).sum(), TAU * f64::from(inside), 1e-5);
        }
        assert_eq!([[1.0, 0.5], [3.0, 0.5]].map(|site| edges(site, 1e3).inside), [1, 0]);
    }
}
