//! Sums over a boundary as seen from a centre, for one radius or many. The plane and the sphere share them.
//!
//! The boundary is cut into pieces along which distance from the centre only grows. A piece spans a signed triangle with
//! the centre where it is inside a circle, and a signed sector where it is outside. These add up to the overlap.

use std::marker::PhantomData;

const LANES: usize = 8;
type Lanes = [f64; LANES];

/// Fewer radii than this are quicker one at a time.
const MIN_BATCH: usize = 24;

/// What to measure at a radius.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Query {
    /// The area within the circle.
    Inside,
    /// The area beyond it.
    Outside,
    /// The angle of the circle that is covered.
    Angle,
}

/// A straight piece of boundary that leads away from the foot of the perpendicular from the centre to its line.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    /// From the centre to the foot: positive if the centre is on the interior's side.
    pub across: f64,
    /// From the foot to the near end.
    pub start: f64,
    /// From the near end to the far one. A difference of the two would lose a small, far shape's digits.
    pub length: f64,
    /// What [`Surface::factors`] gave.
    pub factors: [f64; 2],
}

/// A circle about the centre.
#[derive(Debug, Clone, Copy)]
pub struct Circle {
    /// Its radius.
    pub radius: f64,
    /// The reciprocal of the radius.
    pub inverse: f64,
    /// The area of a sector of one radian.
    pub sector: f64,
}

/// What a circle makes of a piece. All three are signed.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    /// The triangle on the part within the circle.
    pub inner: f64,
    /// The triangle on the part beyond it.
    pub outer: f64,
    /// The angle of the part beyond it.
    pub angle: f64,
}

/// A geometry. Its functions must be free of branches and calls, and marked `#[inline(always)]`.
pub trait Surface {
    /// The area of a sector of one radian.
    fn sector(radius: f64) -> f64;

    /// The distance from the centre to the point at `along` from the foot.
    fn distance(across: f64, along: f64) -> f64;

    /// Whatever [`cut`](Self::cut) would otherwise work out for every radius.
    fn factors(piece: Piece) -> [f64; 2];

    /// Must hold for every circle, whether or not it meets the piece.
    fn cut(piece: Piece, circle: Circle) -> Cut;
}

/// `value` within [0, `most`], and 0 for NaN. Unlike `f64::clamp`, it is two instructions.
#[inline(always)]
pub fn within(value: f64, most: f64) -> f64 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Pieces {
    across: Lanes,
    start: Lanes,
    length: Lanes,
    factors: [Lanes; 2],
}

impl Pieces {
    /// Pieces without length, which add nothing.
    const EMPTY: Self =
        Self { across: [0.5; LANES], start: [0.0; LANES], length: [0.0; LANES], factors: [[0.0; LANES]; 2] };

    #[inline(always)]
    fn get(&self, lane: usize) -> Piece {
        let factors = [self.factors[0][lane], self.factors[1][lane]];
        Piece { across: self.across[lane], start: self.start[lane], length: self.length[lane], factors }
    }
}

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Circles {
    radius: Lanes,
    inverse: Lanes,
    sector: Lanes,
    sum: Lanes,
}

/// Collects the pieces of a [`Fan`].
#[derive(Debug)]
pub struct FanBuilder {
    blocks: Vec<Pieces>,
    count: usize,
}

impl FanBuilder {
    /// Makes room for about this many pieces.
    pub fn with_capacity(pieces: usize) -> Self {
        Self { blocks: Vec::with_capacity(pieces.div_ceil(LANES)), count: 0 }
    }

    /// Adds a [`Piece`].
    #[inline]
    pub fn push(&mut self, across: f64, start: f64, length: f64) {
        let (block, lane) = (self.count / LANES, self.count % LANES);
        if lane == 0 {
            self.blocks.push(Pieces::EMPTY);
        }
        let block = &mut self.blocks[block];
        (block.across[lane], block.start[lane], block.length[lane]) = (across, start, length);
        self.count += 1;
    }

    /// Prepares the pieces for queries.
    pub fn finish<S: Surface>(mut self) -> Fan<S> {
        vmath::dispatch(
            #[inline(always)]
            || {
                for block in &mut self.blocks {
                    for lane in 0..LANES {
                        [block.factors[0][lane], block.factors[1][lane]] = S::factors(block.get(lane));
                    }
                }
            },
        );
        Fan { blocks: self.blocks, surface: PhantomData }
    }
}

/// A boundary prepared for circles about one centre.
#[derive(Debug, Clone)]
pub struct Fan<S> {
    blocks: Vec<Pieces>,
    surface: PhantomData<S>,
}

/// Compiles `$body` for each query and instruction set, with `$term` as what a piece adds for a circle.
macro_rules! specialised {
    ($query:expr, |$term:ident| $body:expr) => {
        match $query {
            Query::Inside => specialised!($term = inside::<S>, $body),
            Query::Outside => specialised!($term = outside::<S>, $body),
            Query::Angle => specialised!($term = angle::<S>, $body),
        }
    };
    ($term:ident = $function:expr, $body:expr) => {{
        let $term = $function;
        vmath::dispatch(
            #[inline(always)]
            || $body,
        )
    }};
}

