//! Holds the paths to each other, and the direct path to a sum over point sources.

use std::sync::Arc;

use crate::engine::fixtures::*;
use crate::gmm::{self, Measure, SiteConditions};
use crate::{
    Branch, BranchSet, Calculation, Change, Depths, Levels, Magnitudes, MaximumDistance, Model, NodalPlane, Path,
    Ruptures, Scaling, Settings, Site, Source,
};

fn model(sources: impl IntoIterator<Item = Source>, ground_motion: &str) -> Model {
    let mut model = Model::new(sources);
    model.set_ground_motion(None, [(gmm::by_name(ground_motion).unwrap(), 1.0)]).unwrap();
    model
}

fn settings(maximum_km: f64) -> Settings {
    let mut settings = Settings::new(1.0).unwrap();
    settings.set_truncation(Some(3.0)).unwrap();
    settings.set_maximum_distance(None, MaximumDistance::constant(maximum_km).unwrap());
    settings
}

fn directly(mut settings: Settings) -> Settings {
    settings.use_direct_path_only();
    settings.set_tolerance(3e-4).unwrap();
    settings
}

fn calculation(model: &Model, positions: &[[f64; 2]], settings: Settings) -> Calculation {
    let levels = Levels::new([(Measure::Pga, [0.005, 0.03, 0.1, 0.3, 0.6, 1.2])]).unwrap();
    let conditions = SiteConditions::default().with_vs30(600.0).with_vs30_measured(true).with_z1pt0_m(50.0);
    let sites: Arc<[Site]> = positions.iter().map(|&at| Site::new(at).with_conditions(conditions)).collect();
    Calculation::new(model, levels, sites, settings).unwrap()
}

fn rates(model: &Model, positions: &[[f64; 2]], settings: Settings) -> Vec<Vec<f64>> {
    let curves = calculation(model, positions, settings).curves(0..positions.len()).unwrap();
    curves.sites().map(|site| curves.rates(site).to_vec()).collect()
}

/// The default tolerance, with room for the error of the other side.
#[track_caller]
fn assert_close(ours: &[Vec<f64>], reference: &[Vec<f64>]) {
    assert!(reference.iter().flatten().any(|&rate| rate > 1e-4));
    for (site, (ours, reference)) in ours.iter().zip(reference).enumerate() {
        for (ours, reference) in ours.iter().zip(reference) {
            assert!((ours - reference).abs() <= 1.3e-3 * (reference + 5e-7), "site {site}: {ours} and {reference}");
        }
    }
}

/// Sites on vertices, on edges, inside, outside and about the maximum distance of 120 km, followed by enough more to
/// make tables pay.
fn awkward_sites() -> (Vec<[f64; 2]>, usize) {
    let mut sites = vec![RING[0], RING[3], [10.55, 44.0513], [10.3, 44.4], [11.4, 44.5], [10.5, 42.95], [12.7, 44.3]];
    let count = sites.len();
    sites.extend((0..40).map(|i| [10.0 + 0.02 * f64::from(i), 44.3]));
    (sites, count)
}

#[test]
fn a_zone_gives_the_hazard_of_point_sources_at_the_nodes_of_a_fine_rule() {
    let sites = [[10.2, -0.05], TRIANGLE[1], [10.9, 0.3]];
    for (scaling, name) in [(Scaling::Wc1994, "BooreEtAl2014"), (Scaling::Point, "SadighEtAl1997")] {
        let points = triangle_rule(TRIANGLE).into_iter().map(|(at, share)| point(at, share, scaling));
        let reference = rates(&model(points, name), &sites, settings(300.0));
        let model = model([zone(&TRIANGLE, scaling)], name);
        assert_close(&rates(&model, &sites, directly(settings(300.0))), &reference);
        assert_close(&rates(&model, &sites, settings(300.0)), &reference);
    }
}

