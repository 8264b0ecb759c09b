//! Flags that several commands share.

use std::path::Path;

use psha_io::{Job, Problems, ReadOptions};

use crate::launcher;

#[derive(Debug, Default, PartialEq, clap::Args)]
pub(crate) struct JobOptions {
    /// Override one of the job's keys, with the value written as in the job's file; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_override)]
    set: Vec<(String, String)>,
    /// Run without the sources that are not supported, and name them in each result's header
    #[arg(long)]
    skip_unsupported: bool,
    /// The relative error to aim at in annual rates, from 1e-5 to 0.1 [default: the job's, or 0.001]
    #[arg(long, value_name = "ERROR", value_parser = parse_tolerance)]
    tolerance: Option<f64>,
}

impl JobOptions {
    pub(crate) fn read(&self, job: &Path) -> Result<Job, Problems> {
        let tolerance = self.tolerance.map(|tolerance| ("tolerance".into(), tolerance.to_string()));
        let options = ReadOptions::new().with_skip_unsupported(self.skip_unsupported);
        let overrides = self.set.iter().cloned().chain(tolerance);
        Job::read(job, &overrides.fold(options, |options, (key, value)| options.with_override(key, value)))
    }
}

fn parse_override(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((key, value)) if !key.trim().is_empty() => Ok((key.into(), value.into())),
        _ => Err("write a key, `=` and a value, such as truncation_level=3"),
    }
}

fn parse_tolerance(text: &str) -> Result<f64, String> {
    let tolerance = text.parse().map_err(|_| "write a fraction, such as 0.001 for 0.1%")?;
    let checked = psha::Settings::new(1.0).and_then(|mut settings| settings.set_tolerance(tolerance));
    checked.map(|()| tolerance).map_err(|error| error.to_string())
}

#[derive(Debug, clap::Args)]
pub(crate) struct Threads {
    /// How many threads to use; results do not depend on it [default: all cores, or a rank's share of its node]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=psha::limits::THREADS as i64))]
    threads: Option<u16>,
}

impl Threads {
    pub(crate) fn get(&self) -> usize {
        self.threads.map_or_else(launcher::default_threads, usize::from)
    }
}
