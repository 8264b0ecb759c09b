//! Tests of the public interface.

mod elementary;
