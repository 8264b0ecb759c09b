//! What the tests in `tests/it` need to know to compile the programs in `c/`, `cpp/` and `fortran/`.

/// The target triple, which Cargo tells only to build scripts.
pub const TARGET: &str = env!("TARGET");
