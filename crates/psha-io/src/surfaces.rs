//! A bound on the memory of a job's fault surfaces, since a few bytes of a file can stand for a large one.

use psha::fault::FaultSurface;

use crate::{Problem, limits};

/// What the surfaces have taken so far, in words of 8 bytes.
#[derive(Default)]
pub(crate) struct Budget(usize);

impl Budget {
    pub(crate) fn take(&mut self, surface: &FaultSurface) -> Result<(), Problem> {
        self.take_words(16 * surface.outline().iter().map(Vec::len).sum::<usize>())
    }

    pub(crate) fn take_words(&mut self, words: usize) -> Result<(), Problem> {
        self.0 = self.0.saturating_add(words);
        if self.0 > limits::MAX_FAULT_BYTES / 8 {
            return Err(limits::exceeded("bytes in the surfaces of faults", limits::MAX_FAULT_BYTES));
        }
        Ok(())
    }
}
