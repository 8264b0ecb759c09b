//! A kite fault: profiles down dip, joined at equal distances from their tops as far as both go.

use super::point::{Line, Point, locate};
use super::sheet::{Form, Profile, Sheet, along, dips_to_the_left};
use crate::check;
use crate::error::Error;
use crate::numeric::sphere::{dot, minus};

pub(super) fn sheet(mut lines: Vec<Line>) -> Result<Sheet, Error> {
    check::require(lines.len() >= 2, || "a kite fault needs at least two profiles".into())?;
    for (index, line) in lines.iter().enumerate() {
        let [top, bottom] = line.ends();
        check::require(bottom.depth_km > top.depth_km, || {
            let last = line.numbers[line.numbers.len() - 1];
            format!("profile {} must run down dip, but its vertex {last} is no deeper than its first", index + 1)
        })?;
        check::require(index == 0 || lines[index - 1].points[0].distance_km(top) >= 1e-3, || {
            format!("profiles {index} and {} have the same vertex 1", index + 1)
        })?;
    }
    if let Some(index) = Line::through(lines.iter().map(|line| line.points[0])).first_turn_beyond(150.0) {
        return Err(Error::Invalid {
            cause: format!("the profiles are out of order: their tops turn back at profile {}", index + 1),
        });
    }
    let [[a, b], [c, d]] = [0, lines.len() - 1].map(|index| lines[index].ends().map(Point::cartesian_km));
    check::require(dot(minus(c, a), minus(d, b)) > 0.0, || {
        format!("profiles 1 and {} cross: their last vertices are in the opposite order to their first", lines.len())
    })?;
    if dips_to_the_left(&lines.iter().map(Line::ends).collect::<Vec<_>>()) {
        lines.reverse();
    }
    let width_km = lines.iter().map(Line::length_km).fold(0.0, f64::max);
    let profile = |line: &Line| line.along_km.iter().map(|km| km / width_km).zip(line.points.iter().copied()).collect();
    let profiles: Vec<Profile> = lines.iter().map(profile).collect();
    let corners: Vec<f64> = Line::through(lines.iter().map(|line| line.points[0])).shares().collect();
    let between = |u: f64| -> Profile {
        let (index, share) = locate(&corners, u);
        let [left, right] = [&profiles[index], &profiles[index + 1]];
        if share == 0.0 || share == 1.0 {
            return profiles[index + share as usize].clone();
        }
        let bottom = left[left.len() - 1].0.min(right[right.len() - 1].0);
        let mut levels: Vec<f64> = left.iter().chain(right).map(|point| point.0).filter(|&v| v <= bottom).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels.into_iter().map(|v| (v, Point::between(along(left, v), along(right, v), share))).collect()
    };
    Sheet::new(Form::Kite { width_km }, &corners, &between)
}
