//! Shares of the hazard, against a plain sum over a fine grid.

use std::sync::Arc;

use psha::gmm::{self, Input, Measure, SiteConditions};
use psha::{
    Axis, Calculation, Depths, DesignLevel, Disaggregation, DisaggregationRequest, Edges, Epsilon, Magnitudes,
    MapMethod, Model, Ruptures, Site, Source, Target,
};

use crate::two_zones::{self as zones, Quake, assert_close, tail};

const LEVEL: f64 = 0.2;
const AXES: [Axis; 5] = [Axis::Source, Axis::Region, Axis::Magnitude, Axis::Distance, Axis::Epsilon];

fn request() -> DisaggregationRequest {
    DisaggregationRequest::new(Measure::Pga, Target::Level(LEVEL)).unwrap()
}

fn disaggregate(truncation: Option<f64>, request: &DisaggregationRequest) -> Disaggregation {
    zones::calculation(zones::settings(truncation)).disaggregate(0, request).unwrap()
}

#[test]
fn each_bin_has_the_rate_and_the_means_of_a_plain_sum() {
    let quakes = zones::quakes();
    for truncation in [None, Some(2.5)] {
        let found = disaggregate(truncation, &request().with_magnitude_edges(Edges::every(0.4).unwrap()));
        let total = zones::rate(LEVEL, truncation);
        let bins = found.bins(&[Axis::Source, Axis::Magnitude, Axis::Distance, Axis::Epsilon]);
        assert!(bins.len() > 40);
        let mut covered = 0.0;
        for bin in bins {
            let ends = |edges: &[f64], index: Option<usize>| edges[index.unwrap()]..edges[index.unwrap() + 1];
            let magnitudes = ends(found.magnitude_edges(), bin.magnitude);
            let distances = ends(found.distance_edges_km(), bin.distance);
            let epsilons = ends(found.epsilon_edges(), bin.epsilon);
            let inside = quakes.iter().filter(|quake| {
                bin.source == Some(quake.source)
                    && magnitudes.contains(&quake.magnitude)
                    && distances.contains(&quake.distance_km)
            });
            let [mut rate, mut magnitude, mut distance] = [0.0; 3];
            for quake in inside {
                let from = quake.epsilon(LEVEL).clamp(epsilons.start, epsilons.end);
                let part = quake.rate * (tail(from, truncation) - tail(epsilons.end, truncation));
                [rate, magnitude, distance] =
                    [rate + part, magnitude + part * quake.magnitude, distance + part * quake.distance_km];
            }
            assert!((bin.share - rate / total).abs() < 1e-4, "{bin:?}, not {}", rate / total);
            assert!(epsilons.contains(&bin.mean.epsilon), "{bin:?}");
            if bin.share > 0.01 {
                assert_close(bin.mean.magnitude, magnitude / rate);
                assert_close(bin.mean.distance_km, distance / rate);
            }
            covered += rate;
        }
        assert_close(covered, total);
    }
}

#[test]
fn shares_add_up_to_the_curves_rate_by_any_axes() {
    let calculation = zones::calculation(zones::settings(Some(3.0)));
    let (found, curves) = (calculation.disaggregate(0, &request()).unwrap(), calculation.curves(0..1).unwrap());
    assert_eq!(found.rate(), curves.rates(0)[3]);
    for choice in 0..32 {
        let axes: Vec<Axis> = (0..5).filter(|axis| choice >> axis & 1 == 1).map(|axis| AXES[axis]).collect();
        let bins = found.bins(&axes);
        assert!((bins.iter().map(|bin| bin.share).sum::<f64>() - 1.0).abs() < 1e-13);
        assert!((bins.iter().map(|bin| bin.rate).sum::<f64>() / found.rate() - 1.0).abs() < 1e-13);
    }
}

