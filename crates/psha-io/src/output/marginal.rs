//! OpenQuake's disaggregation files: one for each site and choice of axes, holding each bin's probability.

use std::collections::BTreeMap;

use super::cell;
use super::number::{scientific, shortest};
use super::plan::{Plan, Record};
use super::shares::Shares;
use super::table::{end_row, head, years};

/// As a file's name spells them, in the order of [`Shares::cells`]. A column's heading is the same in lower case.
const AXES: [&str; 4] = ["TRT", "Mag", "Dist", "Eps"];
/// Past this many bins, the empty ones are left out.
const DENSE_BINS: usize = 1_000_000;

/// The names and texts of a site's files. As in OpenQuake, a site with no hazard has none.
pub(super) fn files<'a>(plan: &'a Plan, site: &'a Record<'_>) -> impl Iterator<Item = (String, Vec<u8>)> + 'a {
    let first = site.disaggregations.iter().find(|shares| !shares.cells.is_empty());
    first.into_iter().flat_map(move |first| plan.marginals.iter().map(move |kind| file(plan, site, first, kind)))
}

fn file(plan: &Plan, site: &Record<'_>, first: &Shares, kind: &str) -> (String, Vec<u8>) {
    let axes: Vec<usize> = (0..AXES.len()).filter(|&axis| kind.split('_').any(|name| name == AXES[axis])).collect();
    let (suffix, column) = if plan.one_realization { ("", "rlz0") } else { ("-mean", "mean") };
    let names = ["imt", "iml", "poe"].into_iter().chain(axes.iter().map(|&axis| AXES[axis])).chain([column]);
    let mut out = head(plan, &about(plan, site, first), &names.map(str::to_lowercase).collect::<Vec<_>>());
    for shares in site.disaggregations.iter().filter(|shares| !shares.cells.is_empty()) {
        let found = &shares.summary;
        for (index, share) in bins(shares, &axes) {
            out.extend_from_slice(found.measure.as_bytes());
            for value in [found.level, shares.target] {
                out.push(b',');
                scientific(&mut out, value);
            }
            if axes.contains(&0) {
                out.push(b',');
                cell::text(&mut out, found.regions.get(index[0]).map_or("", |(region, _)| region));
            }
            let ends =
                axes.iter().filter(|&&axis| axis > 0).map(|&axis| shares.edges()[axis - 1].iter().skip(index[axis]));
            let middles = ends.map(|ends| 0.5 * ends.take(2).sum::<f64>());
            end_row(&mut out, middles.chain([-(-share * found.rate * plan.job.years).exp_m1()]));
        }
    }
    (format!("{kind}{suffix}-{}.csv", site.index), out)
}

/// Shares summed over the other axes, whose indices are 0.
fn bins(shares: &Shares, axes: &[usize]) -> BTreeMap<[usize; 4], f64> {
    let kept =
        |index: [usize; 4], other: usize| std::array::from_fn(|a| if axes.contains(&a) { index[a] } else { other });
    let [magnitudes, distances, epsilons] = shares.edges().map(|edges| edges.len().saturating_sub(1));
    let [t, m, d, e]: [usize; 4] = kept([shares.summary.regions.len(), magnitudes, distances, epsilons], 1);
    let count = [t, m, d, e].into_iter().fold(1, usize::saturating_mul);
    let empty =
        (0..if count <= DENSE_BINS { count } else { 0 }).map(|i| [i / e / d / m, i / e / d % m, i / e % d, i % e]);
    let mut sums: BTreeMap<_, _> = empty.map(|index| (index, 0.0)).collect();
    for &(index, share) in &shares.cells {
        *sums.entry(kept(index, 0)).or_default() += share;
    }
    sums
}

fn about(plan: &Plan, site: &Record<'_>, shares: &Shares) -> String {
    let [magnitudes, distances, epsilons] =
        shares.edges().map(|edges| edges.iter().map(|&edge| shortest(edge)).collect::<Vec<_>>().join(", "));
    let regions: Vec<_> = shares.summary.regions.iter().map(|(region, _)| cell::literal(region)).collect();
    let [lon, lat] = site.position.map(shortest);
    format!(
        "{}, mag_bin_edges=[{magnitudes}], dist_bin_edges=[{distances}], eps_bin_edges=[{epsilons}], \
         tectonic_region_types=[{}], lon={lon}, lat={lat}",
        years(plan),
        regions.join(", "),
    )
}
