//! A fault plane from its four corners.

use std::sync::Arc;

use glam::DVec3;

use super::Embedded;
use super::convert::{checked, to_cartesian};
use crate::space::flat::Flat;
use crate::{Error, Polygon, Position};

/// How far a corner may be off the plane, as a share of the fault's breadth. Converging meridians twist a fault of
/// length L by less than L tan(latitude) / 4R, which this admits for 250 km at 45°. A mistyped depth is far more.
const WARP: f64 = 0.01;

/// The flat quadrilateral that best fits four corners, each a longitude, a latitude and a depth in km, in order round it.
///
/// On a sphere, a fault's corners are seldom in one plane: they miss it by metres. So each is moved straight onto the
/// plane that fits best. Distance is the straight line to a point spread uniformly over the result.
///
/// ```
/// use distdist::{Distribution, earth};
///
/// let corners = [[13.2, 42.5, 1.0], [13.5, 42.3, 1.0], [13.41, 42.23, 14.0], [13.11, 42.43, 14.0]];
/// let distance = earth::fault_plane(corners)?.distance_from([13.2, 42.5])?;
/// assert!((distance.min() - 1.0).abs() < 0.02);
/// # Ok::<(), distdist::Error>(())
/// ```
///
/// # Errors
/// If a corner is not a valid place, the edges cross or enclose no area, or a corner would move by over 1% of the
/// fault's breadth, which is its area over its greatest extent.
pub fn fault_plane(corners: [impl Position; 4]) -> Result<Embedded, Error> {
    let mut ring = Vec::new();
    for (i, corner) in corners.iter().enumerate() {
        let [lon, lat, depth_km] = checked(corner, format_args!("corner {i}"))?;
        ring.push(DVec3::from(to_cartesian(lon, lat, depth_km)));
    }
    let allowed_km = WARP * breadth(&ring);
    let Flat { plane, polygon, .. } = Flat::within(&[ring], allowed_km)?;
    Embedded::new(Arc::new(Polygon::new(polygon.rings()[0].iter().map(|&corner| plane.place(corner)))?))
}

/// Area over greatest extent. Any two corners may be a diagonal, so that corners out of order are reported as crossing.
fn breadth(corners: &[DVec3]) -> f64 {
    let pairings = [[0, 2, 1, 3], [0, 1, 2, 3], [0, 3, 1, 2]];
    let diagonals = pairings.map(|[a, b, c, d]| [corners[b] - corners[a], corners[d] - corners[c]]);
    let area = diagonals.iter().map(|[first, second]| 0.5 * first.cross(*second).length()).fold(0.0, f64::max);
    area / diagonals.as_flattened().iter().map(|line| line.length()).fold(f64::MIN_POSITIVE, f64::max)
}
