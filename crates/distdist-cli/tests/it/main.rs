//! The command, run as its users run it.

mod cases;
mod examples;
mod far_sites;
#[cfg(target_os = "linux")]
mod interruptions;
#[cfg(target_os = "linux")]
mod mpi;
mod results;
mod shards;
mod support;
mod usage;
