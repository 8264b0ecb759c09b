//! What stands between a foreign caller and Rust: checked arguments, contained panics, a known floating-point mode.

mod float_mode;
mod input;
mod output;
mod panics;
mod texts;

pub(crate) use input::{
    User, callback, count, finite, finites, handle, handles, number, numbers, optional, path, point, points, product,
    slice, text,
};
pub(crate) use output::{Out, free, zeros};
pub(crate) use panics::contain;
pub(crate) use texts::Texts;

use crate::status::{DISTDIST_OK, Result, distdist_status};

/// Runs the body of an exported function, turning its failure or panic into a status and this thread's message.
pub(crate) fn call(body: impl FnOnce() -> Result<()>) -> distdist_status {
    let _mode = float_mode::Standard::enter();
    match panics::contain(body) {
        Ok(()) => DISTDIST_OK,
        Err(failure) => failure.record(),
    }
}
