//! Tests through the public interface.

mod native;
mod native_faults;
mod openquake;
mod own_models;
mod shapes;
