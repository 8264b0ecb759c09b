//! The distdist command: distance distributions and seismic hazard.

mod cdf;
mod check;
mod columns;
mod console;
mod design_table;
mod failure;
mod hazard;
mod launcher;
mod merge;
mod models;
mod options;
mod progress;
mod publish;
mod report;
mod svg;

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
enum Command {
    /// Print the CDF and density of the distance from a site to a shape
    Cdf(cdf::Arguments),
    /// Compute a job's hazard curves, maps, spectra and disaggregation
    Hazard(hazard::Arguments),
    /// Report all of a job's problems at once, without computing
    Check(check::Arguments),
    /// Join the shards of `hazard --shard` into the files of a single run
    Merge(merge::Arguments),
    /// List the built-in ground-motion models
    Models(models::Arguments),
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Cdf(arguments) => cdf::run(&arguments),
        Command::Hazard(arguments) => hazard::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Models(arguments) => models::run(&arguments),
    }
}

fn main() -> ExitCode {
    match Arguments::try_parse() {
        Ok(arguments) => run(arguments.command).map_or_else(Failure::report, |()| ExitCode::SUCCESS),
        Err(usage) => usage.exit(),
    }
}
