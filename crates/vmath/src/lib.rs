//! Elementary functions that vectorise, and the run-time choice of SIMD instructions.
//!
//! The functions are plain scalar code without branches or calls. Put them in a loop inside [`dispatch`], and the
//! compiler vectorises the loop once for each instruction set:
//!
//! ```
//! let distances_km = [1.0, 10.0, 100.0];
//! let mut logarithms = [0.0; 3];
//! vmath::dispatch(
//!     #[inline(always)]
//!     || {
//!         for (logarithm, &distance) in logarithms.iter_mut().zip(&distances_km) {
//!             *logarithm = vmath::ln(distance);
//!         }
//!     },
//! );
//! assert!((logarithms[1] - std::f64::consts::LN_10).abs() < 1e-15);
//! ```
//!
//! Each function is within 3 units in the last place and gives the same bits on every instruction set, because every
//! fused multiply-add is explicit. On x86, such an operation is a library call outside [`dispatch`]: right, but slow.

mod exponential;
mod levels;
mod polynomial;
pub mod single;
mod trigonometric;

pub use exponential::{exp, ln, tanh};
pub use levels::{dispatch, for_each_level, level};
pub use polynomial::polynomial;
pub use trigonometric::{ASIN_COEFFICIENTS, asin, asin_small, atan_small, atan2, sin_cos};
