//! Positions in NRML, rounded as OpenQuake rounds them.

use super::xml::Element;
use crate::{Problem, degrees};

/// At most `limit` pairs of a longitude and a latitude.
pub(super) fn pairs(list: Element<'_>, limit: usize) -> Result<Vec<[f64; 2]>, Problem> {
    if list.attribute("srsDimension").is_some_and(|dimension| dimension != "2") {
        return Err(list.problem("positions must be pairs of a longitude and a latitude, with no depth"));
    }
    let numbers = list.numbers(2 * limit)?;
    let (pairs, []) = numbers.as_chunks::<2>() else {
        let cause = "positions are pairs of a longitude and a latitude";
        return Err(list.problem(format!("there is an odd number of coordinates, {}: {cause}", numbers.len())));
    };
    if pairs.is_empty() {
        return Err(list.problem("there are no coordinates"));
    }
    pairs.iter().map(|&pair| place(pair).map_err(|problem| list.place(problem))).collect()
}

/// At most `limit` vertices of a fault, which have `size` numbers each unless the list says otherwise. A pair lies on
/// the ground.
pub(super) fn vertices(list: Element<'_>, size: usize, limit: usize) -> Result<Vec<[f64; 3]>, Problem> {
    let size = match list.attribute("srsDimension") {
        None => size,
        Some("2") if size == 2 => 2,
        Some("3") => 3,
        Some(_) => return Err(list.problem(format!("the srsDimension must be {size} here"))),
    };
    let numbers = list.numbers(size * limit)?;
    if numbers.len() % size != 0 {
        let parts = match size {
            2 => "a longitude and a latitude, and a depth only with srsDimension=\"3\"",
            _ => "a longitude, a latitude and a depth",
        };
        return Err(list.problem(format!("vertex {} is cut short: each has {parts}", numbers.len() / size + 1)));
    }
    let vertex = |(index, numbers): (usize, &[f64])| {
        let named = |problem: Problem| list.place(problem.about(format_args!("vertex {}", index + 1)));
        let [lon, lat] = place([numbers[0], numbers[1]]).map_err(named)?;
        Ok([lon, lat, numbers.get(2).copied().unwrap_or(0.0)])
    };
    numbers.chunks(size).enumerate().map(vertex).collect()
}

/// The `lon`, `lat` and `depth` of an element.
pub(super) fn point(element: Element<'_>) -> Result<[f64; 3], Problem> {
    let position = place([element.number_at("lon")?, element.number_at("lat")?]);
    let [lon, lat] = position.map_err(|problem| element.place(problem.about(element.name())))?;
    Ok([lon, lat, element.number_at("depth")?])
}

fn place(position: [f64; 2]) -> Result<[f64; 2], Problem> {
    degrees::checked(position).map(degrees::rounded)
}
