//! `distdist check`: finds all of a job's problems without computing.

use std::path::PathBuf;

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
    let job = run.job();
    publish::remarks(job, run.warnings());
    let levels = job.measures.iter().map(|measure| measure.levels.len()).sum();
    let sizes =
        [(job.source_count, "source"), (job.site_count, "site"), (job.measures.len(), "measure"), (levels, "level")];
    let sizes = sizes.map(|(count, noun)| counted(count, noun)).join(", ");
    console::print(|out| {
        writeln!(out, "{} can run: {sizes}", console::printable(&arguments.job.to_string_lossy()))?;
        job.settings.iter().try_for_each(|(label, value)| writeln!(out, "  {label}: {}", console::printable(value)))
    })
}