#[test]
fn tables_and_merged_weights_agree_with_the_direct_path() {
    let (sites, count) = awkward_sites();
    let cases =
        [(Scaling::Wc1994, "BooreEtAl2014"), (Scaling::Wc1994, "ChiouYoungs2014"), (Scaling::Point, "SadighEtAl1997")];
    for (scaling, name) in cases {
        let model = model([zone(&RING, scaling)], name);
        let reference = rates(&model, &sites[..count], directly(settings(120.0)));
        let paths = |sites| calculation(&model, sites, settings(120.0)).paths().unwrap();
        assert_eq!([&sites[..], &sites[..count]].map(|sites| paths(sites)[0].path), [Path::Tables, Path::Rings]);
        assert_close(&rates(&model, &sites, settings(120.0)), &reference);
        assert_close(&rates(&model, &sites[..count], settings(120.0)), &reference);
    }
}

#[test]
fn the_paths_agree_on_branches_and_a_maximum_distance_by_magnitude() {
    let (sites, count) = awkward_sites();
    let mut model = model([zone(&RING, Scaling::Wc1994)], "BooreAtkinson2008");
    let branches = [Branch::new("low", Change::SetMax(7.1), 0.3), Branch::new("high", Change::ShiftB(-0.1), 0.7)];
    model.add_branch_set(BranchSet::new("set", branches).unwrap()).unwrap();
    let mut settings = settings(120.0);
    settings.set_maximum_distance(None, MaximumDistance::by_magnitude([(5.0, 40.0), (8.0, 150.0)]).unwrap());
    let reference = rates(&model, &sites[..count], directly(settings.clone()));
    assert_close(&rates(&model, &sites, settings.clone()), &reference);
    assert_close(&rates(&model, &sites[..count], settings), &reference);
}

#[test]
fn the_paths_agree_far_north_across_the_date_line_and_round_the_pole() {
    let arctic = [[179.0, 68.0], [-178.5, 68.2], [-179.5, 69.0]];
    let polar = [[0.0, 89.5], [120.0, 89.3], [-120.0, 89.6]];
    for (ring, sites) in [(arctic, [[180.0, 68.4], [177.0, 69.0]]), (polar, [[0.0, 90.0], [60.0, 88.8]])] {
        let model = model([zone(&ring, Scaling::Wc1994)], "BooreEtAl2014");
        assert_close(&rates(&model, &sites, settings(200.0)), &rates(&model, &sites, directly(settings(200.0))));
    }
}

#[test]
fn results_depend_on_neither_threads_nor_ranges_nor_instruction_sets() {
    let (sites, _) = awkward_sites();
    let other = RING.map(|[lon, lat]| [lon + 2.5, lat]);
    let model = model([zone(&RING, Scaling::Wc1994), zone(&other, Scaling::Peer)], "BooreEtAl2014");
    let whole = rates(&model, &sites, settings(120.0));
    let mut threaded = settings(120.0);
    threaded.set_threads(3).unwrap();
    assert_eq!(rates(&model, &sites, threaded), whole);
    for site in [0, 6, 20] {
        let part = calculation(&model, &sites, settings(120.0)).curves(site..site + 1).unwrap();
        assert_eq!(part.rates(site), whole[site]);
    }
    let alone = rates(&model, &sites[..1], settings(120.0));
    vmath::for_each_level(|level| {
        assert_eq!(rates(&model, &sites, settings(120.0)), whole, "{level}");
        assert_eq!(rates(&model, &sites[..1], settings(120.0)), alone, "{level}");
    });
}

#[test]
fn continuous_magnitudes_without_scatter_meet_the_closed_form() {
    let magnitudes = Magnitudes::gutenberg_richter(1.0, 1.0, 5.0, 8.0).unwrap();
    let source = Source::point("p", [0.0, 0.0], magnitudes, Depths::fixed(10.0).unwrap(), Ruptures::points()).unwrap();
    let mut settings = settings(100.0);
    settings.set_truncation(Some(0.0)).unwrap();
    let calculation = calculation(&model([source], "Cornell1979"), &[[0.0, 0.0]], settings);
    let curves = calculation.curves(0..1).unwrap();
    assert!(curves.estimate(0).meets_tolerance());
    for (level, rate) in calculation.levels().values().iter().zip(curves.rates(0)) {
        let least = ((level.ln() + 0.152 + 1.803 * 35_f64.ln()) / 0.859).clamp(5.0, 8.0);
        let exact = (10_f64.powf(5.0 - least) - 1e-3) / (1.0 - 1e-3);
        assert!((rate - exact).abs() <= curves.estimate(0).error() * (exact + 5e-7), "{rate} and {exact} at {level} g");
    }
}

