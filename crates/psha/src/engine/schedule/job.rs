//! What every site's work shares.

use std::sync::{Arc, OnceLock};

use super::table_cache::TableCache;
use crate::engine::accuracy::tolerance::Detail;
use crate::engine::exceedance::targets::Targets;
use crate::engine::gridded::Layout;
use crate::engine::input::{Options, Region, SiteFrame};
use crate::engine::plan::path::{self, Choice, Circumstances, Path, Sharing};
use crate::engine::plan::reach::Reach;
use crate::engine::plan::rows::Plan;
use crate::engine::rings::{Expansion, Table};
use crate::error::Error;
use crate::gmm::{Measure, Needs};
use crate::model::Site;
use crate::numeric::threads::Threads;

#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) regions: Arc<[Region]>,
    pub(crate) plan: Plan,
    pub(crate) targets: Targets,
    pub(crate) sites: Arc<[Site]>,
    pub(crate) options: Options,
    pub(crate) threads: Arc<Threads>,
    /// What any model reads.
    pub(super) needs: Needs,
    pub(super) expansion: Expansion,
    /// By source, if it is of points that could have a table.
    pub(super) layouts: Vec<Option<Layout>>,
    /// By source.
    pub(super) table_bytes: Vec<usize>,
    pub(super) cache: Arc<TableCache>,
    reach: Reach,
    /// The same job in fine detail, once it is wanted, unless that would take too many kinds of rupture.
    fine: OnceLock<Option<Box<Self>>>,
}

impl Job {
    pub(crate) fn new(
        regions: &[Region],
        levels: &[(Measure, Vec<f64>)],
        sites: Arc<[Site]>,
        options: Options,
    ) -> Result<Self, Error> {
        let shared = (Arc::new(Threads::new(options.threads)), Arc::default());
        let targets = Targets::new(levels, options.truncation);
        Self::in_detail(Detail::Usual, (regions.into(), targets), (sites, options), shared)
    }

    fn in_detail(
        detail: Detail,
        (regions, targets): (Arc<[Region]>, Targets),
        (sites, options): (Arc<[Site]>, Options),
        (threads, cache): (Arc<Threads>, Arc<TableCache>),
    ) -> Result<Self, Error> {
        let measures: Vec<Measure> = targets.measures.iter().map(|(measure, _)| *measure).collect();
        let plan = Plan::new(&regions, &measures, detail)?;
        let expansion = Expansion::new(&plan, &options);
        let layouts: Vec<_> = plan.sources.iter().map(|source| Layout::new(&plan, source, &options)).collect();
        let bytes = |(i, layout): (usize, &Option<Layout>)| match layout {
            Some(layout) => layout.bytes(&targets, plan.sources[i].rows),
            None => Table::bytes(&expansion, &plan, &targets, i),
        };
        Ok(Self {
            table_bytes: layouts.iter().enumerate().map(bytes).collect(),
            layouts,
            needs: plan.regions.iter().fold(Needs::of(&[]), |needs, region| needs.union(region.needs)),
            reach: Reach::new(&plan.sources),
            fine: OnceLock::new(),
            regions,
            plan,
            targets,
            sites,
            options,
            threads,
            cache,
            expansion,
        })
    }

    /// The job in fine detail, which has the same sources and rows.
    pub(super) fn fine(&self) -> Option<&Self> {
        let plan = || {
            let (given, shared) = ((Arc::clone(&self.sites), self.options), (self.threads.clone(), self.cache.clone()));
            let fine =
                Self::in_detail(Detail::Fine, (Arc::clone(&self.regions), self.targets.clone()), given, shared).ok()?;
            (fine.plan.sources.len() == self.plan.sources.len()).then(|| Box::new(fine))
        };
        self.fine.get_or_init(plan).as_deref()
    }

    pub(crate) fn frame(&self, site: usize) -> SiteFrame<'_> {
        SiteFrame::new(&self.sites[site])
    }

    /// The sources within reach of a site, ascending.
    pub(crate) fn near(&self, frame: &SiteFrame<'_>) -> Vec<usize> {
        self.reach.near(&self.plan.sources, frame)
    }

    /// Whether a table pays for a source that could have one at each of these sites.
    pub(super) fn has_table(&self, source: usize, sharing: Sharing) -> bool {
        let known = Circumstances { sharing: Some(sharing), ..Circumstances::default() };
        path::choose(&self.plan.sources[source], &self.options, known).0 == Path::Tables
    }

    pub(crate) fn choose(&self, source: usize, frame: &SiteFrame<'_>, sharing: Option<Sharing>) -> Choice {
        let known = Circumstances { site: Some(frame), table_bytes: Some(self.table_bytes[source]), sharing };
        path::choose(&self.plan.sources[source], &self.options, known)
    }
}
