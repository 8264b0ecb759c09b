//! The overlap of a round shape with the ball about a site: the distributions of the disk and the ball.
//!
//! With c the distance from the site to the centre, R the radius and d the distance, everything is written in the
//! three slacks of the triangle inequality among them. Those are the only differences taken, and they are exact.

use std::f64::consts::PI;

use crate::arithmetic::{Real, Wide, segment_area};
use crate::parts::ClosedForm;

#[derive(Debug, Clone, Copy)]
pub(super) struct Round {
    offset: f64,
    radius: f64,
    /// c − R.
    near: Wide,
    /// c + R.
    far: Wide,
}

/// How the sphere about the site meets the shape's boundary.
struct Slacks {
    /// d + R − c: how far the sphere has entered the shape.
    entered: f64,
    /// R + c − d: how far it has still to go.
    remaining: f64,
    /// d + c − R: how far it has grown out of the shape.
    emerged: f64,
}

impl Round {
    pub(super) fn new(offset: Wide, radius: f64) -> Self {
        Self { offset: offset.round(), radius, near: offset - radius, far: offset + radius }
    }

    /// `None` while the sphere lies wholly within the shape.
    fn slacks(&self, distance: impl Into<Wide>) -> Option<Slacks> {
        let distance = distance.into();
        let emerged = (self.near + distance).round();
        (emerged > 0.0).then(|| Slacks {
            entered: (-self.near + distance).round().max(0.0),
            remaining: (self.far - distance).round().max(0.0),
            emerged,
        })
    }

    /// The angles at the site and at the centre of the triangle with sides c, R and d, as y and x of their halves.
    fn half_angles(&self, distance: f64, slacks: &Slacks) -> [[f64; 2]; 2] {
        let Slacks { entered, remaining, emerged } = *slacks;
        let perimeter = distance + self.far.round();
        let at_site = [entered * remaining, perimeter * emerged];
        let at_centre = [entered * emerged, perimeter * remaining];
        [at_site.map(f64::sqrt), at_centre.map(f64::sqrt)]
    }
}

fn doubled([y, x]: [f64; 2]) -> f64 {
    2.0 * y.atan2(x)
}

/// A disk seen from a height h over its plane, where the ball about the site cuts a circle of radius √(d² − h²).
#[derive(Debug)]
pub(super) struct DiskForm {
    /// About the site's foot.
    pub(super) round: Round,
    pub(super) height: Wide,
}

impl DiskForm {
    /// Rounding this radius would move the circle by much of a small, far disk.
    fn circle(&self, distance: f64) -> Wide {
        if self.height == Wide::ZERO {
            distance.into()
        } else {
            ((-self.height + distance) * (self.height + distance)).root()
        }
    }

    fn distance(&self, circle: Wide) -> f64 {
        (circle.squared() + self.height.squared()).root().round()
    }
}

impl ClosedForm for DiskForm {
    fn support(&self) -> [f64; 2] {
        [self.round.near.at_least(Wide::ZERO), self.round.far].map(|circle| self.distance(circle))
    }

    fn cdf(&self, distance: f64) -> f64 {
        let circle = self.circle(distance);
        let ratio = circle.round() / self.round.radius;
        let Some(slacks) = self.round.slacks(circle) else { return ratio * ratio };
        let [at_site, at_centre] = self.round.half_angles(circle.round(), &slacks).map(doubled);
        (ratio * ratio * segment_area(at_site) + segment_area(at_centre)) / PI
    }

    fn sf(&self, distance: f64) -> f64 {
        let (Round { offset, radius, .. }, circle) = (self.round, self.circle(distance));
        let ring = (-circle + radius).round() * (radius + circle.round()) / (radius * radius);
        let Some(slacks) = self.round.slacks(circle) else { return ring };
        let circle = circle.round();
        let [at_site, [y, x]] = self.round.half_angles(circle, &slacks);
        if slacks.remaining * radius <= offset * offset || 4.0 * offset > radius {
            return (segment_area(doubled([x, y])) - (circle / radius).powi(2) * segment_area(doubled(at_site))) / PI;
        }
        // Near the centre the two segments nearly cancel, but each of these terms is as thin as the crescent.
        let at_rim = [slacks.remaining * slacks.emerged, (circle + radius + offset) * slacks.entered].map(f64::sqrt);
        (ring * doubled(at_site) + doubled(at_rim) + 0.5 * x * y / (radius * radius)) / PI
    }

    fn pdf(&self, distance: f64) -> f64 {
        let circle = self.circle(distance);
        let half_arc = |slacks| doubled(self.round.half_angles(circle.round(), &slacks)[0]);
        2.0 * distance * self.round.slacks(circle).map_or(PI, half_arc) / (PI * self.round.radius.powi(2))
    }

    fn kinks(&self) -> Vec<f64> {
        vec![self.distance(self.round.near)]
    }
}

#[derive(Debug)]
pub(super) struct BallForm(pub(super) Round);

impl ClosedForm for BallForm {
    fn support(&self) -> [f64; 2] {
        [self.0.near.round().max(0.0), self.0.far.round()]
    }

    fn cdf(&self, distance: f64) -> f64 {
        let Round { offset, radius, .. } = self.0;
        let Some(slacks) = self.0.slacks(distance) else { return (distance / radius).powi(3) };
        let cap = |sphere: f64, slack: f64| {
            let height = slacks.entered * slack / (2.0 * offset);
            height * height * (3.0 * sphere - height)
        };
        (cap(distance, slacks.remaining) + cap(radius, slacks.emerged)) / (4.0 * radius.powi(3))
    }

    fn sf(&self, distance: f64) -> f64 {
        let Round { offset, radius, .. } = self.0;
        let Some(Slacks { entered, remaining, .. }) = self.0.slacks(distance) else {
            return (radius - distance) * (radius * (radius + distance) + distance * distance) / radius.powi(3);
        };
        // The density's integral over what remains, in which every term is positive.
        let integral = 6.0 * distance * entered + remaining * (2.0 * (distance + entered) + remaining);
        remaining * remaining * integral / (16.0 * offset * radius.powi(3))
    }

    fn pdf(&self, distance: f64) -> f64 {
        let cap_height = |slacks: Slacks| slacks.entered * slacks.remaining / (2.0 * self.0.offset);
        1.5 * distance * self.0.slacks(distance).map_or(2.0 * distance, cap_height) / self.0.radius.powi(3)
    }

    fn kinks(&self) -> Vec<f64> {
        vec![-self.0.near.round()]
    }
}
