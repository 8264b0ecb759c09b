//! A job's `[disaggregation]` table.

use psha::gmm::{Input, Measure};
use psha::{DisaggregationRequest, Edges, Epsilon, MapMethod, Target};

use super::levels;
use super::node::{Kind, Node};
use super::reader::Reader;

const BINS: [&str; 3] = ["magnitude_bins", "distance_bins_km", "epsilon_bins"];
const DISTANCES: [(&str, Input); 4] =
    [("rrup", Input::Rrup), ("rjb", Input::Rjb), ("rhypo", Input::Rhypo), ("repi", Input::Repi)];
const EPSILONS: [(&str, Epsilon); 2] = [("exceeding", Epsilon::Exceeding), ("threshold", Epsilon::Threshold)];

/// A request for each probability of each measure, and then for each level. With neither, the job's `poes` stand in.
pub(super) fn read(
    reader: &mut Reader<'_>,
    table: &Node,
    measures: &[Measure],
    years: f64,
    job_poes: Option<&[f64]>,
) -> Option<Vec<DisaggregationRequest>> {
    reader.table(table, &[&["poes", "return_periods", "levels", "distance", "epsilon"][..], &BINS].concat())?;
    let poes = levels::probabilities(reader, table, Some(years));
    let levels = reader.optional(table, "levels", levels::by_measure);
    let [magnitudes, distances, epsilons] = BINS.map(|key| reader.optional(table, key, edges));
    let distance = reader.optional(table, "distance", |reader, node| reader.word(node, &DISTANCES));
    let epsilon = reader.optional(table, "epsilon", |reader, node| reader.word(node, &EPSILONS));
    let (poes, levels, distance, epsilon) = (poes?, levels?.unwrap_or_default(), distance?, epsilon?);
    let (magnitudes, distances, epsilons) = (magnitudes?, distances?, epsilons?);

    let poes = if poes.is_empty() && levels.is_empty() { job_poes? } else { &poes };
    let solved =
        |&measure: &Measure| poes.iter().map(move |&poe| (measure, Target::Probability(poe, MapMethod::Solve)));
    let given =
        levels.iter().flat_map(|(measure, levels)| levels.iter().map(|&level| (*measure, Target::Level(level))));
    let targets: Vec<_> = measures.iter().flat_map(solved).chain(given).take(psha::limits::LEVELS + 1).collect();
    if targets.is_empty() && !measures.is_empty() {
        return reader.fail(table, "give \"poes\", \"return_periods\" or \"levels\" to disaggregate");
    }
    reader.keep(table, crate::limits::check("disaggregations", targets.len(), psha::limits::LEVELS))?;
    let requests = targets.into_iter().map(|(measure, target)| {
        let mut request = DisaggregationRequest::new(measure, target)?.with_epsilon(epsilon.unwrap_or_default());
        request = magnitudes.iter().cloned().fold(request, DisaggregationRequest::with_magnitude_edges);
        request = distances.iter().cloned().fold(request, DisaggregationRequest::with_distance_edges);
        request = epsilons.iter().cloned().fold(request, DisaggregationRequest::with_epsilon_edges);
        distance.into_iter().try_fold(request, DisaggregationRequest::with_distance)
    });
    reader.keep(table, requests.collect::<Result<_, psha::Error>>())
}

/// A width, or a list of edges.
fn edges(reader: &mut Reader<'_>, node: &Node) -> Option<Edges> {
    let edges = if matches!(node.kind, Kind::List(_)) {
        Edges::at(reader.numbers(node)?)
    } else {
        Edges::every(reader.number(node)?)
    };
    reader.keep(node, edges)
}