#[inline(always)]
fn inside<S: Surface>(piece: Piece, circle: Circle) -> f64 {
    let cut = S::cut(piece, circle);
    circle.sector.mul_add(cut.angle, cut.inner)
}

#[inline(always)]
fn outside<S: Surface>(piece: Piece, circle: Circle) -> f64 {
    let cut = S::cut(piece, circle);
    (-circle.sector).mul_add(cut.angle, cut.outer)
}

#[inline(always)]
fn angle<S: Surface>(piece: Piece, circle: Circle) -> f64 {
    S::cut(piece, circle).angle
}

impl<S: Surface> Fan<S> {
    #[inline(always)]
    fn circle(radius: f64) -> Circle {
        Circle { radius, inverse: 1.0 / radius, sector: S::sector(radius) }
    }

    /// The answer at one finite radius.
    pub fn at(&self, query: Query, radius: f64) -> f64 {
        let circle = Self::circle(radius.abs());
        specialised!(query, |term| {
            let mut sums = [0.0; LANES];
            for block in &self.blocks {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum += term(block.get(lane), circle);
                }
            }
            sums.iter().sum()
        })
    }

    /// Calls `answer` with the tag, the radius and the answer for each of `radii`, which may come in any order.
    pub fn at_each(&self, query: Query, mut radii: Vec<(usize, f64)>, mut answer: impl FnMut(usize, f64, f64)) {
        if radii.len() < MIN_BATCH {
            return radii.into_iter().for_each(|(tag, radius)| answer(tag, radius, self.at(query, radius)));
        }
        radii.sort_unstable_by_key(|(_, radius)| radius.abs().to_bits());
        let circles = |radii: &[(usize, f64)]| {
            let circles: [Circle; LANES] = std::array::from_fn(|i| Self::circle(radii[i.min(radii.len() - 1)].1.abs()));
            let (radius, inverse) = (circles.map(|circle| circle.radius), circles.map(|circle| circle.inverse));
            Circles { radius, inverse, sector: circles.map(|circle| circle.sector), sum: [0.0; LANES] }
        };
        let mut circles: Vec<_> = radii.chunks(LANES).map(circles).collect();
        self.sum_into(query, &mut circles);
        for ((tag, radius), sum) in radii.into_iter().zip(circles.iter().flat_map(|circles| circles.sum)) {
            answer(tag, radius, sum);
        }
    }

    /// A piece is all sector for the circles below it and all triangle for those above, which are running sums.
    /// Only the circles between need a square root and an angle.
    fn sum_into(&self, query: Query, circles: &mut [Circles]) {
        let (least, most): (Vec<_>, Vec<_>) = circles.iter().map(|c| (c.radius[0], c.radius[LANES - 1])).unzip();
        // Entry i holds the pieces that lie beyond the first i blocks of circles only, or within all but those.
        let mut beyond = vec![[0.0; 2]; circles.len() + 1];
        let mut within = vec![0.0; circles.len() + 1];
        specialised!(query, |term| {
            for block in &self.blocks {
                let [mut near, mut far, mut triangle, mut angle] = [[0.0; LANES]; 4];
                for lane in 0..LANES {
                    let piece = block.get(lane);
                    let whole = S::cut(piece, Self::circle(0.0));
                    (triangle[lane], angle[lane]) = (whole.outer, whole.angle);
                    near[lane] = S::distance(piece.across, piece.start);
                    far[lane] = S::distance(piece.across, piece.start + piece.length);
                }
                for lane in 0..LANES {
                    let piece = block.get(lane);
                    let first = most.partition_point(|&radius| radius <= near[lane]);
                    let end = least.partition_point(|&radius| radius < far[lane]).max(first);
                    beyond[first] = [beyond[first][0] + triangle[lane], beyond[first][1] + angle[lane]];
                    within[end] += triangle[lane];
                    for Circles { radius, inverse, sector, sum } in &mut circles[first..end] {
                        for i in 0..LANES {
                            sum[i] += term(piece, Circle { radius: radius[i], inverse: inverse[i], sector: sector[i] });
                        }
                    }
                }
            }
        });
        add_uncut(query, circles, &beyond[1..], &within);
    }
}

fn add_uncut(query: Query, circles: &mut [Circles], beyond: &[[f64; 2]], within: &[f64]) {
    let (mut triangles, mut angles) = (0.0, 0.0);
    for (circles, [triangle, angle]) in circles.iter_mut().zip(beyond).rev() {
        (triangles, angles) = (triangles + triangle, angles + angle);
        for (sum, sector) in circles.sum.iter_mut().zip(circles.sector) {
            *sum += match query {
                Query::Inside => sector * angles,
                Query::Outside => triangles - sector * angles,
                Query::Angle => angles,
            };
        }
    }
    if query == Query::Inside {
        let mut triangles = 0.0;
        for (circles, triangle) in circles.iter_mut().zip(within) {
            triangles += triangle;
            circles.sum.iter_mut().for_each(|sum| *sum += triangles);
        }
    }
}
