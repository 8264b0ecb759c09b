//! Sites with their names, kept compactly.

use std::path::Path;

use psha::Site;

use crate::context::Context;
use crate::{Problem, limits};

const MAX_REPEATS_LISTED: usize = 20;

/// Sites in order, with their names and the lines that they were read from.
#[derive(Debug, Default)]
pub(crate) struct SiteList {
    sites: Vec<Site>,
    /// All names end to end. Site `i`'s ends at `name_ends[i]`, and sites past the last named one have no entry.
    names: String,
    name_ends: Vec<usize>,
    lines: Vec<u32>,
}

impl SiteList {
    /// Adds a site. An empty name is none, and so is line 0.
    pub(crate) fn push(&mut self, site: Site, name: &str, line: usize) -> Result<(), Problem> {
        if self.sites.len() == limits::MAX_SITES {
            return Err(limits::exceeded("sites", limits::MAX_SITES));
        }
        if !name.is_empty() {
            self.name_ends.resize(self.sites.len(), self.names.len());
            self.names.push_str(name);
            self.name_ends.push(self.names.len());
        }
        self.sites.push(site);
        self.lines.push(u32::try_from(line).unwrap_or(0));
        Ok(())
    }

    /// Adds another list's sites.
    pub(crate) fn append(&mut self, other: Self) -> Result<(), Problem> {
        if self.sites.is_empty() {
            *self = other;
            return Ok(());
        }
        (0..other.sites.len()).try_for_each(|i| self.push(other.sites[i], other.name(i).unwrap_or(""), 0))
    }

    pub(crate) fn sites(&self) -> &[Site] {
        &self.sites
    }

    pub(crate) fn sites_mut(&mut self) -> &mut [Site] {
        &mut self.sites
    }

    /// Takes the sites and leaves their names.
    pub(crate) fn take_sites(&mut self) -> Vec<Site> {
        self.lines = Vec::new();
        std::mem::take(&mut self.sites)
    }

    pub(crate) fn name(&self, site: usize) -> Option<&str> {
        let end = *self.name_ends.get(site)?;
        let start = site.checked_sub(1).map_or(0, |before| self.name_ends[before]);
        (start < end).then(|| &self.names[start..end])
    }

    pub(crate) fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    fn line(&self, site: usize) -> Option<usize> {
        Some(self.lines[site] as usize).filter(|&line| line > 0)
    }

    /// A problem with one site, which is in `file`.
    pub(crate) fn problem(&self, site: usize, file: &Path, cause: impl std::fmt::Display) -> Problem {
        let [x, y] = self.sites[site].position();
        let problem = Problem::new(cause).in_file(file).about(format_args!("site {} ({x:?}, {y:?})", site + 1));
        self.line(site).into_iter().fold(problem, Problem::at_line)
    }

    /// Refuses an empty list and repeated sites. With `soil_variants`, sites may share a position if both their names
    /// and their conditions differ.
    pub(crate) fn check(&self, context: &mut Context, file: &Path, soil_variants: bool) {
        if self.sites.is_empty() {
            context.fail(Problem::new("there are no sites").in_file(file));
        }
        let key = |site: &Site| site.position().map(|x| (x + 0.0).to_bits());
        let mut order: Vec<([u64; 2], usize)> = self.sites.iter().map(key).zip(0..).collect();
        order.sort_unstable();
        let is_variant = |a: usize, b: usize| {
            soil_variants && self.name(a) != self.name(b) && self.sites[a].conditions() != self.sites[b].conditions()
        };
        let mut repeats = Vec::new();
        for same in order.chunk_by(|a, b| a.0 == b.0) {
            for (i, &(_, site)) in same.iter().enumerate().skip(1) {
                // Looking back only so far keeps a file of one position linear.
                let earlier = same[i.saturating_sub(100)..i].iter().find(|other| !is_variant(other.1, site));
                repeats.extend(earlier.map(|other| (site, other.1)));
            }
        }
        repeats.sort_unstable();
        for &(site, first) in repeats.iter().take(MAX_REPEATS_LISTED) {
            let place = self.line(first).map_or_else(String::new, |line| format!(", on line {line}"));
            context.fail(self.problem(site, file, format!("repeated site: it duplicates site {}{place}", first + 1)));
        }
        if repeats.len() > MAX_REPEATS_LISTED {
            let more = repeats.len() - MAX_REPEATS_LISTED;
            context.fail(Problem::new(format!("{more} more sites are repeated")).in_file(file));
        }
    }
}
