//! What a hazard was computed for, which is news to a caller whose job came from a file.

use std::collections::HashSet;

use libc::c_char;
use psha::{Calculation, Model};
use psha_io::Job;

use super::results::distdist_hazard;
use crate::boundary::{Out, Texts, call, handle};
use crate::status::{Result, distdist_status};

/// Lists in the form that C reads.
#[derive(Debug)]
pub(super) struct Lists {
    pub(super) source_ids: Vec<String>,
    sources: Texts,
    measures: Texts,
    positions: Vec<[f64; 2]>,
    site_names: Texts,
    warnings: Texts,
}

impl Lists {
    /// `named` is the file that the sites came from.
    pub(super) fn new(calculation: &Calculation, model: &Model, named: Option<&Job>, warnings: &[String]) -> Self {
        let mut seen = HashSet::new();
        let sources = model.source_models().iter().flat_map(|sources| sources.sources_as_given());
        let ids = sources.map(|source| source.id()).filter(|&id| seen.insert(id));
        let source_ids: Vec<_> = ids.map(String::from).collect();
        let names = (0..calculation.sites().len()).map(|site| named.and_then(|file| file.site_name(site)));
        Self {
            sources: source_ids.iter().collect(),
            source_ids,
            measures: calculation.levels().measures().iter().map(ToString::to_string).collect(),
            positions: calculation.sites().iter().map(|site| site.position()).collect(),
            site_names: names.map(Option::unwrap_or_default).collect(),
            warnings: warnings.iter().collect(),
        }
    }
}

unsafe fn lend<T, Item>(
    hazard: *const distdist_hazard,
    out: *mut *const T,
    n: *mut usize,
    list: impl FnOnce(&distdist_hazard) -> Result<&[Item]>,
) -> distdist_status {
    call(|| {
        let (hazard, out, n) = unsafe { (handle(hazard, "hazard")?, Out::new(out, "out")?, Out::new(n, "n")?) };
        let list = list(hazard)?;
        out.set(list.as_ptr().cast())?;
        n.set(list.len())
    })
}

/// Lends the `n` things to know before relying on the numbers: a model used outside its range, a source left out, a
/// tolerance not met. The library prints nothing, so show them to your user. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_warnings(
    hazard: *const distdist_hazard,
    out: *mut *const *const c_char,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.lists.warnings.pointers())) }
}

/// Lends the positions of the `n` sites, two numbers each, in degrees or km. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_sites(
    hazard: *const distdist_hazard,
    out: *mut *const f64,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(&hazard.lists.positions)) }
}

/// Lends the names of the `n` sites, which are "" unless a file gave them. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_site_names(
    hazard: *const distdist_hazard,
    out: *mut *const *const c_char,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.lists.site_names.pointers())) }
}

/// Lends the distinct ids of the `n` sources. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_sources(
    hazard: *const distdist_hazard,
    out: *mut *const *const c_char,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.lists.sources.pointers())) }
}

/// Lends the names of the `n` measures, such as "PGA". The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_measures(
    hazard: *const distdist_hazard,
    out: *mut *const *const c_char,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.lists.measures.pointers())) }
}

/// Lends the `n` levels of a measure, in g or for PGV in cm/s. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_levels(
    hazard: *const distdist_hazard,
    measure: *const c_char,
    out: *mut *const f64,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(&hazard.calculation.levels().values()[hazard.levels(measure)?])) }
}

/// Lends the `n` quantiles that were computed. The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_quantiles(
    hazard: *const distdist_hazard,
    out: *mut *const f64,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.calculation.settings().quantiles())) }
}

/// Lends the `n` probabilities that the job's file asks maps of, to pass to `distdist_hazard_design_levels`.
/// The hazard owns the list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_map_probabilities(
    hazard: *const distdist_hazard,
    out: *mut *const f64,
    n: *mut usize,
) -> distdist_status {
    unsafe { lend(hazard, out, n, |hazard| Ok(hazard.file.as_deref().map_or(&[][..], Job::poes))) }
}

/// Writes the time span of the probabilities, in years.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_hazard_years(hazard: *const distdist_hazard, out: *mut f64) -> distdist_status {
    call(|| unsafe { Out::new(out, "out")?.set(handle(hazard, "hazard")?.calculation.settings().years()) })
}
