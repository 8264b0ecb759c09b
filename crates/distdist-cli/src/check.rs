//! `distdist check`: finds all of a job's problems, and the paths that it will take, without computing.

use std::path::PathBuf;

use psha::PathUse;
use psha_io::output::Run;

use crate::columns::counted;
use crate::failure::Failure;
use crate::options::JobOptions;
use crate::{console, publish};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// An OpenQuake job.ini or a native job.toml
    job: PathBuf,
    #[command(flatten)]
    options: JobOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let job = arguments.options.read(&arguments.job)?;
    let run = Run::new(&job, 1)?;
    let (job, paths) = (run.job(), run.paths()?);
    publish::remarks(job, run.warnings());
    let levels = job.measures.iter().map(|measure| measure.levels.len()).sum();
    let sizes =
        [(job.source_count, "source"), (job.site_count, "site"), (job.measures.len(), "measure"), (levels, "level")];
    let sizes = sizes.map(|(count, noun)| counted(count, noun)).join(", ");
    console::print(|out| {
        writeln!(out, "{} can run: {sizes}", console::printable(&arguments.job.to_string_lossy()))?;
        job.settings.iter().try_for_each(|(label, value)| writeln!(out, "  {label}: {}", console::printable(value)))?;
        writeln!(out, "Paths, for each pair of a site and a source within its reach:")?;
        if paths.is_empty() {
            writeln!(out, "  none: no source is within the maximum distance of any site")?;
        }
        paths.iter().try_for_each(|PathUse { path, reason, pairs, first_source, .. }| {
            let (pairs, first) = (counted(*pairs, "pair"), console::printable(first_source));
            writeln!(out, "  {path}: {pairs}, because {reason} (first: source {first})")
        })
    })
}
