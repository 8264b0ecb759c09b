//! The C interface of distdist.
