//! A job's sources and ground-motion models, as a logic tree.

use libc::{c_char, c_int};
use psha::{Branch, BranchSet, Change, Model, Source, SourceModel, limits};

use super::gmm::distdist_gmm;
use super::job::{Draft, distdist_job, edit};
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

/// The name is a source's id (OpenQuake's applyToSources).
pub const DISTDIST_SCOPE_SOURCE: c_int = 1;
/// The name is a tectonic region (applyToTectonicRegionType).
pub const DISTDIST_SCOPE_REGION: c_int = 2;
/// The name is a source model's id, or that of an earlier set's branch: "b:0" is the first of the set "b"
/// (applyToBranches).
pub const DISTDIST_SCOPE_BRANCH: c_int = 3;

const MAX_SOURCES: usize = 10_000_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// The sources of every source model.
    common: Vec<Source>,
    source_models: Vec<SourceModel>,
    sets: Vec<Set>,
}

#[derive(Clone, Debug)]
struct Set {
    branches: BranchSet,
    sources: Vec<String>,
    region: Option<String>,
    after: Vec<String>,
}

impl Set {
    fn narrowed(&self) -> BranchSet {
        let mut set = self.branches.clone();
        if !self.sources.is_empty() {
            set = set.for_sources(&self.sources);
        }
        if !self.after.is_empty() {
            set = set.for_branches(&self.after);
        }
        self.region.iter().fold(set, BranchSet::for_region)
    }
}

impl Draft {
    pub(super) fn model(&self) -> Result<Model> {
        let Tree { common, source_models, sets } = &self.tree;
        let whole =
            |own: &SourceModel| SourceModel::new(own.id(), own.weight(), common.iter().chain(own.sources()).cloned());
        let mut model = match &self.file {
            Some(file) => file.model().clone(),
            None if source_models.is_empty() => Model::new(common.iter().cloned()),
            None => Model::from_source_models(source_models.iter().map(whole))?,
        };
        sets.iter().try_for_each(|set| model.add_branch_set(set.narrowed()))?;
        for (region, gmms) in &self.gmms {
            set_gmms(&mut model, region, gmms)?;
        }
        Ok(model)
    }

    fn open_tree(&mut self) -> Result<&mut Tree> {
        match self.file {
            Some(_) => Err(Failure::model("a job that was read from a file takes no more sources")),
            None => Ok(&mut self.tree),
        }
    }
}

fn set_gmms(model: &mut Model, region: &str, gmms: &[(distdist_gmm, f64)]) -> Result<()> {
    let gmms = gmms.iter().map(|(gmm, weight)| (gmm.model.clone(), *weight));
    Ok(model.set_ground_motion(Some(region).filter(|name| !name.is_empty()), gmms)?)
}

/// Adds a copy of a source, as it is now, to the job and so to each of its source models. `source` stays yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_job_add_source(
    job: *mut distdist_job,
    source: *const distdist_source,
) -> distdist_status {
    unsafe {
        edit(job, |job| {
            let source = handle(source, "source")?.build()?;
            job.open_tree()?.common.push(source);
            Ok(())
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
            job.open_tree()?.source_models.push(model);
            Ok(())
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
            let region = to_region(region)?.unwrap_or_default();
            let gmms = weighted(handles(gmms, n, limits::BRANCHES, "gmms")?.into_iter().cloned().collect(), weights)?;
            set_gmms(&mut Model::new([]), region, &gmms)?;
            job.gmms.insert(region.into(), gmms);
            Ok(())
        })
    }
}

/// Adds `n` alternative changes to Gutenberg-Richter laws, of which each realization takes one for all its sources
/// together, unless `distdist_job_narrow_branch_set` says which. Sets act in the order in which they were added.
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
                _ => return Err(Failure::unknown("change", change, "DISTDIST_CHANGE_")),
            };
            if job.tree.sets.iter().any(|set| set.branches.id() == id) {
                return Err(Failure::model(format!("the job already has a branch set {id:?}")));
            }
            let branch = |(i, (change, weight))| Branch::new(format!("{id}:{i}"), change, weight);
            let branches = BranchSet::new(id, weighted(changes, weights)?.into_iter().enumerate().map(branch))?;
            job.tree.sets.push(Set { branches, sources: Vec::new(), region: None, after: Vec::new() });
            Ok(())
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
            let (id, name) = (text(id, "id")?, text(name, "name")?.to_owned());
            let set = job.tree.sets.iter_mut().rfind(|set| set.branches.id() == id);
            let set = set.ok_or_else(|| Failure::argument(format!("no branch set {id:?} was added to the job")))?;
            match (scope, &set.region) {
                (DISTDIST_SCOPE_SOURCE, _) => set.sources.push(name),
                (DISTDIST_SCOPE_BRANCH, _) => set.after.push(name),
                (DISTDIST_SCOPE_REGION, None) => set.region = Some(name),
                (DISTDIST_SCOPE_REGION, Some(region)) => {
                    return Err(Failure::model(format!("branch set {id:?} already has the region {region:?}")));
                }
                _ => return Err(Failure::unknown("scope", scope, "DISTDIST_SCOPE_")),
            }
            Ok(())
        })
    }
}
