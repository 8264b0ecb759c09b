//! The distribution of distance along the sphere from a site to a zone.
//!
//! The far hemisphere is measured from the site's antipode, so that every term is small when the zone is. The great
//! circle between the two halves closes both their boundaries.

use std::f64::consts::{FRAC_PI_2, PI};

use geom2d::fan::{Fan, Query, within};
use glam::DVec3;

use super::half::{HalfBuilder, Round};
use super::ring::{Edge, ROUNDING};
use crate::Distribution;
use crate::distribution::paired;
use crate::earth::RADIUS_KM;

const NEAR: usize = 0;
const FAR: usize = 1;

#[derive(Debug)]
pub(super) struct Profile {
    halves: [Fan<Round>; 2],
    /// The zone's area in each half, on the unit sphere.
    areas: [f64; 2],
    area: f64,
    /// The angle of the great circle between the halves that lies in the zone.
    rim: f64,
    /// tan²(r/2) for each distance r at which the circle passes a vertex or touches an edge.
    contacts: Vec<f64>,
    min_km: f64,
    max_km: f64,
}

impl Profile {
    pub(super) fn new(edges: &[Edge], area: f64, site: DVec3) -> Self {
        let first = usize::from(edges[0].ends[0].dot(site) < 0.0);
        let capacity = edges.len() + edges.len() / 4 + 16;
        let mut halves = [NEAR, FAR].map(|half| HalfBuilder::with_capacity(if half == first { capacity } else { 0 }));
        let mut contacts = Vec::with_capacity(capacity);
        edges.iter().for_each(|edge| add_edge(edge, site, &mut halves, &mut contacts));
        let empty = halves.each_ref().map(HalfBuilder::is_empty);
        let mut halves = halves.map(HalfBuilder::finish);
        let (rim, areas) = if empty == [false; 2] {
            // Each half's area is its triangles and a sector of the whole hemisphere, which is the rim's angle.
            let triangles = halves.each_ref().map(|half| half.at(Query::Outside, 0.0));
            let rim = 0.5 * (area - triangles[NEAR] - triangles[FAR]);
            (rim, triangles.map(|triangles| triangles + rim))
        } else {
            (0.0, empty.map(|empty| if empty { 0.0 } else { area }))
        };
        halves.iter_mut().for_each(|half| half.set_rim(rim));
        let holds_center = [NEAR, FAR].map(|half| !empty[half] && halves[half].at(Query::Angle, 0.0) > PI);
        let extend = |(least, most): (f64, f64), &contact: &f64| (least.min(contact), most.max(contact));
        let (least, most) = contacts.iter().fold((f64::INFINITY, 0.0), extend);
        let least = if holds_center[NEAR] || least <= ROUNDING * ROUNDING / 4.0 { 0.0 } else { least };
        let most = if holds_center[FAR] || most >= 4.0 / (ROUNDING * ROUNDING) { f64::INFINITY } else { most };
        halves[NEAR].set_clearance(least.sqrt());
        halves[FAR].set_clearance(most.sqrt().recip());
        let (min_km, max_km) = (distance_km(least), distance_km(most));
        Self { halves, areas, area, rim, contacts, min_km, max_km }
    }

    /// The answer for a circle that does not cut the zone.
    fn uncut(&self, query: Query, distance_km: f64) -> Option<f64> {
        if distance_km >= self.max_km {
            Some(f64::from(query == Query::Inside))
        } else if distance_km <= self.min_km {
            Some(f64::from(query == Query::Outside))
        } else {
            distance_km.is_nan().then_some(distance_km)
        }
    }

    /// Turns the sum over a half's boundary into a probability or density.
    fn finished(&self, half: usize, query: Query, radius: f64, sum: f64) -> f64 {
        match query {
            Query::Inside => within(sum / self.area, 1.0),
            Query::Outside => within((sum + self.rim + self.areas[1 - half]) / self.area, 1.0),
            Query::Angle => {
                let sin = 2.0 * radius / (1.0 + radius * radius);
                within(sum, 2.0 * PI) * sin / (self.area * RADIUS_KM)
            }
        }
    }

    fn one(&self, query: Query, distance_km: f64) -> f64 {
        self.uncut(query, distance_km).unwrap_or_else(|| {
            let half = half_of(distance_km);
            let radius = vmath::dispatch(
                #[inline(always)]
                || radius_of(distance_km),
            );
            let query = seen_from(half, query);
            self.finished(half, query, radius, self.halves[half].at(query, radius))
        })
    }

