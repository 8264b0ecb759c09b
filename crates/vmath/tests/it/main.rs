//! Tests of the public interface.

mod elementary;
mod single;
