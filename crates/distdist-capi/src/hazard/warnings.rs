//! What a caller should know about a hazard, beyond what its calculation says.

use psha::Curves;
use psha_io::Job;

pub(super) fn of_file(file: &Job) -> impl Iterator<Item = String> {
    let skipped = file.skipped().iter().map(|problem| format!("left out: {problem}"));
    skipped.chain(file.warnings().iter().map(ToString::to_string))
}

pub(super) fn shortfall(curves: &Curves) -> Option<String> {
    let short = || curves.sites().filter_map(|site| Some((site, curves.shortfall(site)?)));
    let (site, error) = short().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let sites = short().count();
    Some(format!("the tolerance was not met at {sites} sites; the worst is `sites[{site}]`, at about {error:.1e}"))
}
