//! Tests of the public interface.

mod gmm;
