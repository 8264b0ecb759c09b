//! The overlap of a round shape with the ball about a site: the distributions of the disk and the ball.
//!
//! With c the distance from the site to the centre, R the radius and d the distance, everything is written in the
//! three slacks of the triangle inequality among them. Those are the only differences taken, and they are exact.

use std::f64::consts::PI;

use crate::arithmetic::{Real, Wide, segment_area};
use crate::parts::ClosedForm;

#[derive(Debug)]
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

    fn support(&self) -> [f64; 2] {
        [self.near.round().max(0.0), self.far.round()]
    }

    /// `None` while the sphere lies wholly within the shape.
    fn slacks(&self, distance: f64) -> Option<Slacks> {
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

#[derive(Debug)]
pub(super) struct DiskForm(pub(super) Round);

impl ClosedForm for DiskForm {
    fn support(&self) -> [f64; 2] {
        self.0.support()
    }

    fn cdf(&self, distance: f64) -> f64 {
        let ratio = distance / self.0.radius;
        let Some(slacks) = self.0.slacks(distance) else { return ratio * ratio };
        let [at_site, at_centre] = self.0.half_angles(distance, &slacks).map(doubled);
        (ratio * ratio * segment_area(at_site) + segment_area(at_centre)) / PI
    }

    fn sf(&self, distance: f64) -> f64 {
        let Round { offset, radius, .. } = self.0;
        let ring = (radius - distance) * (radius + distance) / (radius * radius);
        let Some(slacks) = self.0.slacks(distance) else { return ring };
        let [at_site, [y, x]] = self.0.half_angles(distance, &slacks);
        if slacks.remaining * radius <= offset * offset || 4.0 * offset > radius {
            return (segment_area(doubled([x, y])) - (distance / radius).powi(2) * segment_area(doubled(at_site))) / PI;
        }
        // Near the centre the two segments nearly cancel, but each of these terms is as thin as the crescent.
        let at_rim = [slacks.remaining * slacks.emerged, (distance + radius + offset) * slacks.entered].map(f64::sqrt);
        (ring * doubled(at_site) + doubled(at_rim) + 0.5 * x * y / (radius * radius)) / PI
    }

    fn pdf(&self, distance: f64) -> f64 {
        let half_arc = self.0.slacks(distance).map_or(PI, |slacks| doubled(self.0.half_angles(distance, &slacks)[0]));
        2.0 * distance * half_arc / (PI * self.0.radius * self.0.radius)
    }

    fn kinks(&self) -> Vec<f64> {
        vec![-self.0.near.round()]
    }
}

#[derive(Debug)]
pub(super) struct BallForm(pub(super) Round);

impl ClosedForm for BallForm {
    fn support(&self) -> [f64; 2] {
        self.0.support()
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
