//! The floating-point mode that Rust assumes, for the length of a call.
//!
//! Branch-free vector code computes lanes that it then discards, such as 0/0. In a host that traps exceptions
//! (`gfortran -ffpe-trap`, `feenableexcept`) each would end the program, and in any Fortran host the raised flags would
//! be reported at `stop`. A host's rounding direction would change our results. So the mode is saved, reset and put
//! back.

#[cfg(target_arch = "x86_64")]
pub(super) use mxcsr::Standard;
#[cfg(not(target_arch = "x86_64"))]
pub(super) use portable::Standard;

/// Only SSE and AVX arithmetic is used here, and its one register is many times cheaper to swap than the environment.
#[cfg(target_arch = "x86_64")]
mod mxcsr {
    use std::arch::asm;

    /// Every exception masked, round to nearest, subnormal numbers kept.
    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;

    pub(in super::super) struct Standard(u32);

    #[inline]
    fn read() -> u32 {
        let mut value = 0;
        // SAFETY: stores four bytes in `value`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack, preserves_flags)) };
        value
    }

    #[inline]
    fn write(value: u32) {
        // SAFETY: the value is the mode that Rust requires, or the caller's own just before control returns to it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }

    impl Standard {
        #[inline]
        pub(in super::super) fn enter() -> Self {
            let host = read();
            if host & !FLAGS != DEFAULT {
                write(DEFAULT);
            }
            Self(host)
        }
    }

    impl Drop for Standard {
        #[inline]
        fn drop(&mut self) {
            // Cheaper than reading the register to see whether a flag was raised.
            write(self.0);
        }
    }
}

#[cfg(any(not(target_arch = "x86_64"), all(test, unix)))]
mod portable {
    use libc::c_int;

    /// Room for any platform's `fenv_t`, which the `libc` crate does not describe.
    #[repr(C, align(16))]
    pub(in super::super) struct Standard([u8; 128]);

    const FE_TONEAREST: c_int = 0;

    unsafe extern "C" {
        fn feholdexcept(saved: *mut Standard) -> c_int;
        fn fesetenv(saved: *const Standard) -> c_int;
        safe fn fesetround(direction: c_int) -> c_int;
    }

    impl Standard {
        pub(in super::super) fn enter() -> Self {
            let mut host = Self([0; 128]);
            // SAFETY: `host` is large and aligned enough.
            unsafe { feholdexcept(&raw mut host) };
            fesetround(FE_TONEAREST);
            host
        }
    }

    impl Drop for Standard {
        fn drop(&mut self) {
            // SAFETY: `enter` saved an environment here.
            unsafe { fesetenv(self) };
        }
    }

    #[test]
    fn flags_raised_inside_do_not_reach_the_host() {
        use std::hint::black_box;
        unsafe extern "C" {
            safe fn feclearexcept(flags: c_int) -> c_int;
            safe fn fetestexcept(flags: c_int) -> c_int;
        }
        feclearexcept(-1);
        let mode = Standard::enter();
        black_box(black_box(1.0_f64) / black_box(0.0));
        assert_ne!(fetestexcept(-1), 0);
        drop(mode);
        assert_eq!(fetestexcept(-1), 0);
    }
}
