//! A folder of results: streamed in block by block, then put in place all at once.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::atomic::Staging;
use super::digest::Digest;
use super::plan::{Block, Layout, Plan};
use super::table::{Table, tables};
use super::{Error, Summary, marginal, parallel};

/// Where the results of earlier jobs go, inside the folder.
const SUPERSEDED: &str = "superseded";
/// How the names of result files start.
const FAMILIES: [&str; 7] = ["hazard_", "quantile_", "realizations", "disaggregation", "Mag", "Dist", "TRT"];
/// A thread formats this many numbers in about the time that it takes to start.
const NUMBERS_PER_THREAD: usize = 10_000;

/// Takes a job's blocks in order.
#[derive(Debug)]
pub(super) struct Writer<'a> {
    plan: &'a Plan,
    layout: Layout,
    tables: Vec<Table>,
    digest: Digest,
    staging: Staging,
    names: Vec<String>,
    threads: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(plan: &'a Plan, folder: &Path, threads: usize) -> Result<Self, Error> {
        let layout = Layout::new(plan);
        let tables = tables(plan, &layout);
        let names = tables.iter().map(|table| table.name.clone()).collect();
        let staging = Staging::new(folder, "results")?;
        Ok(Self { plan, layout, tables, digest: Digest::new(plan), staging, names, threads })
    }

    pub(super) fn add(&mut self, block: &Block) -> Result<(), Error> {
        let Self { plan, layout, tables, staging, digest, .. } = self;
        let threads = self.threads.min(block.rows.len() / NUMBERS_PER_THREAD);
        let summarise = || digest.add(plan, layout, block);
        parallel::map_after(summarise, threads, tables.len(), |i| {
            staging.append(&tables[i].name, &tables[i].text(plan, layout, block))
        })?;
        for site in block.records().filter(|site| !site.disaggregations.is_empty()) {
            for (name, text) in marginal::files(plan, &site) {
                staging.append(&name, &text)?;
                self.names.push(name);
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Results {
        Results { summary: self.digest.finish(self.plan), staging: self.staging, names: self.names }
    }
}

/// Whole result files that still have temporary names. Dropping this removes them and leaves the folder as it was.
#[derive(Debug)]
#[must_use = "the results appear only on `commit`"]
pub struct Results {
    summary: Summary,
    staging: Staging,
    names: Vec<String>,
}

/// What [`Results::commit`] did.
#[derive(Clone, Debug)]
pub struct Written {
    summary: Summary,
    files: Vec<PathBuf>,
    superseded: Vec<PathBuf>,
}

impl Written {
    /// The files that were written.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Where the files now are that an earlier job left in the folder and this one did not replace.
    pub fn superseded(&self) -> &[PathBuf] {
        &self.superseded
    }

    /// What whoever relies on the results should know.
    pub fn warnings(&self) -> &[String] {
        &self.summary.warnings
    }

    /// The results in brief.
    #[doc(hidden)]
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

impl Results {
    /// The results in brief.
    #[doc(hidden)]
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Adds a file of the caller's, such as a report, to appear with the others. Adding to a name again appends.
    ///
    /// # Errors
    /// When the file cannot be written, or `name` has a folder in it.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        self.staging.append(name, bytes)?;
        if !self.names.iter().any(|known| known == name) {
            self.names.push(name.to_owned());
        }
        Ok(())
    }

    /// Renames every file into place. Results of an earlier job that would remain among them move to `superseded/`.
    ///
    /// # Errors
    /// When the file system refuses. Every file in the folder is still whole.
    pub fn commit(self) -> Result<Written, Error> {
        let folder = self.staging.folder();
        // Two runs that end together take turns, where the file system can lock a folder.
        let _turn = File::open(folder).inspect(|folder| drop(folder.lock()));
        let stale = stale(folder, &self.names)?;
        let aside = folder.join(SUPERSEDED);
        if !stale.is_empty() {
            fs::create_dir_all(&aside).map_err(Error::file(&aside, "create this folder"))?;
        }
        self.staging.commit(&self.names)?;
        for name in &stale {
            let path = folder.join(name);
            fs::rename(&path, aside.join(name)).map_err(Error::file(&path, "move this earlier result aside"))?;
        }
        Ok(Written {
            files: self.names.iter().map(|name| folder.join(name)).collect(),
            superseded: stale.iter().map(|name| aside.join(name)).collect(),
            summary: self.summary,
        })
    }
}

/// The files in `folder` that have a result's name and our header, other than those about to be replaced.
fn stale(folder: &Path, replaced: &[String]) -> Result<Vec<String>, Error> {
    let replaced: BTreeSet<_> = replaced.iter().map(String::as_str).collect();
    let entries = fs::read_dir(folder).map_err(Error::file(folder, "list this folder"))?;
    let mut names: Vec<_> = entries
        .flatten()
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()))
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| FAMILIES.iter().any(|family| name.starts_with(family)))
        .filter(|name| name.ends_with(".csv") || name.ends_with(".geojson"))
        .filter(|name| !replaced.contains(name.as_str()) && is_ours(&folder.join(name)))
        .collect();
    psha::sort::by(&mut names, Ord::cmp);
    Ok(names)
}

fn is_ours(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut start));
    let start = String::from_utf8_lossy(&start);
    let first_line = start.lines().next().unwrap_or_default();
    read.is_ok()
        && ["generated_by='distdist ", "\"generated_by\":\"distdist "].iter().any(|mark| first_line.contains(mark))
}
