//! Draws a uniform point of a solid, one coordinate at a time.
//!
//! The volume below a height is the flux of (x, 0, 0) through the faces below it, and the area of a section before a
//! given y is the same over its edges. Inverting each in turn takes bounded time, where rejection would take for ever
//! on a thin shell.

use glam::DVec3;
use rand_core::Rng;

use super::triangles::Mesh;
use crate::arithmetic::Real;
use crate::shape::uniform;

/// Enough halvings to place a coordinate within 1e-12 of the solid's extent.
const HALVINGS: usize = 40;

/// A piece of the boundary, with its corners in ascending order of the coordinate being drawn.
#[derive(Clone, Copy)]
struct Piece<const N: usize> {
    corners: [DVec3; N],
    /// Its signed extent as seen along x.
    shadow: f64,
}

impl Piece<3> {
    fn flux_below(&self, z: f64) -> f64 {
        let [a, b, c] = self.corners;
        let tip = |apex: DVec3, p: DVec3, q: DVec3| {
            let (u, v) = ((z - apex.z) / (p.z - apex.z), (z - apex.z) / (q.z - apex.z));
            u * v * (apex.x + (u * (p.x - apex.x) + v * (q.x - apex.x)) / 3.0)
        };
        let whole = (a.x + b.x + c.x) / 3.0;
        self.shadow
            * match z {
                z if z >= c.z => whole,
                z if z <= a.z => 0.0,
                z if z <= b.z => tip(a, b, c),
                _ => whole - tip(c, a, b),
            }
    }

    fn section(&self, z: f64) -> Option<Piece<2>> {
        let [a, b, c] = self.corners;
        let at = |p: DVec3, q: DVec3| p + (q - p) * ((z - p.z) / (q.z - p.z));
        let (p, q) = (a.z <= z && z < c.z).then(|| (at(a, c), if z < b.z { at(a, b) } else { at(b, c) }))?;
        Some(Piece { corners: if p.y < q.y { [p, q] } else { [q, p] }, shadow: (p.y - q.y).copysign(self.shadow) })
    }
}

impl Piece<2> {
    fn flux_below(&self, y: f64) -> f64 {
        let [a, b] = self.corners;
        let share = if y >= b.y { 1.0 } else { ((y - a.y) / (b.y - a.y)).max(0.0) };
        self.shadow * share * (a.x + 0.5 * share * (b.x - a.x))
    }

    /// Where the line at `y` crosses, and +1 if it enters the solid there or −1 if it leaves.
    fn crossing(&self, y: f64) -> Option<(f64, f64)> {
        let [a, b] = self.corners;
        (a.y <= y && y < b.y).then(|| (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), -self.shadow.signum()))
    }
}

/// The coordinate `N` − 1 below which `fraction` of the flux passes. Only pieces that reach it are left in `pieces`.
fn bisect<const N: usize>(pieces: &mut Vec<Piece<N>>, flux_below: fn(&Piece<N>, f64) -> f64, fraction: f64) -> f64 {
    let span = |piece: &Piece<N>| (piece.corners[0][N - 1], piece.corners[N - 1][N - 1]);
    let extremes = (f64::INFINITY, f64::NEG_INFINITY);
    let (mut low, mut high) = pieces.iter().map(span).fold(extremes, |all, one| (all.0.min(one.0), all.1.max(one.1)));
    let total = |pieces: &[Piece<N>], level| pieces.iter().map(|piece| flux_below(piece, level)).sum::<f64>();
    let mut wanted = fraction * total(pieces, high);
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        *(if total(pieces, middle) < wanted { &mut low } else { &mut high }) = middle;
        pieces.retain(|piece| {
            let (bottom, top) = span(piece);
            if top <= low {
                wanted -= flux_below(piece, top);
            }
            top > low && bottom < high
        });
    }
    low.midpoint(high)
}

/// The x with `fraction` of the line's length within the solid before it.
fn along_line(mut crossings: Vec<(f64, f64)>, fraction: f64) -> Option<f64> {
    crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut wanted = fraction * crossings.iter().map(|(x, sign)| -sign * x).sum::<f64>();
    let mut winding = 0.0;
    crossings.windows(2).find_map(|pair| {
        winding += pair[0].1;
        wanted -= winding * (pair[1].0 - pair[0].0);
        (winding > 0.0 && wanted <= 0.0).then_some(pair[1].0 + wanted)
    })
}

pub(super) fn sample(mesh: &Mesh, rng: &mut dyn Rng) -> [f64; 3] {
    let center = mesh.bounds.center();
    let faces = mesh.triangles.iter().map(|triangle| {
        let mut corners = triangle.corners.map(|corner| corner - center);
        corners.sort_unstable_by(|a, b| a.z.total_cmp(&b.z));
        Piece { corners, shadow: triangle.area.round() * triangle.normal.0[0].round() }
    });
    let mut faces: Vec<_> = faces.filter(|face| face.shadow != 0.0).collect();
    let z = bisect(&mut faces, Piece::<3>::flux_below, uniform(rng));
    let mut edges: Vec<_> = faces.iter().filter_map(|face| face.section(z)).collect();
    let y = bisect(&mut edges, Piece::<2>::flux_below, uniform(rng));
    let x = along_line(edges.iter().filter_map(|edge| edge.crossing(y)).collect(), uniform(rng));
    // A line misses only where the section is thinner than rounding, which has no probability to speak of.
    x.map_or(mesh.triangles[0].corners[0], |x| center + DVec3::new(x, y, z)).into()
}
