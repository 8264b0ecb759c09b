//! Strings that are lent to the caller.

use std::ffi::CString;

use libc::c_char;

use crate::status::c_string;

/// A list of C strings, with the array of pointers to them.
#[derive(Debug)]
pub(crate) struct Texts {
    _owned: Vec<CString>,
    pointers: Vec<*const c_char>,
}

// SAFETY: the pointers lead into `_owned` or to a literal, and neither changes.
unsafe impl Send for Texts {}
unsafe impl Sync for Texts {}

impl Texts {
    pub(crate) fn pointers(&self) -> &[*const c_char] {
        &self.pointers
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(texts: I) -> Self {
        let mut owned = Vec::new();
        // A million sites without names then need no million allocations.
        let keep = |text: S| match text.as_ref() {
            "" => c"".as_ptr(),
            text => {
                owned.push(c_string(text));
                owned[owned.len() - 1].as_ptr()
            }
        };
        let pointers = texts.into_iter().map(keep).collect();
        Self { _owned: owned, pointers }
    }
}
