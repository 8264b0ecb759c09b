//! Statuses, and the message that goes with a failure.

use std::cell::RefCell;
use std::ffi::CString;
use std::fmt::Display;

use libc::{c_char, c_int};

use crate::boundary::{call, text};

/// `DISTDIST_OK` or one of the `DISTDIST_ERROR_` numbers. Later versions may add errors.
pub type distdist_status = c_int;

/// Success.
pub const DISTDIST_OK: distdist_status = 0;
/// A pointer that is needed is null or misaligned.
pub const DISTDIST_ERROR_POINTER: distdist_status = 1;
/// A length or an index is above its limit, or an output is not as long as the result.
pub const DISTDIST_ERROR_LENGTH: distdist_status = 2;
/// A number is NaN or out of range, or a constant or a name is unknown.
pub const DISTDIST_ERROR_ARGUMENT: distdist_status = 3;
/// A shape or a site is not valid: a ring that crosses itself, an open mesh, a latitude of 100 degrees.
pub const DISTDIST_ERROR_GEOMETRY: distdist_status = 4;
/// The shape does not offer this norm, or the ground-motion model this measure.
pub const DISTDIST_ERROR_UNSUPPORTED: distdist_status = 5;
/// A part of a hazard model is not valid, is missing, or does not fit the others.
pub const DISTDIST_ERROR_MODEL: distdist_status = 6;
/// No level of ground motion has the probability asked for.
pub const DISTDIST_ERROR_NO_SOLUTION: distdist_status = 7;
/// One of your callbacks reported failure, or gave a value that is not finite.
pub const DISTDIST_ERROR_CALLBACK: distdist_status = 8;
/// A file cannot be read, or something in it is wrong.
pub const DISTDIST_ERROR_FILE: distdist_status = 9;
/// There is not enough memory for the results.
pub const DISTDIST_ERROR_MEMORY: distdist_status = 10;
/// A bug in the library. Please report it with the message.
pub const DISTDIST_ERROR_INTERNAL: distdist_status = 11;

/// The most values in any array, given or returned. More are refused before anything is read or allocated.
pub const DISTDIST_MAX_LENGTH: usize = 250_000_000;

/// A status other than success, with its message.
#[derive(Debug)]
pub(crate) struct Failure {
    status: distdist_status,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

thread_local! {
    static MESSAGE: RefCell<Option<CString>> = const { RefCell::new(None) };
}

impl Failure {
    pub(crate) fn new(status: distdist_status, message: impl Display) -> Self {
        Self::with_message(status, &message)
    }

    #[cold]
    #[inline(never)]
    fn with_message(status: distdist_status, message: &dyn Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub(crate) fn argument(message: impl Display) -> Self {
        Self::new(DISTDIST_ERROR_ARGUMENT, message)
    }

    pub(crate) fn length(message: impl Display) -> Self {
        Self::new(DISTDIST_ERROR_LENGTH, message)
    }

    pub(crate) fn model(message: impl Display) -> Self {
        Self::new(DISTDIST_ERROR_MODEL, message)
    }

    pub(crate) fn unsupported(message: impl Display) -> Self {
        Self::new(DISTDIST_ERROR_UNSUPPORTED, message)
    }

    /// `value`, given as `name`, is none of the constants that start with `family`.
    pub(crate) fn unknown(name: &str, value: c_int, family: &str) -> Self {
        Self::argument(format!("`{name}` is {value}, which is not one of the {family} constants allowed here"))
    }

    /// Says where the failure arose, such as at which site.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(self.status, format!("{place}: {}", self.message))
    }

    /// Makes this the calling thread's last error.
    #[cold]
    #[inline(never)]
    pub(crate) fn record(self) -> distdist_status {
        // A thread that is exiting may have lost its storage, and then gets the status alone.
        let _ = MESSAGE.try_with(|message| message.replace(Some(c_string(&self.message))));
        self.status
    }
}

/// Text from a file may hold a NUL, which would cut a C string short.
pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

impl From<distdist::Error> for Failure {
    fn from(error: distdist::Error) -> Self {
        let unsupported = matches!(error, distdist::Error::UnsupportedNorm { .. });
        Self::new(if unsupported { DISTDIST_ERROR_UNSUPPORTED } else { DISTDIST_ERROR_GEOMETRY }, error)
    }
}

/// The message of this thread's latest failure, in UTF-8, or "" if there has been none. Never null.
///
/// The library owns the string, which lasts until this thread's next failure or its end.
#[unsafe(no_mangle)]
pub extern "C" fn distdist_last_error() -> *const c_char {
    let message = MESSAGE.try_with(|message| message.borrow().as_ref().map(|text| text.as_ptr()));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}

/// Makes `message` this thread's last error and returns `status`, so that a binding to another language can report
/// its own checks as ours are. The message is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fail(status: distdist_status, message: *const c_char) -> distdist_status {
    call(|| match status {
        DISTDIST_ERROR_POINTER..=DISTDIST_ERROR_INTERNAL => {
            Err(Failure::new(status, unsafe { text(message, "message") }?))
        }
        _ => Err(Failure::unknown("status", status, "DISTDIST_ERROR_")),
    })
}
