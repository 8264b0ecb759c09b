//! Many radii at once.
//!
//! A piece is all sector for the circles below it and all triangle for those above, and both are running sums. Only
//! the circles between need a square root and an angle. Circles go in whole vectors, since a cut holds for any circle.
//!
//! Even those need none for the area, once a circle is twice as wide as the distance to the piece's line. The piece's
//! term is then a short series in the ratio of the two, so pieces add up their coefficients and each circle sums once.

use std::ops::Range;

use super::form::{Form, specialised};
use super::{Circle, Cut, Fan, LANES, Lanes, Piece, Surface};

/// Series are kept to circles above this share of the largest, so that their 25th powers stay within range.
const SERIES_RANGE: f64 = 1e-10;

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Circles {
    radius: Lanes,
    inverse: Lanes,
    sector: Lanes,
    sum: Lanes,
}

impl Circles {
    #[inline(always)]
    fn add(&mut self, term: impl Fn(Circle) -> f64) {
        for i in 0..LANES {
            self.sum[i] += term(Circle { radius: self.radius[i], inverse: self.inverse[i], sector: self.sector[i] });
        }
        keep_vectors_whole();
    }
}

/// Stops the compiler from vectorising the enclosing loop, with gathers, in place of the lanes within it.
#[inline(always)]
fn keep_vectors_whole() {
    std::hint::black_box(());
}

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Aligned<T>(T);

/// The triangles and angles of whole pieces, by the number of vectors of circles that come before them.
struct Uncut {
    /// Beyond that many vectors.
    beyond: Vec<[f64; 2]>,
    /// Within all but that many.
    within: Vec<[f64; 2]>,
}

impl<S: Surface> Fan<S> {
    /// The sums for tagged radii in ascending order, and then some padding.
    pub(super) fn batch(&self, form: Form, radii: &[(usize, f64)]) -> impl Iterator<Item = f64> + use<S> {
        let vector = |radii: &[(usize, f64)]| {
            let circles: [_; LANES] = std::array::from_fn(|i| Circle::new::<S>(radii[i.min(radii.len() - 1)].1.abs()));
            let (radius, inverse) = (circles.map(|circle| circle.radius), circles.map(|circle| circle.inverse));
            Circles { radius, inverse, sector: circles.map(|circle| circle.sector), sum: [0.0; LANES] }
        };
        let mut circles: Vec<_> = radii.chunks(LANES).map(vector).collect();
        specialised!(form, |form| {
            let uncut = self.add_cut(form, &mut circles);
            self.add_uncut(form, &mut circles, uncut);
        });
        circles.into_iter().flat_map(|circles| circles.sum)
    }

    #[inline(always)]
    fn add_cut(&self, form: Form, circles: &mut [Circles]) -> Uncut {
        let (least, most): (Vec<_>, Vec<_>) = circles.iter().map(|c| (c.radius[0], c.radius[LANES - 1])).unzip();
        let mut uncut = Uncut { beyond: vec![[0.0; 2]; circles.len() + 1], within: vec![[0.0; 2]; circles.len() + 1] };
        // The other forms serve the tails, where a series' terms would cancel.
        let mut series = vec![Aligned(S::ZERO); if matches!(form, Form::Inside) { circles.len() } else { 0 }];
        let scale = most[most.len() - 1].recip();
        for block in &self.blocks {
            let [mut near, mut far, mut triangle, mut angle] = [[0.0; LANES]; 4];
            for lane in 0..LANES {
                let piece = block.get(lane);
                let whole = S::cut(piece, Circle::new::<S>(0.0));
                (triangle[lane], angle[lane]) = (whole.outer, whole.outer_angle);
                near[lane] = S::distance(piece.across, piece.start);
                far[lane] = S::distance(piece.across, piece.start + piece.length);
            }
            for lane in (0..LANES).filter(|&lane| block.length[lane] > 0.0) {
                let piece = block.get(lane);
                let first = most.partition_point(|&radius| radius <= near[lane]);
                let end = least.partition_point(|&radius| radius < far[lane]).max(first);
                for sums in [&mut uncut.beyond[first], &mut uncut.within[end]] {
                    *sums = [sums[0] + triangle[lane], sums[1] + angle[lane]];
                }
                let steep = if series.is_empty() {
                    end..end
                } else {
                    steep::<S>(piece, [near[lane], far[lane]], [&least, &most], first..end)
                };
                if !steep.is_empty() {
                    let terms = S::series(piece, scale);
                    for Aligned(sums) in &mut series[steep.clone()] {
                        sums.as_mut().iter_mut().zip(terms.as_ref()).for_each(|(sum, term)| *sum += term);
                        keep_vectors_whole();
                    }
                }
                for range in [first..steep.start, steep.end..end] {
                    for circles in &mut circles[range] {
                        circles.add(
                            #[inline(always)]
                            |circle| form.term(S::cut(piece, circle), circle.sector),
                        );
                    }
                }
            }
        }
        for (circles, Aligned(sums)) in circles.iter_mut().zip(&series) {
            if circles.radius[0] * scale >= SERIES_RANGE {
                circles.add(
                    #[inline(always)]
                    |circle| S::series_area(sums, circle, scale),
                );
            }
        }
        uncut
    }

    #[inline(always)]
    fn add_uncut(&self, form: Form, circles: &mut [Circles], Uncut { mut beyond, within }: Uncut) {
        let mut total = [0.0, self.rim];
        for sums in beyond.iter_mut().rev() {
            total = [total[0] + sums[0], total[1] + sums[1]];
            *sums = total;
        }
        let (mut inner, mut inner_angle) = (0.0, 0.0);
        for ((circles, within), &[outer, outer_angle]) in circles.iter_mut().zip(within).zip(&beyond[1..]) {
            (inner, inner_angle) = (inner + within[0], inner_angle + within[1]);
            for (sum, sector) in circles.sum.iter_mut().zip(circles.sector) {
                *sum += form.term(Cut { inner, outer, inner_angle, outer_angle }, sector);
            }
        }
    }
}

/// Those of the vectors `cut` whose circles all cut the piece and are within its series' reach.
///
/// A series is measured from the foot, so it would cost digits on a piece that is short for its distance from there.
#[inline(always)]
fn steep<S: Surface>(
    piece: Piece,
    [near, far]: [f64; 2],
    [least, most]: [&[f64]; 2],
    cut: Range<usize>,
) -> Range<usize> {
    if cut.len() < 3 || piece.start > 4.0 * piece.length {
        return cut.end..cut.end;
    }
    let reach = S::series_reach(piece.across).max(near).max(2.0 * SERIES_RANGE * most[most.len() - 1]);
    let end = cut.end - usize::from(most[cut.end - 1] > far);
    let skipped =
        if least[cut.start + 1] >= reach { 1 } else { least[cut.start..end].partition_point(|&radius| radius < reach) };
    cut.start + skipped..end
}
