//! The caller's pointers and lengths as checked references. `name` is the argument's name in the header.
//!
//! Each unsafe function here asks one thing: that a pointer which passes the checks points to as many live values as
//! its length says, which nothing changes until the exported function is done reading them.

use std::ffi::CStr;
use std::path::Path;

use libc::{c_char, c_void};

use crate::status::{DISTDIST_ERROR_POINTER, DISTDIST_MAX_LENGTH, Failure, Result};

/// Refuses a count above `limit`, which is what a negative or uninitialised integer looks like as a `size_t`.
#[inline]
pub(crate) fn count(n: usize, limit: usize, name: &str) -> Result<usize> {
    if n > limit {
        return Err(too_long(n, limit, name));
    }
    Ok(n)
}

#[cold]
fn too_long(n: usize, limit: usize, name: &str) -> Failure {
    Failure::length(format!("`{name}`: a length of {n} is above the limit of {limit}"))
}

/// The length of an array with these extents.
pub(crate) fn product(extents: &[usize], name: &str) -> Result<usize> {
    count(extents.iter().fold(1, |length, &extent| length.saturating_mul(extent)), DISTDIST_MAX_LENGTH, name)
}

#[inline]
pub(super) fn usable<T>(pointer: *const T, name: &str) -> Result<()> {
    if pointer.is_null() || !pointer.is_aligned() { Err(unusable(pointer.is_null(), name)) } else { Ok(()) }
}

#[cold]
fn unusable(null: bool, name: &str) -> Failure {
    Failure::new(DISTDIST_ERROR_POINTER, format!("`{name}` is {}", if null { "null" } else { "misaligned" }))
}

pub(crate) unsafe fn handle<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    usable(pointer, name)?;
    Ok(unsafe { &*pointer })
}

/// An empty array may be null, as an empty `std::vector` is.
#[inline]
pub(crate) unsafe fn slice<'a, T>(pointer: *const T, n: usize, name: &str) -> Result<&'a [T]> {
    if count(n, DISTDIST_MAX_LENGTH.min(isize::MAX as usize / size_of::<T>()), name)? == 0 {
        return Ok(&[]);
    }
    usable(pointer, name)?;
    Ok(unsafe { std::slice::from_raw_parts(pointer, n) })
}

/// `n` handles, none of them null.
pub(crate) unsafe fn handles<'a, T>(pointer: *const *mut T, n: usize, limit: usize, name: &str) -> Result<Vec<&'a T>> {
    let each = unsafe { slice(pointer, count(n, limit, name)?, name) }?.iter().enumerate();
    each.map(|(i, &pointer)| unsafe { handle(pointer, &format!("{name}[{i}]")) }).collect()
}

/// Reads an argument that may be left out by passing null.
pub(crate) fn optional<P, T>(pointer: *const P, read: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    (!pointer.is_null()).then(read).transpose()
}

#[inline]
fn require<'a>(values: &'a [f64], name: &str, good: impl Fn(f64) -> bool) -> Result<&'a [f64]> {
    // No early exit, so that the usual case is one vectorised pass.
    let all = values.iter().fold(true, |all, &value| all & good(value));
    if all { Ok(values) } else { Err(first_bad(values, name, good)) }
}

#[cold]
fn first_bad(values: &[f64], name: &str, good: impl Fn(f64) -> bool) -> Failure {
    let index = values.iter().position(|&value| !good(value)).unwrap_or_default();
    Failure::argument(format!("`{name}[{index}]` is {}", values[index]))
}

/// Numbers that may be infinite, but not NaN.
#[inline]
pub(crate) unsafe fn numbers<'a>(pointer: *const f64, n: usize, name: &str) -> Result<&'a [f64]> {
    require(unsafe { slice(pointer, n, name) }?, name, |value| !value.is_nan())
}

pub(crate) unsafe fn finites<'a>(pointer: *const f64, n: usize, name: &str) -> Result<&'a [f64]> {
    require(unsafe { slice(pointer, n, name) }?, name, f64::is_finite)
}

/// `n` points of `D` finite coordinates each.
pub(crate) unsafe fn points<'a, const D: usize>(pointer: *const f64, n: usize, name: &str) -> Result<&'a [[f64; D]]> {
    Ok(unsafe { finites(pointer, product(&[n, D], name)?, name) }?.as_chunks().0)
}

pub(crate) unsafe fn point<const D: usize>(pointer: *const f64, name: &str) -> Result<[f64; D]> {
    Ok(unsafe { points(pointer, 1, name) }?[0])
}

pub(crate) fn finite(value: f64, name: &str) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(Failure::argument(format!("`{name}` is {value}"))) }
}

/// A number that may be infinite, but not NaN.
pub(crate) fn number(value: f64, name: &str) -> Result<f64> {
    if value.is_nan() { finite(value, name) } else { Ok(value) }
}

/// On Unix a file's name need not be UTF-8.
pub(crate) unsafe fn path<'a>(pointer: *const c_char, name: &str) -> Result<&'a Path> {
    #[cfg(unix)]
    return usable(pointer, name).map(|()| {
        use std::os::unix::ffi::OsStrExt;
        Path::new(std::ffi::OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes()))
    });
    #[cfg(not(unix))]
    unsafe { text(pointer, name) }.map(Path::new)
}

pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    usable(pointer, name)?;
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Failure::argument(format!("`{name}` is not UTF-8")))
}

/// The pointer that a caller gives with a callback. It is only ever handed back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct User(pub(crate) *mut c_void);

// SAFETY: the pointer is never read here, and each function that takes one says on which threads it comes back.
unsafe impl Send for User {}
unsafe impl Sync for User {}

pub(crate) fn callback<F>(function: Option<F>, name: &str) -> Result<F> {
    function.ok_or_else(|| unusable(true, name))
}
