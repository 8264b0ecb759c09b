//! Sums over a boundary as seen from a centre, for one radius or many. The plane and the sphere share them.
//!
//! The boundary is cut into pieces along which distance from the centre only grows. A piece spans a signed triangle with
//! the centre where it is inside a circle, and a signed sector where it is outside. These add up to the overlap.

mod batch;
mod form;
mod surface;

use std::marker::PhantomData;

use form::{Form, specialised};
pub use surface::{Circle, Cut, Piece, Surface, within};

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
        Fan { blocks: self.blocks, rim: 0.0, clearance: 0.0, surface: PhantomData }
    }
}

/// A boundary prepared for circles about one centre.
#[derive(Debug, Clone)]
pub struct Fan<S> {
    blocks: Vec<Pieces>,
    rim: f64,
    clearance: f64,
    surface: PhantomData<S>,
}

impl<S: Surface> Fan<S> {
    /// Adds boundary that spans `angle` and lies beyond every circle. Its triangle is left out of all areas.
    pub fn set_rim(&mut self, angle: f64) {
        self.rim = angle;
    }

    /// Tells the fan that the centre is outside the shape, by this much.
    pub fn set_clearance(&mut self, radius: f64) {
        self.clearance = radius;
    }

    /// Whether a circle is small enough for [`Form::near`]. Beyond, its sectors could dwarf the pieces' triangles.
    fn is_near(&self, query: Query, radius: f64) -> bool {
        query != Query::Outside && radius < 2.0 * self.clearance
    }

    /// The answer at one finite radius.
    pub fn at(&self, query: Query, radius: f64) -> f64 {
        let circle = Circle::new::<S>(radius.abs());
        specialised!(if self.is_near(query, radius) { Form::near(query) } else { Form::far(query) }, |form| {
            let mut sums = [0.0; LANES];
            for block in &self.blocks {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum += form.term(S::cut(block.get(lane), circle), circle.sector);
                }
            }
            sums.iter().sum::<f64>() + form.term(Cut { outer_angle: self.rim, ..Cut::default() }, circle.sector)
        })
    }

    /// Calls `answer` with the tag, the radius and the answer for each of `radii`, which may come in any order.
    pub fn at_each(&self, query: Query, mut radii: Vec<(usize, f64)>, mut answer: impl FnMut(usize, f64, f64)) {
        radii.sort_unstable_by_key(|(_, radius)| radius.abs().to_bits());
        let (near, far) = radii.split_at(radii.partition_point(|&(_, radius)| self.is_near(query, radius)));
        for (form, radii) in [(Form::near(query), near), (Form::far(query), far)] {
            if radii.len() < MIN_BATCH {
                radii.iter().for_each(|&(tag, radius)| answer(tag, radius, self.at(query, radius)));
            } else {
                radii.iter().zip(self.batch(form, radii)).for_each(|(&(tag, radius), sum)| answer(tag, radius, sum));
            }
        }
    }
}
