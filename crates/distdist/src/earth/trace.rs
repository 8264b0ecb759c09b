//! A fault trace: a chain of great-circle arcs.

use std::f64::consts::PI;
use std::sync::Arc;

use glam::DVec3;
use rand_core::Rng;

use super::RADIUS_KM;
use super::convert::{angle_between, checked_on_surface, on_surface, seen_from, unit_vector};
use crate::arithmetic::{Real, normalized};
use crate::distance::distance_from;
use crate::parts::{Bounded, ClosedForm, Mixture, Weights};
use crate::shape::uniform;
use crate::{Coordinates, Distribution, Error, Norm, Position, Shape};

/// Points closer than this angle, under a tenth of a millimetre, are one.
const SAME_PLACE: f64 = 1e-11;
/// Ends within this angle of being opposite do not fix a great circle.
const OPPOSITE: f64 = 1e-6;

/// A chain of great-circle arcs on the surface, such as a fault's trace, uniform by length.
#[derive(Debug, Clone)]
pub struct Trace {
    points: Arc<[[f64; 2]]>,
    /// Of the arcs, in radians.
    lengths: Arc<[f64]>,
    choice: Weights,
    /// The angle from the middle point within which the whole trace lies.
    reach: f64,
}

impl Trace {
    /// The chain through longitudes and latitudes, by the shorter arc between each and the next.
    ///
    /// # Errors
    /// If a point is out of range or opposite the one before it, or there are not two different ones.
    pub fn new(points: impl IntoIterator<Item: Position>) -> Result<Self, Error> {
        let (mut kept, mut lengths) = (Vec::new(), Vec::new());
        for (i, point) in points.into_iter().enumerate() {
            let point = checked_on_surface(point, format_args!("point {i}"))?;
            match kept.last().map(|&last| angle_between(last, point)) {
                Some(length) if length < SAME_PLACE => continue,
                Some(length) if length > PI - OPPOSITE => {
                    let cause = "is opposite the one before it, so no one great circle joins them";
                    return Err(Error::invalid(format!("point {i} {cause}: add a point between")));
                }
                length => lengths.extend(length),
            }
            kept.push(point);
        }
        if lengths.is_empty() {
            return Err(Error::invalid("the trace has no length: it needs two different points"));
        }
        let middle = kept[kept.len() / 2];
        let reach = kept.iter().zip(&lengths).map(|(&start, length)| angle_between(middle, start) + length);
        let (reach, choice) = (reach.fold(0.0, f64::max), lengths.iter().copied().collect());
        Ok(Self { points: kept.into(), lengths: lengths.into(), choice, reach })
    }

    fn stretches(&self, site: [f64; 2]) -> Vec<Stretch> {
        let points: Vec<_> = self.points.iter().map(|&point| seen_from(site, point)).collect();
        let arcs = points.windows(2).zip(self.lengths.iter());
        arcs.flat_map(|(ends, &length)| Stretch::split(ends[0], ends[1], length)).filter(|s| s.length > 0.0).collect()
    }
}

/// The direction in which the arc from `from` to `to` sets out.
fn heading(from: DVec3, to: DVec3) -> DVec3 {
    let chord = to - from;
    normalized(chord - from * chord.dot(from))
}

distance_from!(Trace);

impl Shape for Trace {
    fn distribution(&self, site: [f64; 3], norm: Norm) -> Result<Box<dyn Distribution>, Error> {
        norm.require_euclidean("a shape on the Earth")?;
        let stretches = self.stretches(checked_on_surface(site, "the site")?).into_iter();
        Ok(Box::new(Mixture::new(stretches.map(|stretch| (stretch.length, Bounded::new(stretch))).collect())))
    }

    fn dimension(&self) -> usize {
        1
    }

    fn measure(&self) -> f64 {
        RADIUS_KM * self.choice.total()
    }

