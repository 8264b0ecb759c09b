//! The two ways to join the vertices of a geographic shape.

use std::f64::consts::{PI, TAU};
use std::fmt::{self, Display};
use std::str::FromStr;

use distdist::earth::RADIUS_KM;

use super::flaw::Flaw;
use crate::limits;
use crate::problem::quoted;

/// How the vertices of a zone or a fault trace are joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edges {
    /// By the shortest path on the sphere, as in hazard codes.
    #[default]
    GreatCircle,
    /// By straight lines in longitude and latitude, as RFC 7946 defines GeoJSON and as QGIS draws it.
    Straight,
}

impl Display for Edges {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::GreatCircle => "great-circle",
            Self::Straight => "straight",
        })
    }
}

impl FromStr for Edges {
    type Err = distdist::Error;

    /// Reads `great-circle` or `straight`.
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = [Self::GreatCircle, Self::Straight].into_iter().find(|e| e.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            distdist::Error::Invalid(format!("unknown edges {}: use \"great-circle\" or \"straight\"", quoted(name)))
        })
    }
}

/// A great circle over this step strays from the straight line by less than a metre, at any latitude.
const STEP_DEG: f64 = 0.05;

/// Adds vertices along straight lines in longitude and latitude, so that great circles through them follow those lines.
pub(crate) fn straighten(line: &[[f64; 2]], closed: bool) -> Result<Vec<[f64; 2]>, Flaw> {
    let ends = line.iter().skip(1).chain(line.first().filter(|_| closed));
    let mut points = Vec::new();
    for (i, (&[lon, lat], &[end_lon, end_lat])) in line.iter().zip(ends).enumerate() {
        let (east, north) = (end_lon - lon, end_lat - lat);
        let along_pole = lat.abs() == 90.0 && north == 0.0;
        if east.abs() > 180.0 && east.abs() != 360.0 && !along_pole {
            return Err(Flaw::new(format_args!(
                "the straight edge from longitude {lon} to {end_lon} could go either way round the Earth: add a vertex \
                 along it, split the shape at the date line, or use longitudes from 0 to 360"
            ))
            .at_index(i));
        }
        // A meridian is a great circle already, but only its shorter arc is an edge.
        let step = if east == 0.0 || along_pole { 90.0 } else { STEP_DEG };
        let steps = (east.hypot(north) / step).ceil().max(1.0);
        if points.len() + steps as usize > limits::MAX_VERTICES {
            return Err(Flaw::new(limits::exceeded("vertices along straight edges", limits::MAX_VERTICES)));
        }
        points.extend((0..steps as usize).map(|k| [lon + east * k as f64 / steps, lat + north * k as f64 / steps]));
    }
    points.extend(line.last().filter(|_| !closed));
    Ok(points)
}

/// The area on the smaller side of a ring of straight edges, each taken the short way round.
pub(super) fn straight_area_km2(ring: &[[f64; 2]]) -> f64 {
    let (mut turn, mut integral) = (0.0, 0.0);
    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let east = to[0] - from[0];
        let east = if east.abs() == 360.0 { east } else { east - 360.0 * (east / 360.0).round() }.to_radians();
        // ∫ sin φ dλ, with φ linear in λ.
        let (middle, half) = (((from[1] + to[1]) / 2.0).to_radians(), ((to[1] - from[1]) / 2.0).to_radians());
        integral += east * middle.sin() * if half == 0.0 { 1.0 } else { half.sin() / half };
        turn += east;
    }
    let area = (TAU * (turn / TAU).round() - integral).abs() % (4.0 * PI);
    area.min(4.0 * PI - area) * RADIUS_KM * RADIUS_KM
}

/// Closes the slit by which a flat map draws a zone around a pole: along the date line to the pole, and back.
pub(super) fn without_polar_slit(ring: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let at_pole = |point: &[f64; 2]| point[1].abs() == 90.0;
    let Some(pole) = ring.iter().position(at_pole) else { return ring };
    let mut rest: Vec<[f64; 2]> = ring[pole..].iter().chain(&ring[..pole]).filter(|p| !at_pole(p)).copied().collect();
    rest.dedup();
    let (Some(&[first_lon, _]), Some(&[last_lon, _])) = (rest.first(), rest.last()) else { return ring };
    if (first_lon - last_lon).abs() != 360.0 {
        return ring;
    }
    // Each side of the slit keeps only the vertex at which it meets the zone's real boundary.
    let start = rest.iter().take_while(|point| point[0] == first_lon).count() - 1;
    let end = rest.len() - rest.iter().rev().take_while(|point| point[0] == last_lon).count();
    rest[start..=end].to_vec()
}
