//! Panics become failures, in silence.
//!
//! Rust reports a panic through one hook for the whole program, before anything can catch it, so keeping quiet takes
//! a hook. Ours steps in only for this library's work and hands every other panic to the hook that it found, which
//! matters when a Rust program links this crate.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Once, OnceLock};
use std::thread;

use crate::status::{DISTDIST_ERROR_INTERNAL, Failure, Result};

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

/// Kept here rather than in a closure so that installing our hook allocates nothing for leak checkers to report.
static HOST_HOOK: OnceLock<Hook> = OnceLock::new();

thread_local! {
    static CONTAINED: Cell<bool> = const { Cell::new(false) };
}

fn hook(info: &PanicHookInfo<'_>) {
    if !CONTAINED.get()
        && let Some(host) = HOST_HOOK.get()
    {
        host(info);
    }
}

pub(crate) fn contain(body: impl FnOnce() -> Result<()>) -> Result<()> {
    let mut body = Some(body);
    catch(&mut || body.take().map_or(Ok(()), |body| body()))
}

/// Never inlined, so that no arithmetic of `body` moves across the caller's change of floating-point mode. Not generic,
/// so that it is compiled once for all the exported functions.
#[inline(never)]
fn catch(body: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    static INSTALL: Once = Once::new();
    // Replacing the hook from a destructor that runs during a host's panic would abort the program.
    if !INSTALL.is_completed() && !thread::panicking() {
        INSTALL.call_once(|| {
            HOST_HOOK.get_or_init(panic::take_hook);
            panic::set_hook(Box::new(hook));
        });
    }
    let outer = CONTAINED.replace(true);
    // Unwind safety: results are copied out last, and a handle changes only by storing a value that is already built.
    let result = panic::catch_unwind(AssertUnwindSafe(body));
    CONTAINED.set(outer);
    result.unwrap_or_else(|payload| Err(describe(payload.as_ref())))
}

#[cold]
fn describe(payload: &(dyn Any + Send)) -> Failure {
    let cause =
        payload.downcast_ref::<&str>().copied().or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    Failure::new(
        DISTDIST_ERROR_INTERNAL,
        format!("a bug in distdist, please report it: {}", cause.unwrap_or("no details")),
    )
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::process::Command;

    use super::*;
    use crate::boundary::call;

    /// The hook belongs to the whole process, so the test runs itself in another.
    #[test]
    fn a_panic_is_a_silent_status_and_the_host_keeps_its_hook() {
        const CHILD: &str = "DISTDIST_PANIC_TEST_CHILD";
        if std::env::var_os(CHILD).is_some() {
            panic::set_hook(Box::new(|info| eprintln!("host saw {:?}", info.payload().downcast_ref::<&str>())));
            assert_eq!(call(|| panic!("ours, {}", 1 + 1)), DISTDIST_ERROR_INTERNAL);
            // SAFETY: the message is a C string that lasts until this thread's next failure.
            let message = unsafe { CStr::from_ptr(crate::distdist_last_error()) };
            assert!(message.to_string_lossy().ends_with("ours, 2"));
            assert!(panic::catch_unwind(|| panic!("theirs")).is_err());
            return;
        }
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["a_panic_is_a_silent_status", "--nocapture"])
            .env(CHILD, "1")
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "host saw Some(\"theirs\")\n");
        assert!(output.status.success());
    }
}
