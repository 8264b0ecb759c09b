//! A job's sources and ground-motion models, as a logic tree.

use libc::{c_char, c_int};
use psha::{Change, SourceModel, limits};

use super::fault::{distdist_fault, surfaces};
use super::gmm::distdist_gmm;
use super::job::{distdist_job, edit};
use super::source::distdist_source;
use super::{to_region, weighted};
use crate::boundary::{count, finite, finites, handle, handles, points, text};
use crate::status::{Failure, Result, distdist_status};

/// Each branch has two values, which replace a and b (OpenQuake's abGRAbsolute).
pub const DISTDIST_CHANGE_SET_AB: c_int = 1;
/// Each branch replaces the greatest magnitude, and keeps a and b (maxMagGRAbsolute).
pub const DISTDIST_CHANGE_SET_MAX: c_int = 2;
/// Each branch adds to b, and moves a to keep the moment rate (bGRRelative).
pub const DISTDIST_CHANGE_SHIFT_B: c_int = 3;
/// Each branch adds to the greatest magnitude, and moves a to keep the moment rate (maxMagGRRelative).
pub const DISTDIST_CHANGE_SHIFT_MAX: c_int = 4;
/// Each branch replaces a simple fault's dip in degrees, and keeps its rates (simpleFaultDipAbsolute).
pub const DISTDIST_CHANGE_SET_DIP: c_int = 5;
/// Each branch adds to a simple fault's dip in degrees, and keeps its rates (simpleFaultDipRelative).
pub const DISTDIST_CHANGE_SHIFT_DIP: c_int = 6;

/// The name is a source's id (OpenQuake's applyToSources).
pub const DISTDIST_SCOPE_SOURCE: c_int = 1;
/// The name is a tectonic region (applyToTectonicRegionType).
pub const DISTDIST_SCOPE_REGION: c_int = 2;
/// The name is a source model's id, or that of an earlier set's branch: "b:0" is the first of the set "b"
/// (applyToBranches).
pub const DISTDIST_SCOPE_BRANCH: c_int = 3;

const MAX_SOURCES: usize = 10_000_000;

/// Adds a copy of a source, as it is now, to the job and so to each of its source models. `source` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_add_source(
    job: *mut distdist_job,
    source: *const distdist_source,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let source = handle(source, "source")?.build()?;
            Ok(job.builder.add_source(source)?)
        })
    }
}

/// Adds one of several alternative sets of sources, whose weights must sum to 1: copies of `sources[n]`, which stay
/// yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_add_source_model(
    job: *mut distdist_job,
    id: *const c_char,
    weight: f64,
    sources: *const *mut distdist_source,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let sources = handles(sources, n, MAX_SOURCES, "sources")?.into_iter().map(distdist_source::build);
            let model =
                SourceModel::new(text(id, "id")?, finite(weight, "weight")?, sources.collect::<Result<Vec<_>>>()?);
            Ok(job.builder.add_source_model(model)?)
        })
    }
}

/// Sets the alternative ground-motion models of a tectonic region or, if `region` is null, of all regions without their
/// own. `gmms[n]` stay yours. `weights[n]` sum to 1, or are null for equal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_set_gmms(
    job: *mut distdist_job,
    region: *const c_char,
    gmms: *const *mut distdist_gmm,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let (region, gmms) = (to_region(region)?, handles(gmms, n, limits::BRANCHES, "gmms")?);
            job.builder
                .set_ground_motion(region, weighted(gmms.iter().map(|gmm| gmm.model.clone()).collect(), weights)?)?;
            let serial = gmms.iter().find(|gmm| !gmm.any_thread).map(|gmm| gmm.model.name().to_owned());
            job.serial_callbacks.insert(region.unwrap_or_default().into(), serial);
            Ok(())
        })
    }
}

/// Adds `n` alternative changes to Gutenberg-Richter laws or to faults' dips, of which each realization takes one for
/// all its sources together, unless `distdist_job_narrow_branch_set` says which. Sets act in the order in which they
/// were added.
///
/// `change` is a `DISTDIST_CHANGE_` constant. `values` is `values[n][2]` for `DISTDIST_CHANGE_SET_AB`, and otherwise
/// `values[n]`. `weights[n]` sum to 1, or are null for equal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_add_branch_set(
    job: *mut distdist_job,
    id: *const c_char,
    change: c_int,
    values: *const f64,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let (id, n) = (text(id, "id")?, count(n, limits::BRANCHES, "values")?);
            let each = |change: fn(f64) -> Change| -> Result<Vec<_>> {
                Ok(finites(values, n, "values")?.iter().copied().map(change).collect())
            };
            let changes = match change {
                DISTDIST_CHANGE_SET_AB => {
                    points(values, n, "values")?.iter().map(|&[a, b]| Change::SetAB { a, b }).collect()
                }
                DISTDIST_CHANGE_SET_MAX => each(Change::SetMax)?,
                DISTDIST_CHANGE_SHIFT_B => each(Change::ShiftB)?,
                DISTDIST_CHANGE_SHIFT_MAX => each(Change::ShiftMax)?,
                DISTDIST_CHANGE_SET_DIP => each(Change::SetDip)?,
                DISTDIST_CHANGE_SHIFT_DIP => each(Change::ShiftDip)?,
                _ => return Err(Failure::unknown("change", change, "DISTDIST_CHANGE_")),
            };
            Ok(job.builder.add_branch_set(id, &weighted(changes, weights)?)?)
        })
    }
}

/// As `distdist_job_add_branch_set`, for alternative surfaces of a floating or characteristic source, which keeps its
/// rates (simpleFaultGeometryAbsolute and its kin). `faults[n]` stay yours.
///
/// Name the source with `distdist_job_narrow_branch_set`, or every source in the job moves to these surfaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_add_fault_branch_set(
    job: *mut distdist_job,
    id: *const c_char,
    faults: *const *mut distdist_fault,
    weights: *const f64,
    n: usize,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let (id, faults) = (text(id, "id")?, surfaces(faults, n, limits::BRANCHES, "faults")?);
            Ok(job.builder.add_surface_branch_set(id, &weighted(faults, weights)?)?)
        })
    }
}

/// Makes the branch set `id` apply only to what `name` names, by `scope`, a `DISTDIST_SCOPE_` constant.
///
/// Call it again to name more sources or branches. A set can have one region, and applies where all its scopes meet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_narrow_branch_set(
    job: *mut distdist_job,
    id: *const c_char,
    scope: c_int,
    name: *const c_char,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let (id, name) = (text(id, "id")?, text(name, "name")?);
            let set = job.builder.branch_set(id).map_err(Failure::argument)?;
            match scope {
                DISTDIST_SCOPE_SOURCE => set.add_source(name),
                DISTDIST_SCOPE_BRANCH => set.add_branch(name),
                DISTDIST_SCOPE_REGION => set.set_region(name)?,
                _ => return Err(Failure::unknown("scope", scope, "DISTDIST_SCOPE_")),
            }
            Ok(())
        })
    }
}
