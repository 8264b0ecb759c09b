//! The columns in which a built-in model's formula works on many places at once.

use std::cell::Cell;

use super::Rupture;

/// The widest vector, in single-precision numbers.
const LANES: usize = 16;

/// Places that go through each stage of a formula together.
pub(super) const BLOCK: usize = 8 * LANES;

/// The most numbers that a formula may keep for each place.
pub(super) const COLUMNS: usize = 32;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Column(pub(super) [f32; BLOCK]);

/// Columns that still hold the last call's numbers: clearing them would add about a tenth to a call of 64 places.
pub(super) struct Scratch(pub(super) Box<[Column; COLUMNS]>);

thread_local! {
    static SPARE: Cell<Option<Scratch>> = const { Cell::new(None) };
}

impl Scratch {
    /// The thread's spare one, or else a new one.
    pub(super) fn take() -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        spare.unwrap_or_else(|| Self(Box::new([Column([0.0; BLOCK]); COLUMNS])))
    }

    /// Keeps it for the next call, unless the thread is ending.
    pub(super) fn put_back(self) {
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }
}

/// `N` numbers for each of several places.
pub(super) struct Block<'a, const N: usize>(pub(super) &'a mut [Column; N]);

impl<'a, const N: usize> Block<'a, N> {
    /// A block of the first columns, and those that are left.
    #[inline(always)]
    pub(super) fn split(columns: &'a mut [Column]) -> (Self, &'a mut [Column]) {
        let (own, rest) = columns.split_first_chunk_mut().expect("a formula with too many columns does not compile");
        (Self(own), rest)
    }

    #[inline(always)]
    pub(super) fn at(&self, i: usize) -> [f32; N] {
        let mut place = [0.0; N];
        for (value, column) in place.iter_mut().zip(&*self.0) {
            *value = column.0[i];
        }
        place
    }

    /// Sets the first `count` places, and as many more as fill the last vector. Those may come out as anything.
    #[inline(always)]
    pub(super) fn set(&mut self, count: usize, stage: impl Fn(usize) -> [f32; N]) {
        for i in 0..LANES * count.div_ceil(LANES).min(BLOCK / LANES) {
            for (column, value) in self.0.iter_mut().zip(&stage(i)) {
                column.0[i] = *value;
            }
        }
    }

    /// Sets a place for each rupture.
    #[inline(always)]
    pub(super) fn set_terms(&mut self, ruptures: &[Rupture], terms: &impl Fn(&Rupture) -> [f64; N]) {
        for (i, rupture) in (0..BLOCK).zip(ruptures) {
            for (column, value) in self.0.iter_mut().zip(&terms(rupture)) {
                column.0[i] = *value as f32;
            }
        }
    }

    /// Gives the first `count` places the numbers of the first.
    #[inline(always)]
    pub(super) fn repeat_first(&mut self, count: usize) {
        let first = self.at(0);
        self.set(
            count,
            #[inline(always)]
            |_| first,
        );
    }
}
