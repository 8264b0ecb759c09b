//! The caller's output arguments, checked first and written last.
//!
//! Results are computed in memory of our own and then copied. A failure therefore leaves the output as it was, the
//! output may be uninitialised, and it may be the same array as an input.

use super::input::{count, usable};
use crate::status::{DISTDIST_ERROR_MEMORY, DISTDIST_MAX_LENGTH, Failure, Result};

/// A place for a known number of results.
pub(crate) struct Out<T> {
    pointer: *mut T,
    length: usize,
}

impl<T: Copy> Out<T> {
    /// `pointer`, if it passes the checks, must have room for `length` values.
    #[inline]
    pub(crate) unsafe fn array(pointer: *mut T, length: usize, name: &str) -> Result<Self> {
        if count(length, DISTDIST_MAX_LENGTH, name)? > 0 {
            usable(pointer, name)?;
        }
        Ok(Self { pointer, length })
    }

    pub(crate) unsafe fn new(pointer: *mut T, name: &str) -> Result<Self> {
        unsafe { Self::array(pointer, 1, name) }
    }

    /// The last step of a call: no input may be read after it.
    #[inline]
    pub(crate) fn copy(self, values: &[T]) -> Result<()> {
        assert_eq!(values.len(), self.length, "a result of the wrong length");
        if self.length > 0 {
            // SAFETY: the constructor's promise.
            unsafe { self.pointer.copy_from(values.as_ptr(), self.length) };
        }
        Ok(())
    }

    pub(crate) fn set(self, value: T) -> Result<()> {
        self.copy(&[value])
    }
}

impl<T> Out<*mut T> {
    /// Hands the caller a new handle, which [`free`] takes back.
    pub(crate) fn give(self, value: T) -> Result<()> {
        self.set(Box::into_raw(Box::new(value)))
    }
}

/// `handle` must be null, or come from [`Out::give`] and be used no more.
pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // A destructor that panics has nobody to report to, and leaks at worst.
        let _ = super::contain(|| {
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}

/// Room for results. The caller chooses how many, so running out of memory is an error and not an abort.
pub(crate) fn zeros<T: Clone + Default>(length: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values
        .try_reserve_exact(length)
        .map_err(|_| Failure::new(DISTDIST_ERROR_MEMORY, format!("no memory for {length} results")))?;
    values.resize(length, T::default());
    Ok(values)
}
