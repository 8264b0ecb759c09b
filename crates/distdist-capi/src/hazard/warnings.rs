//! What a caller should know about a hazard, beyond what its calculation says.

use psha::Curves;
use psha_io::Job;

pub(super) fn of_file(file: &Job) -> impl Iterator<Item = String> {
    let skipped = file.skipped().iter().map(|problem| format!("left out: {problem}"));
    skipped.chain(file.warnings().iter().map(ToString::to_string))
}

pub(super) fn shortfall(curves: &Curves) -> Option<String> {
    let short = || curves.sites().map(|site| (site, curves.estimate(site))).filter(|one| !one.1.meets_tolerance());
    let (site, estimate) = short().max_by(|a, b| a.1.error().total_cmp(&b.1.error()))?;
    let sites = short().count();
    Some(format!(
        "the tolerance was not met at {sites} sites; the worst is `sites[{site}]`, with an error of {estimate}"
    ))
}
