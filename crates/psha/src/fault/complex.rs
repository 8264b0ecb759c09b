//! A complex fault: edges along strike, joined at equal shares of their lengths.

use super::point::{Line, Point, SAME_KM, first_crossing};
use super::sheet::{Form, Profile, Sheet, dips_to_the_left};
use crate::check;
use crate::error::Error;
use crate::numeric::sphere::{cross, dot, minus, norm, scaled};

/// Edges are from the top down.
pub(super) fn sheet(edges: &[Line]) -> Result<Sheet, Error> {
    check::require(edges.len() >= 2, || "a complex fault needs a top edge and a bottom edge".into())?;
    for index in 1..edges.len() {
        check_pair(edges, index)?;
    }
    let ends = |u: f64| [edges[0].at(u), edges[edges.len() - 1].at(u)];
    let reversed = dips_to_the_left(&(0..=32).map(|i| ends(f64::from(i) / 32.0)).collect::<Vec<_>>());
    let turned = |u: f64| if reversed { 1.0 - u } else { u };
    let mut corners: Vec<f64> = edges.iter().flat_map(Line::shares).map(turned).collect();
    corners.sort_by(f64::total_cmp);
    let profile = |u: f64| -> Profile {
        let line = Line::through(edges.iter().map(|edge| edge.at(turned(u))));
        match line.points[..] {
            // The edges meet, as at the tip of a triangle.
            [point] => vec![(0.0, point), (1.0, point)],
            _ => line.shares().zip(line.points.iter().copied()).collect(),
        }
    };
    Sheet::new(Form::Complex, &corners, &profile)
}

/// What messages call an edge.
pub(super) fn name(index: usize, count: usize) -> String {
    match index {
        0 => "the top edge".into(),
        _ if index + 1 == count => "the bottom edge".into(),
        _ => format!("intermediate edge {index}"),
    }
}

/// Refuses an edge that runs against the one above it, crosses it or itself, or lies higher.
fn check_pair(edges: &[Line], index: usize) -> Result<(), Error> {
    let ([above, below], [upper, lower]) =
        ([&edges[index - 1], &edges[index]], [index - 1, index].map(|index| name(index, edges.len())));
    let [[a, b], [c, d]] = [above, below].map(|edge| edge.ends().map(Point::cartesian_km));
    check::require(dot(minus(b, a), minus(d, c)) > 0.0, || {
        let last = above.numbers[above.numbers.len() - 1];
        format!("{upper} and {lower} run opposite ways: vertex 1 of {lower} lies towards vertex {last} of {upper}")
    })?;
    // The strip between them is looked at square on, along the sum of its normals.
    let ring: Vec<_> =
        above.points.iter().chain(below.points.iter().rev()).map(|p| minus(p.cartesian_km(), a)).collect();
    let normal = ring.windows(2).fold([0.0; 3], |sum, pair| minus(sum, cross(pair[0], pair[1])));
    let down = cross(normal, minus(b, a));
    let normal = if norm(down) > SAME_KM { normal } else { cross(minus(b, a), minus(c, a)) };
    let axes = [minus(b, a), cross(normal, minus(b, a))].map(|axis| scaled(axis, 1.0 / norm(axis).max(1e-300)));
    let path: Vec<[f64; 2]> = ring.iter().chain(&ring[..1]).map(|&point| axes.map(|axis| dot(point, axis))).collect();
    let Some(places) = first_crossing(&path, false) else {
        let is_higher = |share: f64| below.at(share).depth_km < above.at(share).depth_km - 0.01;
        let vertices = [(below, &lower), (above, &upper)].into_iter();
        let mut vertices = vertices.flat_map(|(edge, name)| {
            edge.shares().zip(&edge.numbers).map(move |(share, number)| (share, number, name))
        });
        return match vertices.find(|vertex| is_higher(vertex.0)) {
            Some((_, number, name)) => {
                Err(Error::Invalid { cause: format!("{lower} lies above {upper}, at vertex {number} of {name}") })
            }
            None => Ok(()),
        };
    };
    let [first, second] = places.map(|place| match above.numbers.get(place) {
        Some(number) => format!("vertex {number} of {upper}"),
        None => format!("vertex {} of {lower}", below.numbers[(ring.len() - 1 - place).saturating_sub(1)]),
    });
    Err(Error::Invalid { cause: format!("its edges cross, just after {first} and {second}") })
}
