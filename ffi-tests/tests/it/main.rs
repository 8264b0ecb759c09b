//! The C interface as C, C++ and Fortran programs meet it, and the files in `include/` against the Rust sources.
#![cfg(unix)]

mod bindings;
mod declarations;
mod interfaces;
mod programs;
mod support;
