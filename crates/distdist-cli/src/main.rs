//! The distdist command: distance distributions and seismic hazard.

mod console;
mod failure;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// Exact distance distributions, and seismic hazard without a spatial grid
#[derive(Debug, Parser)]
#[command(name = "distdist", version, after_help = "Exit status: 0 on success, 1 for bad input, 2 for bad usage.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

// Each command is a module with its own `Arguments` and `run`.
#[derive(Debug, Subcommand)]
enum Command {}

fn run(command: Command) -> Result<(), Failure> {
    match command {}
}

fn main() -> ExitCode {
    match Arguments::try_parse() {
        Ok(arguments) => run(arguments.command).map_or_else(Failure::report, |()| ExitCode::SUCCESS),
        Err(usage) => usage.exit(),
    }
}
