//! Algorithms 5 and 6: the density as differences of the CDF.

use super::primitives::{between, dot};
use super::{disk_intersection_area, survey};
use crate::{Error, Polygon};

/// Algorithm 5: `[distance, density]` at the `steps` − 1 points that divide the boundary's range of distance evenly.
///
/// The paper starts its differences from a CDF of zero, which is wrong for a site inside the polygon.
pub fn differenced_density(polygon: &Polygon, site: [f64; 2], steps: usize) -> Vec<[f64; 2]> {
    differences(polygon, site, 0.0, steps)
}

/// Algorithm 6: as [`differenced_density`], for a ring in any plane and a site anywhere. Flatness is not checked.
///
/// The paper divides by the step within the plane, not the step it takes. It also builds the plane's axes from the first
/// three vertices, which may be in line; Newell's normal is used here.
///
/// # Errors
/// If the ring, projected on its plane, is not a valid polygon.
pub fn differenced_density_in_space(ring: &[[f64; 3]], site: [f64; 3], steps: usize) -> Result<Vec<[f64; 2]>, Error> {
    let origin = *ring.first().ok_or(Error::ZeroArea { ring: 0 })?;
    let spokes: Vec<_> = ring.iter().map(|&vertex| between(origin, vertex)).collect();
    let normals = spokes.windows(2).map(|pair| cross(pair[0], pair[1]));
    let normal = normals.fold([0.0; 3], |sum, normal| [0, 1, 2].map(|i| sum[i] + normal[i]));
    if normal == [0.0; 3] {
        return Err(Error::ZeroArea { ring: 0 });
    }
    let normal = unit(normal);
    let first = unit(cross(normal, if normal[0].abs() < 0.5 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] }));
    let project = |spoke| [first, cross(normal, first)].map(|axis| dot(axis, spoke));
    let (polygon, site) = (Polygon::new(spokes.into_iter().map(project))?, between(origin, site));
    Ok(differences(&polygon, project(site), dot(site, normal), steps))
}

fn differences(polygon: &Polygon, foot: [f64; 2], height: f64, steps: usize) -> Vec<[f64; 2]> {
    let survey = survey(polygon, foot);
    let cdf = |radius| disk_intersection_area(polygon, foot, radius) / survey.area;
    let (least, most) = (survey.min_distance.hypot(height), survey.max_distance.hypot(height));
    let step = (most - least) / steps as f64;
    let mut previous = cdf(survey.min_distance);
    let difference = |i| {
        let distance = least + step * i as f64;
        let current = cdf((distance * distance - height * height).sqrt());
        [distance, (current - std::mem::replace(&mut previous, current)) / step]
    };
    (1..steps).map(difference).collect()
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|x| x / dot(vector, vector).sqrt())
}