    fn sample(&self, rng: &mut dyn Rng) -> [f64; 3] {
        let arc = self.choice.pick(rng);
        let [from, to] = [self.points[arc], self.points[arc + 1]].map(|[lon, lat]| unit_vector(lon, lat));
        let (sin, cos) = (self.lengths[arc] * uniform(rng)).sin_cos();
        on_surface(from * cos + heading(from, to) * sin)
    }

    fn coordinates(&self) -> Coordinates {
        Coordinates::Geographic
    }

    fn level(&self) -> Option<f64> {
        Some(0.0)
    }

    fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        vec![self.points.iter().map(Position::to_xyz).collect()]
    }

    fn distance_at_least(&self, [lon, lat, _]: [f64; 3]) -> f64 {
        RADIUS_KM * (angle_between([lon, lat], self.points[self.points.len() / 2]) - self.reach).max(0.0)
    }

    fn surely_contains(&self, [lon, lat, _]: [f64; 3]) -> bool {
        let through = |s: &Stretch| s.across < 0.1 * SAME_PLACE && s.start == 0.0 && s.length > SAME_PLACE;
        self.stretches([lon, lat]).iter().filter(|stretch| through(stretch)).count() >= 2
    }
}

/// Part of an arc along which distance only grows. At t from the foot of the perpendicular, cos r = cos q cos t.
#[derive(Debug)]
struct Stretch {
    /// q, the angle from the site to the great circle.
    across: f64,
    /// t at the near end.
    start: f64,
    length: f64,
}

impl Stretch {
    /// Cuts an arc, given in axes with the site on top, where it is nearest to the site or farthest from it.
    fn split(from: DVec3, to: DVec3, length: f64) -> [Self; 2] {
        let heading = heading(from, to);
        let across = from.cross(heading).z.abs().atan2(from.z.hypot(heading.z));
        let foot = heading.z.atan2(from.z);
        let stretch = |start, length| Self { across, start, length };
        if foot > 0.0 {
            [stretch((foot - length).max(0.0), length.min(foot)), stretch(0.0, length - foot)]
        } else {
            let past_farthest = length - foot - PI;
            [stretch(-foot, length.min(PI + foot)), stretch(PI - past_farthest, past_farthest)]
        }
    }

    /// √cos q times the sine and the cosine of t/2, from products that do not cancel.
    fn half_along(&self, distance_km: f64) -> (f64, f64) {
        let angle = distance_km / RADIUS_KM;
        let (sin_less, cos_less) = (0.5 * (distance_km - RADIUS_KM * self.across) / RADIUS_KM).sin_cos();
        let (sin_more, cos_more) = angle.midpoint(self.across).sin_cos();
        ((sin_less * sin_more).root(), (cos_less * cos_more).root())
    }

    fn covered(&self, distance_km: f64) -> f64 {
        let (sin, cos) = self.half_along(distance_km);
        2.0 * sin.atan2(cos) - self.start
    }
}

impl ClosedForm for Stretch {
    fn support(&self) -> [f64; 2] {
        [self.start, self.start + self.length].map(|along| {
            let (sin, cos) = (0.5 * along).sin_cos();
            let side = |half: f64| (0.5 * self.across).sin().hypot(self.across.cos().sqrt() * half);
            RADIUS_KM * if along == 0.0 { self.across } else { 2.0 * side(sin).atan2(side(cos)) }
        })
    }

    fn cdf(&self, distance: f64) -> f64 {
        self.covered(distance) / self.length
    }

    fn sf(&self, distance: f64) -> f64 {
        (self.length - self.covered(distance)) / self.length
    }

    fn pdf(&self, distance: f64) -> f64 {
        let (sin, cos) = self.half_along(distance);
        let slope = match self.across > 0.0 {
            true if sin * cos == 0.0 => f64::INFINITY,
            true => (distance / RADIUS_KM).sin() / (2.0 * sin * cos),
            false => 1.0,
        };
        slope / (RADIUS_KM * self.length)
    }
}
