//! Which library this is.

use libc::{c_char, c_int};

/// The version of this header: major, minor and patch.
pub const DISTDIST_VERSION_MAJOR: c_int = 0;
/// See `DISTDIST_VERSION_MAJOR`.
pub const DISTDIST_VERSION_MINOR: c_int = 1;
/// See `DISTDIST_VERSION_MAJOR`.
pub const DISTDIST_VERSION_PATCH: c_int = 0;
/// The version of this header as one number that grows with each release.
pub const DISTDIST_VERSION_NUMBER: c_int =
    DISTDIST_VERSION_MAJOR * 1_000_000 + DISTDIST_VERSION_MINOR * 1_000 + DISTDIST_VERSION_PATCH;
/// The number in the shared library's name. Functions and constants are added but never changed, so it stays 0.
pub const DISTDIST_ABI_VERSION: c_int = 0;

/// The version of the library in use, such as "0.1.0". The string is static: do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn distdist_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The `DISTDIST_VERSION_NUMBER` of the library in use. It has all of a header whose number is no greater.
#[unsafe(no_mangle)]
pub extern "C" fn distdist_version_number() -> c_int {
    DISTDIST_VERSION_NUMBER
}