    fn many(&self, query: Query, distances_km: &[f64], values: &mut [f64]) {
        let (distances_km, values) = paired(distances_km, values);
        // The values hold the radii until they are answered.
        vmath::dispatch(
            #[inline(always)]
            || {
                for (radius, &distance_km) in values.iter_mut().zip(distances_km) {
                    *radius = radius_of(distance_km);
                }
            },
        );
        let mut cutting = [Vec::with_capacity(values.len()), Vec::new()];
        for (i, &distance_km) in distances_km.iter().enumerate() {
            if let Some(uncut) = self.uncut(query, distance_km) {
                values[i] = uncut;
            } else {
                cutting[half_of(distance_km)].push((i, values[i]));
            }
        }
        for (half, radii) in cutting.into_iter().enumerate() {
            let query = seen_from(half, query);
            self.halves[half]
                .at_each(query, radii, |i, radius, sum| values[i] = self.finished(half, query, radius, sum));
        }
    }
}

fn distance_km(tangent_squared: f64) -> f64 {
    2.0 * RADIUS_KM * tangent_squared.sqrt().atan()
}

#[inline(always)]
fn half_of(distance_km: f64) -> usize {
    if distance_km <= FRAC_PI_2 * RADIUS_KM { NEAR } else { FAR }
}

/// The tangent of half the angle from the centre of the distance's half.
#[inline(always)]
fn radius_of(distance_km: f64) -> f64 {
    let angle = distance_km / RADIUS_KM;
    let (sin, cos) = vmath::sin_cos(0.5 * if half_of(distance_km) == NEAR { angle } else { PI - angle });
    within(sin / cos, 1.0)
}

fn seen_from(half: usize, query: Query) -> Query {
    match (half, query) {
        (FAR, Query::Inside) => Query::Outside,
        (FAR, Query::Outside) => Query::Inside,
        _ => query,
    }
}

/// Walks the edge from the end nearest the site or its antipode, whose offset from there has the most digits.
fn add_edge(edge: &Edge, site: DVec3, halves: &mut [HalfBuilder; 2], contacts: &mut Vec<f64>) {
    let chords = edge.ends.map(|end| [(end - site).length_squared(), (end + site).length_squared()]);
    contacts.push(chords[0][NEAR] / chords[0][FAR]);
    let [from, to] = chords.map(|[near, far]| near.min(far));
    let (end, away) = if from <= to { (0, 1.0) } else { (1, -1.0) };
    let (half, center) = if chords[end][NEAR] <= chords[end][FAR] { (NEAR, site) } else { (FAR, -site) };
    let (origin, offset) = (edge.ends[end], center - edge.ends[end]);
    // The centre in the axes of the edge: through its end, along it, and to its left.
    let (x, y, z) =
        (center.dot(origin).max(0.0), away * offset.dot(edge.normal.cross(origin)), offset.dot(edge.normal));
    let cos = (x * x + y * y).sqrt();
    let across = (z / (1.0 + cos)).clamp(-1.0, 1.0);
    let start = if cos > 0.0 { (-y / (cos + x)).clamp(-1.0, 1.0) } else { 0.0 };
    let mut add = |half: usize, across: f64, start: f64, span: f64| {
        if halves[half].add(across, start, span) {
            contacts.push(if half == NEAR { across * across } else { 1.0 / (across * across) });
        }
    };
    // The edge leaves the hemisphere a right angle from the foot, and enters the other a right angle before its foot.
    let (span, room) = (edge.half_tangent, (1.0 - start) / (1.0 + start));
    add(half, across, start, span.min(room));
    if span > room {
        add(1 - half, -across, -1.0, (span - room) / (1.0 + span * room));
    }
}

impl Distribution for Profile {
    fn min(&self) -> f64 {
        self.min_km
    }

    fn max(&self) -> f64 {
        self.max_km
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.one(Query::Inside, distance)
    }

    fn sf(&self, distance: f64) -> f64 {
        self.one(Query::Outside, distance)
    }

    fn pdf(&self, distance: f64) -> f64 {
        self.one(Query::Angle, distance)
    }

    fn kinks(&self) -> Vec<f64> {
        self.contacts.iter().copied().map(distance_km).collect()
    }

    fn cdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.many(Query::Inside, distances, values);
    }

    fn sf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.many(Query::Outside, distances, values);
    }

    fn pdf_into(&self, distances: &[f64], values: &mut [f64]) {
        self.many(Query::Angle, distances, values);
    }
}