#[test]
fn the_mean_scenario_follows_the_choice_of_distance_and_epsilon() {
    let (quakes, total) = (zones::quakes(), zones::rate(LEVEL, None));
    let mean =
        |of: &dyn Fn(&Quake) -> f64| quakes.iter().map(|q| q.exceeding(LEVEL, None) * of(q)).sum::<f64>() / total;
    let usual = disaggregate(None, &request()).mean().unwrap();
    assert_close(usual.magnitude, mean(&|quake| quake.magnitude));
    assert_close(usual.distance_km, mean(&|quake| quake.distance_km));
    // The mean of a normal tail is the density at its start over its probability.
    let beyond = |x: f64| (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt() / tail(x, None);
    assert_close(usual.epsilon, mean(&|quake| beyond(quake.epsilon(LEVEL))));

    let other = request().with_epsilon(Epsilon::Threshold).with_distance(Input::Repi).unwrap();
    let other = disaggregate(None, &other).mean().unwrap();
    assert_close(other.epsilon, mean(&|quake| quake.epsilon(LEVEL)));
    let depth_km = |quake: &Quake| if quake.source == "disk" { 8.0_f64 } else { 30.0 };
    assert_close(other.distance_km, mean(&|quake| (quake.distance_km.powi(2) - depth_km(quake).powi(2)).sqrt()));
}

#[test]
fn threshold_epsilon_bins_have_the_shares_of_a_plain_sum() {
    let (quakes, total) = (zones::quakes(), zones::rate(LEVEL, None));
    let found = disaggregate(None, &request().with_epsilon(Epsilon::Threshold));
    for bin in found.bins(&[Axis::Epsilon]) {
        let ends = &found.epsilon_edges()[bin.epsilon.unwrap()..];
        let inside = quakes.iter().filter(|quake| (ends[0]..ends[1]).contains(&quake.epsilon(LEVEL)));
        let share = inside.map(|quake| quake.exceeding(LEVEL, None)).sum::<f64>() / total;
        assert!((bin.share - share).abs() < 1e-3, "{bin:?}, not {share}");
    }
}

#[test]
fn a_value_on_an_edge_is_in_the_bin_above_and_nothing_outside_the_edges_is_lost() {
    // The fault has magnitudes 6.5 and 7.2 at 50 km, and the disk has smaller ones from 8 km.
    let request = request()
        .with_magnitude_edges(Edges::at([6.0, 6.5, 7.2]).unwrap())
        .with_distance_edges(Edges::at([0.0, 50.0, 100.0, 200.0]).unwrap());
    let found = disaggregate(None, &request);
    assert_eq!(found.magnitude_edges(), [f64::NEG_INFINITY, 6.0, 6.5, 7.2, f64::INFINITY]);
    assert_eq!(found.distance_edges_km(), [0.0, 50.0, 100.0, 200.0]);
    let bins = found.bins(&[Axis::Source, Axis::Magnitude, Axis::Distance]);
    let places: Vec<_> =
        bins.iter().map(|bin| (bin.source.unwrap(), bin.magnitude.unwrap(), bin.distance.unwrap())).collect();
    let disk = [("disk", 0, 0), ("disk", 0, 1), ("disk", 1, 0), ("disk", 1, 1)];
    assert_eq!(places, [&disk[..], &[("fault", 2, 1), ("fault", 3, 1)]].concat());
    let mode = found.mode(&[Axis::Magnitude, Axis::Distance]).unwrap();
    assert_eq!((mode.magnitude, mode.distance), (Some(0), Some(0)));
}

#[test]
fn bins_closed_above_hold_their_upper_edge_and_the_first_holds_both() {
    let [_, fault] = zones::sources();
    let model = zones::with_cornell(Model::new([fault]));
    let calculation =
        Calculation::new(&model, zones::levels(), [Site::new([0.0, 0.0])], zones::settings(None)).unwrap();
    let edges_of_bins = |edges: Edges| {
        let found = calculation.disaggregate(0, &request().with_magnitude_edges(edges.closed_above())).unwrap();
        let ends = |index: usize| [0, 1].map(|end| found.magnitude_edges()[index + end]);
        found.bins(&[Axis::Magnitude]).iter().map(|bin| ends(bin.magnitude.unwrap())).collect::<Vec<_>>()
    };
    assert_eq!(edges_of_bins(Edges::every(0.1).unwrap()), [[6.5, 6.6], [7.1, 7.2]]);
    assert_eq!(edges_of_bins(Edges::at([6.0, 6.5, 7.2]).unwrap()), [[6.0, 6.5], [6.5, 7.2]]);
}

#[test]
fn without_scatter_only_the_earthquakes_whose_median_exceeds_count() {
    // At the fault's 50 km, Cornell's median is 0.095 g for magnitude 6.5 and 0.173 g for 7.2.
    let found = disaggregate(Some(0.0), &DisaggregationRequest::new(Measure::Pga, Target::Level(0.15)).unwrap());
    let fault = found.bins(&[Axis::Source])[1];
    assert!((fault.rate / 0.001 - 1.0).abs() < 1e-2 && (fault.mean.magnitude - 7.2).abs() < 1e-12, "{fault:?}");
    assert_eq!(fault.mean.epsilon, 0.0);
}

#[test]
fn a_bin_that_holds_a_mere_sliver_of_a_zone_has_its_mean_distance_to_a_tenth_of_its_size() {
    let disk = Arc::new(distdist::Disk::new([0.0, 0.0], 60.0).unwrap());
    let magnitudes = Magnitudes::arbitrary([(6.0, 1e-6)]).unwrap();
    let disk = Source::shape("disk", disk, magnitudes, Depths::default(), Ruptures::points()).unwrap();
    // The other source has so much more of the hazard that the tolerance asks nothing of the disk.
    let [_, other] = zones::sources();
    let model = zones::with_cornell(Model::new([disk, other]));
    let calculation = Calculation::new(&model, zones::levels(), [Site::new([0.0; 2])], zones::settings(None)).unwrap();
    // Only epicentres within 400 m have an epsilon below the first edge, and their mean distance is two thirds of that.
    let edge = Quake { source: "disk", magnitude: 6.0, distance_km: 0.4, rate: 0.0 }.epsilon(LEVEL);
    let request = request().with_epsilon(Epsilon::Threshold).with_epsilon_edges(Edges::at([-9.0, edge, 9.0]).unwrap());
    let found = calculation.disaggregate(0, &request).unwrap();
    let sliver = found.bins(&[Axis::Source, Axis::Epsilon])[0];
    assert!(sliver.share < 1e-3 && (sliver.mean.distance_km / 0.4 - 2.0 / 3.0).abs() < 0.1, "{sliver:?}");
}

#[test]
fn the_centre_of_peers_area_source_has_the_mean_scenario_that_haz45_gives() {
    // Set 1, case 10 of the PEER verification tests is a polygon that stands for this circle.
    let circle = Arc::new(distdist::earth::Circle::new([-122.0, 38.0], 100.0).unwrap());
    let magnitudes = Magnitudes::gutenberg_richter(0.0395, 0.9, 5.0, 6.5).unwrap();
    let area = Source::shape("area", circle, magnitudes, Depths::fixed(5.0).unwrap(), Ruptures::points()).unwrap();
    let mut model = Model::new([area]);
    model.set_ground_motion(None, [(gmm::by_name("SadighEtAl1997").unwrap(), 1.0)]).unwrap();
    let site = Site::new([-122.0, 38.0]).with_conditions(SiteConditions::default().with_vs30(800.0));
    let calculation = Calculation::new(&model, zones::levels(), [site], zones::settings(None)).unwrap();
    let mean = calculation.disaggregate(0, &request()).unwrap().mean().unwrap();
    assert!((mean.magnitude - 5.61).abs() < 0.005 && (mean.distance_km - 14.1).abs() < 0.05, "{mean:?}");
}

#[test]
fn a_probability_is_disaggregated_at_its_design_level_if_it_has_one() {
    let at = |probability| DisaggregationRequest::new(Measure::Pga, Target::Probability(probability, MapMethod::Solve));
    let found = disaggregate(None, &at(0.02).unwrap());
    assert_close(found.level().value(), zones::root(|level| zones::probability(zones::rate(level, None)), 0.02));
    assert_close(found.probability(), 0.02);

    let none = disaggregate(None, &at(0.9).unwrap());
    assert_eq!((none.level(), none.mean(), none.bins(&AXES).len()), (DesignLevel::Unreached, None, 0));
}

#[test]
fn too_many_bins_are_refused() {
    let (calculation, narrow) = (zones::calculation(zones::settings(None)), Edges::every(0.001).unwrap());
    for request in [request().with_magnitude_edges(narrow.clone()), request().with_epsilon_edges(narrow)] {
        assert!(calculation.disaggregate(0, &request).unwrap_err().to_string().contains("bins than the limit"));
    }
}

#[test]
fn a_level_that_nothing_reaches_has_no_bins() {
    let found = disaggregate(Some(1.0), &DisaggregationRequest::new(Measure::Pga, Target::Level(5.0)).unwrap());
    assert_eq!((found.rate(), found.mean(), found.mode(&AXES)), (0.0, None, None));
}
