//! The table of design values.

use psha::DesignLevel;
use psha_io::output::{SiteSummary, Summary};

use super::words;
use crate::columns::thousands;
use crate::svg::number::significant;
use crate::svg::{Text, put};

const MEASURES: usize = 8;
const MEASURES_WITH_QUANTILES: usize = 6;
const TARGETS: usize = 8;

pub(super) fn write(out: &mut String, summary: &Summary) {
    let (job, sites) = (&summary.job, words::shown_sites(summary));
    let most = if job.quantiles.is_empty() { MEASURES } else { MEASURES_WITH_QUANTILES };
    let (measures, targets) = (words::chief_measures(job, most), words::spread(job.targets.len(), TARGETS));
    let mut quantiles = words::outer_quantiles(job).map_or_else(Vec::new, Vec::from);
    quantiles.dedup();
    put!(out, "<p>Mean ground motion with each probability of being exceeded in {}.", words::years(job.years));
    if !quantiles.is_empty() {
        let (which, plural) = (words::percents(quantiles.iter().map(|&q| job.quantiles[q])), quantiles.len() > 1);
        put!(out, " Beneath it, the logic tree's {which} quantile{}.", if plural { "s" } else { "" });
    }
    out.push_str("</p>\n<div class=\"scroll\"><table class=\"values\"><thead><tr><th class=\"text\">Site");
    out.push_str("<th>Probability<th>Return period");
    measures.iter().for_each(|&m| put!(out, "<th>{}", Text::new(&words::with_unit(&job.measures[m]))));
    out.push_str("</thead>\n");
    let mut marks = Marks::default();
    for site in &sites {
        let (name, position) = (words::site(site), words::position(job, site.position));
        put!(out, "<tbody><tr><th class=\"text\" rowspan=\"{}\">", targets.len());
        put!(out, "{}<small>{position}</small>", Text::short(&name, 80));
        for (row, &t) in targets.iter().enumerate() {
            let (start, target) = (if row == 0 { "" } else { "<tr>" }, &job.targets[t]);
            put!(out, "{start}<td>{}<td>{}", words::percent(target.probability), words::return_period(target));
            measures.iter().for_each(|&m| marks.cell(out, site, [m, t], &quantiles));
            out.push('\n');
        }
        out.push_str("</tbody>");
    }
    out.push_str("</table></div>\n<p class=\"remark\">");
    out.push_str(if job.solved {
        "Values are solved on the hazard curve itself."
    } else {
        "Values are interpolated between the job's levels."
    });
    if marks.beyond {
        out.push_str(" &lt; and &gt; mark a value beyond the job's first or last level.");
    }
    if marks.unreached {
        out.push_str(" “None” means that even the weakest shaking is less likely than that.");
    }
    for (shown, all, what) in [
        (sites.len(), job.site_count, "sites, from the highest hazard down"),
        (measures.len(), job.measures.len(), "measures"),
        (targets.len(), job.targets.len(), "probabilities"),
    ] {
        if shown < all {
            put!(out, " The table shows {shown} of {} {what}.", thousands(all));
        }
    }
    out.push_str("</p>\n");
}

/// Which marks the table has used, and so must explain.
#[derive(Default)]
struct Marks {
    beyond: bool,
    unreached: bool,
}

impl Marks {
    fn cell(&mut self, out: &mut String, site: &SiteSummary, [measure, target]: [usize; 2], quantiles: &[usize]) {
        put!(out, "<td><b>{}</b>", self.level(site.mean.design[measure][target]));
        let range: Vec<_> = quantiles.iter().map(|&q| self.level(site.quantiles[q].design[measure][target])).collect();
        if !range.is_empty() {
            put!(out, "<small>{}</small>", range.join("–"));
        }
    }

    fn level(&mut self, level: DesignLevel) -> String {
        self.beyond |= matches!(level, DesignLevel::Above(_) | DesignLevel::Below(_));
        match level {
            DesignLevel::At(level) => significant(level, 3),
            DesignLevel::Above(last) => format!("&gt;&nbsp;{}", significant(last, 3)),
            DesignLevel::Below(first) => format!("&lt;&nbsp;{}", significant(first, 3)),
            _ => {
                self.unreached = true;
                "none".into()
            }
        }
    }
}
