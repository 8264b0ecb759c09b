//! What sound files mean.

use psha::gmm::Measure;
use psha::{Epsilon, MapMethod, Scaling, Statistic, Target};

use super::{Case, assert_near, meaning, parts, remarks};

/// The job with its zone made a point, so that OpenQuake needs no grid for it.
fn without_zones() -> Case {
    let case = Case::new();
    let zones = case.text("zones.xml").replace("areaSource", "pointSource").replace("areaGeometry", "pointGeometry");
    let (before, after) = (zones.split("<gml:Polygon>").next().unwrap(), zones.split("</gml:Polygon>").last().unwrap());
    case.write("zones.xml", format!("{before}<gml:Point><gml:pos>7.75 47.2</gml:pos></gml:Point>{after}"))
}

/// `expected` holds each site's probabilities, as OpenQuake 3.26.2 gives them for the same files.
#[track_caller]
fn assert_curves<const N: usize>(case: &Case, statistic: Statistic, expected: &[[f64; N]]) {
    let curves = case.read().calculation(1).unwrap().curves(0..expected.len()).unwrap();
    for (site, expected) in expected.iter().enumerate() {
        curves.probabilities(site, statistic).iter().zip(expected).for_each(|(&ours, &p)| assert_near(ours, p, 1e-3));
    }
}

/// The third site is left to the next test: OpenQuake counts its source several times over in this tree.
#[test]
fn every_kind_of_source_and_branch_gives_openquakes_hazard() {
    let means = [
        [5.912397e-1, 1.325264e-1, 7.416640e-4, 4.807083e-1, 1.865041e-2, 0.0],
        [5.361852e-1, 7.657839e-2, 2.192433e-3, 3.937160e-1, 2.836322e-2, 0.0],
    ];
    assert_curves(&without_zones(), Statistic::Mean, &means);
    let quantiles = [[6.190165e-1, 1.517609e-1, 9.069724e-4], [5.939764e-1, 8.535665e-2, 2.453854e-3]];
    assert_curves(&without_zones(), Statistic::Quantile(1), &quantiles);
}

#[test]
fn an_extended_model_gives_openquakes_hazard() {
    let case = without_zones().set("source_model_logic_tree_file", "extending_tree.xml");
    let means = [
        [5.853672e-1, 1.321356e-1, 7.415811e-4, 4.742044e-1, 1.849279e-2, 0.0],
        [5.267344e-1, 7.433041e-2, 2.184873e-3, 3.833022e-1, 2.765236e-2, 0.0],
        [4.485920e-1, 6.645831e-2, 4.593627e-5, 3.847950e-1, 6.256925e-3, 0.0],
    ];
    assert_curves(&case, Statistic::Mean, &means);

    // Under `points` every realization is changed, and under `with` only those that add the zone.
    let gated = |id: &str| {
        let case = without_zones().set("source_model_logic_tree_file", "extending_tree.xml");
        case.edit("extending_tree.xml", "\"Shield\"", &format!("\"Shield\" applyToBranches=\"{id}\""))
    };
    assert_curves(&gated("points"), Statistic::Mean, &means);
    let curves = gated("with").read().calculation(1).unwrap().curves(2..3).unwrap();
    let unchanged = 4.199940e-1;
    assert_near(curves.probabilities(2, Statistic::Mean)[0], 0.7 * means[2][0] + 0.3 * unchanged, 1e-3);
}

#[test]
fn a_tree_that_openquake_does_not_follow_gets_a_warning() {
    let job = Case::new().edit("source_tree.xml", " applyToBranches=\"points\"", "").read();
    assert!(remarks(&job).contains("branch set \"b\": it has no applyToBranches"), "{}", remarks(&job));
}

#[test]
fn a_zone_keeps_its_outline_magnitudes_and_ruptures() {
    let job = Case::new().read();
    let zone = parts(&job, "zone")[0];
    assert_eq!(
        (zone.region(), zone.ruptures().scaling(), zone.ruptures().aspect_ratio()),
        ("Crust", Scaling::Wc1994, 1.5)
    );
    assert_eq!((zone.depths().min_km(), zone.depths().max_km(), zone.ruptures().lower_depth_km()), (5.0, 12.0, 18.0));
    assert_eq!((zone.magnitudes().min(), zone.magnitudes().max()), (5.1, 6.7));
    assert_near(zone.magnitudes().rate(), 10f64.powf(3.1 - 5.0) - 10f64.powf(3.1 - 6.8), 1e-12);
    for corner in [[7.5, 47.0], [8.0, 47.0], [8.0, 47.4], [7.5, 47.4]] {
        assert!(zone.outline()[0].iter().any(|point| (point[0] - corner[0]).hypot(point[1] - corner[1]) < 1e-9));
    }
}

#[test]
fn each_point_of_a_multi_point_source_has_its_own_magnitudes() {
    let spans = |case: Case| -> Vec<_> {
        let job = case.read();
        let span =
            |magnitudes: &psha::Magnitudes| (magnitudes.min(), magnitudes.max(), (magnitudes.rate() * 1e3).round());
        parts(&job, "cells").iter().map(|point| span(point.magnitudes())).collect()
    };
    assert_eq!(spans(Case::new()), [(5.25, 5.75, 5.0), (5.25, 5.75, 6.0)]);
    let arbitrary = Case::new().edit("points.xml", "kind=\"incrementalMFD\"", "kind=\"arbitraryMFD\"").edit(
        "points.xml",
        "<min_mag>5.25</min_mag><bin_width>0.5 0.25</bin_width>",
        "<magnitudes>5 6 5.5 7 6.5</magnitudes>",
    );
    assert_eq!(spans(arbitrary), [(5.0, 6.0, 5.0), (5.5, 7.0, 6.0)]);
}

