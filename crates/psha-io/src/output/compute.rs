//! Fills a block from the calculation.

use std::collections::HashMap;
use std::ops::Range;

use psha::{Calculation, MapMethod, Statistic};

use super::plan::{Block, Layout, Plan};
use super::shares::Shares;
use super::{Error, parallel};
use crate::Job;

pub(super) fn block(
    job: &Job,
    calculation: &Calculation,
    plan: &Plan,
    layout: &Layout,
    sites: Range<usize>,
) -> Result<Block, Error> {
    let (levels, threads) = (calculation.levels(), calculation.settings().threads());
    let probabilities: Vec<f64> = plan.job.targets.iter().map(|target| target.probability).collect();
    let curves = calculation.curves(sites.clone())?;
    let method = if plan.job.solved { MapMethod::Solve } else { MapMethod::Interpolate };
    let maps = calculation.maps(&curves, &probabilities, method)?;

    let mut rows = vec![0.0; sites.len() * layout.width()];
    for (site, row) in sites.clone().zip(rows.chunks_exact_mut(layout.width())) {
        for m in 0..levels.measures().len() {
            for s in 0..layout.statistics {
                let statistic = s.checked_sub(1).map_or(Statistic::Mean, Statistic::Quantile);
                row[layout.curve(s, m)].copy_from_slice(&curves.probabilities(site, statistic)[levels.range(m)]);
                for (t, &level) in maps.levels(site, statistic, m).iter().enumerate() {
                    layout.set_design(row, [s, m, t], level);
                }
            }
            if plan.rates {
                row[layout.rates(m)].copy_from_slice(&curves.rates(site)[levels.range(m)]);
            }
        }
        row[layout.shortfall()] = curves.shortfall(site).unwrap_or(0.0);
    }
    if !plan.sources_apart.is_empty() {
        let places: HashMap<_, _> = plan.sources_apart.iter().map(String::as_str).zip(0..).collect();
        let by_site = parallel::map(threads, sites.len(), |i| calculation.contributions(sites.start + i))?;
        for (contributions, row) in by_site.iter().zip(rows.chunks_exact_mut(layout.width())) {
            // The plan lists every id in the model.
            for (source, &s) in contributions.iter().filter_map(|source| Some((source, places.get(source.id())?))) {
                row[layout.events(s)] = source.event_rate();
                let probabilities = source.probabilities();
                row[layout.per_event(s, 0).start..][..probabilities.len()].copy_from_slice(&probabilities);
            }
        }
    }

    let name = |site| job.site_name(site).unwrap_or_default().to_owned();
    Ok(Block {
        start: sites.start,
        positions: calculation.sites()[sites.clone()].iter().map(psha::Site::position).collect(),
        names: if plan.name_column.is_some() { sites.clone().map(name).collect() } else { Vec::new() },
        rows,
        disaggregations: disaggregations(job, calculation, sites)?,
    })
}

fn disaggregations(job: &Job, calculation: &Calculation, sites: Range<usize>) -> Result<Vec<Vec<Shares>>, psha::Error> {
    let requests = job.disaggregations();
    if requests.is_empty() {
        return Ok(Vec::new());
    }
    let all = parallel::map(calculation.settings().threads(), sites.len() * requests.len(), |i| {
        let request = &requests[i % requests.len()];
        calculation.disaggregate(sites.start + i / requests.len(), request).map(|found| Shares::new(request, &found))
    })?;
    let mut all = all.into_iter();
    Ok(sites.map(|_| all.by_ref().take(requests.len()).collect()).collect())
}
