//! Elementary functions that vectorise, and the run-time choice of SIMD instructions.