#[test]
fn measures_are_ordered_by_period_with_their_levels() {
    let job =
        Case::new().set("intensity_measure_types_and_levels", "{'SA(2)': linscale(1, 2, 3), 'PGA': [0, 1]}").read();
    assert_eq!(job.levels().measures(), [Measure::Pga, Measure::Sa(2.0)]);
    assert_eq!(job.levels().values(), [1e-10, 1.0, 1.0, 1.5, 2.0]);
    assert_near(Case::new().read().levels().values()[4], 0.1, 1e-14);
}

#[test]
fn limits_by_region_fall_back_as_openquakes_do() {
    let job = Case::new().read();
    let km = |job: &psha_io::Job, region, magnitude| job.settings().maximum_distance(region).at(magnitude);
    assert_eq!([km(&job, "Crust", 6.0), km(&job, "Crust", 8.5), km(&job, "Shield", 6.0)], [200.0, 0.0, 150.0]);
    assert_eq!([job.settings().minimum_magnitude("Crust"), job.settings().minimum_magnitude("Shield")], [5.2, 4.5]);

    let job = Case::new().set("maximum_distance", "{'Crust': 80}").set("minimum_magnitude", "{'Shield': 5.5}").read();
    assert_eq!((km(&job, "Shield", 6.0), job.settings().minimum_magnitude("Crust")), (80.0, 5.5));
    assert!(remarks(&job).contains("no value for \"Shield\"") && remarks(&job).contains("no value for \"Crust\""));
}

#[test]
fn an_override_displaces_the_files_value_and_its_rivals() {
    let case = Case::new().set("GSIM", "BooreAtkinson2008").set("sites", "1 2").set("source_model_file", "zones.xml");
    let job = case.set("truncation_level", "2").set("quantiles", "").set("tolerance", "0.01").read();
    assert_eq!((job.settings().truncation(), job.settings().tolerance()), (Some(2.0), 0.01));
    assert!(job.settings().quantiles().is_empty() && job.model().branch_sets().is_empty());
    assert_eq!(job.sites().iter().map(psha::Site::position).collect::<Vec<_>>(), [[1.0, 2.0]]);
    assert_eq!(job.model().ground_motion("Crust")[0].0.name(), "BooreAtkinson2008");
    assert!(remarks(&job).contains("sites_csv is not used"));
}

#[test]
fn sampling_serves_only_the_quantiles() {
    let job = Case::new().add("number_of_logic_tree_samples = 20").read();
    assert_eq!((job.settings().samples(), job.settings().seed()), (Some(20), 7));
    let job = Case::new().add("number_of_logic_tree_samples = 20").set("quantiles", "").read();
    assert!(job.settings().samples().is_none() && remarks(&job).contains("the mean is the exact one"));
}

#[test]
fn a_discarded_region_leaves_only_the_branch_sets_that_others_depend_on() {
    let job = Case::new().add("discard_trts = Shield").read();
    assert!(parts(&job, "smoothed").is_empty() && remarks(&job).contains("leaves out the sources of \"Shield\""));
    assert_eq!(job.model().branch_sets().iter().map(psha::BranchSet::id).collect::<Vec<_>>(), ["ab", "mmax", "b"]);
}

#[test]
fn a_file_with_a_space_in_its_name_is_one_file() {
    let case = Case::new();
    let points = case.text("points.xml");
    let case = case.write("my points.xml", points).edit("source_tree.xml", ">points.xml<", ">my points.xml<");
    assert_eq!(meaning(&case.read()), meaning(&Case::new().read()));
}

#[test]
fn a_csv_table_is_a_ground_motion_model() {
    let rows =
        ["PGA", "SA(1.0)"].map(|m| format!("{m},4,0,0.1,0.6\n{m},4,500,1e-4,0.6\n{m},8,0,1,0.6\n{m},8,500,0.01,0.6\n"));
    let case = Case::new().write("local.csv", format!("measure,magnitude,rrup,median,sigma\n{}", rows.concat()));
    let case = case.edit("ground_motion_tree.xml", "BooreAtkinson2008", "[GMPETable]\n  gmpe_table = \"local.csv\"");
    assert_eq!(case.read().model().ground_motion("Shield")[0].0.name(), "local");
    case.edit("ground_motion_tree.xml", "local.csv", "local.hdf5").fails(&["HDF5 is not supported"]);
}

#[test]
fn a_disaggregation_is_asked_for_each_measure_and_target() {
    let mode =
        || Case::new().set("calculation_mode", "disaggregation").add("mag_bin_width = 0.25\nnum_epsilon_bins = 3");
    let job = mode().add("epsilon_star = true\ndisagg_bin_edges = {'dist': [0, 20, 100]}").read();
    let expected =
        psha::DisaggregationRequest::new(Measure::Sa(1.0), Target::Probability(0.02, MapMethod::Interpolate))
            .unwrap()
            .with_magnitude_edges(psha::Edges::every(0.25).unwrap().closed_above())
            .with_distance_edges(psha::Edges::at([0.0, 20.0, 100.0]).unwrap())
            .with_epsilon_edges(psha::Edges::at([-3.0, -1.0, 1.0, 3.0]).unwrap())
            .with_epsilon(Epsilon::Threshold);
    assert_eq!((job.disaggregations().len(), &job.disaggregations()[3]), (4, &expected));

    let at_level = mode().add("iml_disagg = {'PGA': 0.2}").set("hazard_maps", "").set("poes", "");
    let job = at_level.set("intensity_measure_types_and_levels", "").read();
    assert_eq!((job.levels().values(), job.disaggregations()[0].target()), (&[0.2][..], Target::Level(0.2)));
    mode().add("poes_disagg = 0.5").fails(&["poes_disagg|differs from poes"]);
}
