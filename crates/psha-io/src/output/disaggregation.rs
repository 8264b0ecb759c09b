//! Our own disaggregation files, which hold all the sites.

use super::cell;
use super::shares::Shares;
use super::table::end_row;

/// Appends the rows of one disaggregation, each starting with the given cells.
pub(super) type Rows = fn(&mut Vec<u8>, &[u8], &Shares);

/// Each file's name, its headings after those of the site, and its rows.
pub(super) const TABLES: [(&str, &str, Rows); 3] = [
    (
        "disaggregation.csv",
        "imt,iml,distance,poe,rate,mean_mag,mean_dist,mean_eps,mode_mag,mode_dist,mode_eps",
        scenarios,
    ),
    ("disaggregation_by_source.csv", "imt,iml,source,share,rate,mean_mag,mean_dist,mean_eps", sources),
    (
        "disaggregation_by_bin.csv",
        "imt,iml,mag_from,mag_to,dist_from,dist_to,eps_from,eps_to,share,rate,mean_mag,mean_dist,mean_eps",
        bins,
    ),
];

fn scenarios(out: &mut Vec<u8>, start: &[u8], shares: &Shares) {
    let found = &shares.summary;
    if !found.bins.is_empty() {
        out.extend_from_slice(start);
        out.push(b',');
        cell::text(out, &shares.distance);
        end_row(out, [found.probability, found.rate].into_iter().chain(found.mean).chain(found.mode));
    }
}

fn sources(out: &mut Vec<u8>, start: &[u8], shares: &Shares) {
    for ((id, share), &mean) in shares.summary.sources.iter().zip(&shares.source_means) {
        out.extend_from_slice(start);
        out.push(b',');
        cell::text(out, id);
        end_row(out, [*share, share * shares.summary.rate].into_iter().chain(mean));
    }
}

fn bins(out: &mut Vec<u8>, start: &[u8], shares: &Shares) {
    for bin in &shares.summary.bins {
        out.extend_from_slice(start);
        let ends = shares.edges().into_iter().zip(bin.index).flat_map(|(edges, i)| edges.iter().skip(i).take(2));
        end_row(out, ends.copied().chain([bin.share, bin.share * shares.summary.rate]).chain(bin.mean));
    }
}
