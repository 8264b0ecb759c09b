//! The choice of instruction set.

use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
}

/// Runs `work` compiled for the best instruction set of this processor: AVX-512, AVX2, NEON or the target's baseline.
///
/// Only code that is inlined into the closure gains, so mark the closure, and what it calls, `#[inline(always)]`.
#[inline(always)]
pub fn dispatch<R>(work: impl FnOnce() -> R) -> R {
    fearless_simd::dispatch!(level(), _ => work())
}

/// The instruction set that [`dispatch`] uses, for code that names its vectors through `fearless_simd`.
#[inline(always)]
pub fn level() -> Level {
    FORCED.get().unwrap_or_else(Level::new)
}

/// Calls `test` once for each instruction set that this processor can run, best first, with the set's name.
///
/// During a call, [`dispatch`] uses that set on the calling thread. Other threads are not affected.
pub fn for_each_level(mut test: impl FnMut(&'static str)) {
    struct Restore(Option<Level>);
    impl Drop for Restore {
        fn drop(&mut self) {
            FORCED.set(self.0);
        }
    }

    let _restore = Restore(FORCED.get());
    for (name, level) in available() {
        FORCED.set(Some(level));
        test(name);
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn available() -> impl Iterator<Item = (&'static str, Level)> {
    let best = Level::new();
    let levels = [
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("baseline", Some(Level::baseline())),
    ];
    levels.into_iter().filter_map(|(name, level)| Some((name, level?)))
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
fn available() -> impl Iterator<Item = (&'static str, Level)> {
    std::iter::once((if cfg!(target_arch = "aarch64") { "NEON" } else { "baseline" }, Level::new()))
}
