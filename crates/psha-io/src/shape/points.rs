//! Points as files give them, and the mistakes that can be told from their values.

use distdist::Coordinates;

use super::flaw::Flaw;
use super::value::Value;
use crate::{degrees, limits};

/// Reads the points of one shape, which must agree on whether they have a third coordinate.
#[derive(Debug)]
pub(super) struct Points {
    coordinates: Coordinates,
    size: Option<usize>,
    count: usize,
}

impl Points {
    pub(super) fn new(coordinates: Coordinates) -> Self {
        Self { coordinates, size: None, count: 0 }
    }

    pub(super) fn geographic(&self) -> bool {
        self.coordinates == Coordinates::Geographic
    }

    /// The parts of a union may differ in their coordinates, but share the limit on vertices.
    pub(super) fn start_shape(&mut self) {
        self.size = None;
    }

    /// Whether the points read so far have three coordinates.
    pub(super) fn spatial(&self) -> bool {
        self.size == Some(3)
    }

    pub(super) fn one(&mut self, value: &Value) -> Result<[f64; 3], Flaw> {
        let geographic = self.geographic();
        let form =
            if geographic { "a point, [lon, lat] or [lon, lat, depth_km]" } else { "a point, [x, y] or [x, y, z]" };
        let (point, size) = numbers(value, 3, form)?;
        let first = *self.size.get_or_insert(size);
        if size != first {
            return Err(Flaw::new(format_args!(
                "this point has {size} coordinates, but the shape's first has {first}"
            )));
        }
        if geographic {
            check_degrees(point[0], point[1])?;
            check_depth(point[2])?;
        }
        count_vertex(&mut self.count)?;
        Ok(point)
    }

    pub(super) fn line(&mut self, value: &Value) -> Result<Vec<[f64; 3]>, Flaw> {
        value.list("a list of points", |point| self.one(point))
    }
}

/// The first three of a list of 2 to `most` numbers, the third being 0 when it is missing, and how many there are.
pub(super) fn numbers(value: &Value, most: usize, form: &str) -> Result<([f64; 3], usize), Flaw> {
    match value {
        Value::List(items) if (2..=most).contains(&items.len()) && !matches!(items[0], Value::List(_)) => {
            let mut point = [0.0; 3];
            for (i, (coordinate, item)) in point.iter_mut().zip(items).enumerate() {
                *coordinate = item.number().map_err(|flaw| flaw.at_index(i))?;
            }
            Ok((point, items.len()))
        }
        _ => Err(value.instead_of(form)),
    }
}

/// Reads a polygon's rings, at least one, and tells a lone ring that lacks its outer brackets.
pub(super) fn rings<T>(value: &Value, ring: impl FnMut(&Value) -> Result<T, Flaw>) -> Result<Vec<T>, Flaw> {
    if let Some(Value::Number(_)) = value.first().and_then(Value::first) {
        return Err(Flaw::new("expected a list of rings, found a list of points: add a pair of brackets around it"));
    }
    value.first().ok_or_else(|| value.instead_of("a list of rings"))?;
    value.list("a list of rings", ring)
}

pub(super) fn count_vertex(count: &mut usize) -> Result<(), Flaw> {
    *count += 1;
    if *count > limits::MAX_VERTICES {
        return Err(Flaw::new(limits::exceeded("vertices", limits::MAX_VERTICES)));
    }
    Ok(())
}

pub(super) fn check_degrees(lon: f64, lat: f64) -> Result<(), Flaw> {
    degrees::checked([lon, lat]).map(drop).map_err(Flaw::new)
}

fn check_depth(depth_km: f64) -> Result<(), Flaw> {
    if depth_km.abs() <= distdist::earth::RADIUS_KM {
        return Ok(());
    }
    Err(Flaw::new(format_args!("a depth of {depth_km:?} km is more than the Earth's radius: is it in metres?")))
}

pub(super) fn flat(line: &[[f64; 3]]) -> Vec<[f64; 2]> {
    line.iter().map(|&[x, y, _]| [x, y]).collect()
}