#[test]
fn a_sliver_that_ends_a_truncated_curve_is_not_missed() {
    let ring =
        [[10.084, 45.021], [10.073, 45.119], [9.929, 45.176], [9.901, 44.913], [10.025, 44.812], [10.125, 44.888]];
    let model = model([zone(&ring, Scaling::Wc1994)], "ToroEtAl2002");
    let mut settings = settings(300.0);
    settings.set_truncation(Some(2.0)).unwrap();
    let mut reference = directly(settings.clone());
    reference.set_tolerance(5e-5).unwrap();
    // The curve's end passes a level on the way out.
    let sites: Vec<[f64; 2]> = (0..16).map(|i| [10.3 + 0.04 * f64::from(i), 44.7]).collect();
    assert_close(&rates(&model, &sites, settings), &rates(&model, &sites, reference));
}

#[test]
fn a_range_of_depths_cut_by_the_maximum_distance_meets_the_closed_form() {
    // Every earthquake exceeds the lowest level, and those above 13.7 km count.
    let magnitudes = Magnitudes::arbitrary([(7.0, 1.0)]).unwrap();
    let source = Source::point("p", [0.0; 2], magnitudes, Depths::uniform(2.0, 30.0).unwrap(), Ruptures::points());
    let curves =
        calculation(&model([source.unwrap()], "Cornell1979"), &[[0.0; 2]], settings(13.7)).curves(0..1).unwrap();
    assert!(curves.estimate(0).meets_tolerance());
    assert_near(curves.rates(0)[0] / (11.7 / 28.0), 1.0, curves.estimate(0).error());
}

#[test]
fn a_small_zone_has_its_whole_rate_at_sites_on_its_edges_however_far_the_maximum_distance() {
    let ring = [[20.0, 0.0], [20.06, 0.0], [20.06, 0.05], [20.0, 0.05]];
    let (model, whole) = (model([zone(&ring, Scaling::Wc1994)], "Cornell1979"), magnitudes(1.0).rate());
    let sites: Vec<[f64; 2]> = (0..30).map(|i| [20.0, 0.05 * f64::from(i) / 29.0]).collect();
    for rates in rates(&model, &sites, settings(1_500.0)) {
        assert_near(rates[0] / whole, 1.0, 5e-5);
    }
}

#[test]
fn a_jump_along_strike_is_not_missed_from_afar() {
    // The hanging-wall terms jump where Rx is 0, even at 200 km, and these sites look along the strike.
    let ruptures = Ruptures::new(Scaling::Wc1994, 1.5, 0.0, 20.0, [(NodalPlane::new(50.0, 35.0, 90.0).unwrap(), 1.0)]);
    let (polygon, depths) = (distdist::earth::Polygon::new(RING).unwrap(), Depths::fixed(12.0).unwrap());
    let source = Source::zone("zone", [polygon], magnitudes(1.0), depths, ruptures.unwrap()).unwrap();
    let model = model([source], "ChiouYoungs2014");
    let sites: Vec<[f64; 2]> = (0..24).map(|i| [11.6 + 0.05 * f64::from(i), 45.7]).collect();
    let reference = rates(&model, &sites, directly(settings(300.0)));
    assert_close(&rates(&model, &sites, settings(300.0)), &reference);
    assert_close(&rates(&model, &sites[1..], settings(300.0)), &reference[1..]);
}

#[test]
fn a_near_zone_takes_the_ring_path_however_far_the_maximum_distance() {
    let (sites, count) = awkward_sites();
    let model = model([zone(&RING, Scaling::Wc1994)], "BooreEtAl2014");
    let cost = |settings| calculation(&model, &sites, settings).site_costs().sum::<f64>();
    assert!(cost(settings(9_000.0)) < 0.1 * cost(directly(settings(9_000.0))));
    let reference = rates(&model, &sites[..count], directly(settings(9_000.0)));
    assert_close(&rates(&model, &sites, settings(9_000.0)), &reference);
}
