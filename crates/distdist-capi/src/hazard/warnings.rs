//! What a caller should know about a hazard, beyond what its calculation says.

use std::collections::BTreeSet;

use psha::{Curves, Model, Source};
use psha_io::Job;

use super::job::Draft;
use super::results::sources;

pub(super) fn of_file(file: &Job) -> impl Iterator<Item = String> {
    let skipped = file.skipped().iter().map(|problem| format!("left out: {problem}"));
    skipped.chain(file.warnings().iter().map(ToString::to_string))
}

/// A misspelt region would otherwise fall back on the default in silence.
pub(super) fn idle_settings(job: &Draft, model: &Model) -> Vec<String> {
    let regions: BTreeSet<&str> = sources(model).map(Source::region).collect();
    let named: BTreeSet<&str> = job.regions.iter().chain(job.gmms.keys()).map(String::as_str).collect();
    let idle = named.difference(&regions).filter(|region| !region.is_empty());
    let mut warnings: Vec<_> = idle
        .map(|region| format!("no source is in the region {region:?}, so what was set for it has no effect"))
        .collect();
    if job.gmms.contains_key("")
        && regions.iter().all(|&region| !std::ptr::eq(model.ground_motion(region), model.ground_motion("")))
    {
        warnings
            .push("every region has its own ground-motion models, so those set for a null region are not used".into());
    }
    warnings
}

pub(super) fn shortfall(curves: &Curves) -> Option<String> {
    let short = || curves.sites().filter_map(|site| Some((site, curves.shortfall(site)?)));
    let (site, error) = short().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let sites = short().count();
    Some(format!("the tolerance was not met at {sites} sites; the worst is `sites[{site}]`, at about {error:.1e}"))
}
