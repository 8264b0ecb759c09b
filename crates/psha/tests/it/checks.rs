//! What a calculation refuses, and what it warns of.

use std::sync::Arc;

use distdist::Ball;
use psha::gmm::{self, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Calculation, Change, Depths, Levels, Magnitudes, MaximumDistance, Model, Ruptures, Settings,
    Site, Source,
};

use crate::two_zones as zones;

fn point(min: f64, max: f64) -> Source {
    let magnitudes = Magnitudes::gutenberg_richter(0.1, 1.0, min, max).unwrap();
    Source::point("point", [10.0, 45.0], magnitudes, Depths::fixed(10.0).unwrap(), Ruptures::points()).unwrap()
}

fn with_boore(mut model: Model) -> Model {
    model.set_ground_motion(None, [(gmm::by_name("BooreAtkinson2008").unwrap(), 1.0)]).unwrap();
    model
}

#[track_caller]
fn assert_each_contains(found: &[String], wanted: &[&str]) {
    assert_eq!(found.len(), wanted.len(), "{found:#?}");
    for part in wanted {
        assert!(found.iter().any(|text| text.contains(part)), "{found:#?} lacks {part:?}");
    }
}

fn problems(model: &Model, levels: Levels, sites: &[Site]) -> Vec<String> {
    let error = Calculation::new(model, levels, sites, zones::settings(None)).unwrap_err();
    error.problems().iter().map(ToString::to_string).collect()
}

#[test]
fn every_misfit_is_reported_at_once() {
    let ball = Arc::new(Ball::new([0.0, 0.0, -20.0], 5.0).unwrap());
    let swarm =
        Source::shape("swarm", ball, point(5.0, 6.0).magnitudes().clone(), Depths::default(), Ruptures::points());
    let model = with_boore(Model::new([point(5.0, 7.0), swarm.unwrap()]));
    let levels = Levels::new([(Measure::Sa(30.0), [0.1])]).unwrap();
    let found = problems(&model, levels, &[Site::new([10.0, 45.0]), Site::new([45.0, 100.0])]);
    assert_each_contains(&found, &["but source \"point\" is", "needs rjb", "SA(30.0)", "site 2: the latitude", "vs30"]);
}

#[test]
fn branch_sets_that_miss_or_break_their_sources_are_refused() {
    let mut model = zones::with_cornell(Model::new(zones::sources()));
    let set = |id: &str, change| BranchSet::new(id, [Branch::new("only", change, 1.0)]).unwrap();
    for set in [
        set("a", Change::ShiftB(0.1)).for_sources(["desk"]),
        set("b", Change::ShiftB(0.1)).for_region("slab"),
        set("c", Change::ShiftB(0.1)).for_branches(["later"]),
        set("d", Change::SetMax(4.0)),
    ] {
        model.add_branch_set(set).unwrap();
    }
    let found = problems(&model, zones::levels(), &[Site::new([0.0, 0.0])]);
    let wanted =
        ["no source \"desk\"", "region \"slab\"", "\"later\"", "Mmin 5 is not below Mmax 4", "only a Gutenberg"];
    assert_each_contains(&found, &wanted);
}

fn warnings(source: Source, vs30: f64, lon: f64, settings: Settings) -> Vec<String> {
    let site = Site::new([lon, 45.0]).with_conditions(SiteConditions::default().with_vs30(vs30));
    Calculation::new(&with_boore(Model::new([source])), zones::levels(), [site], settings).unwrap().warnings().to_vec()
}

#[test]
fn a_model_outside_its_range_gets_one_warning() {
    assert_each_contains(&warnings(point(5.0, 7.0), 760.0, 10.5, zones::settings(None)), &[]);
    let found = warnings(point(4.0, 8.5), 2_500.0, 15.0, zones::settings(None));
    for part in ["BooreAtkinson2008", "magnitudes from 4 to 8.5", "Vs30", "distances beyond 200 km"] {
        assert_each_contains(&found, &[part]);
    }
}

#[test]
fn bounds_that_leave_out_magnitudes_get_a_warning() {
    let mut settings = zones::settings(None);
    settings.set_maximum_distance(None, MaximumDistance::by_magnitude([(5.5, 50.0), (8.0, 200.0)]).unwrap());
    assert_each_contains(&warnings(point(5.0, 7.0), 760.0, 10.5, settings.clone()), &["5.5 to 8 only"]);
    settings.set_minimum_magnitude(None, 5.5).unwrap();
    assert_each_contains(&warnings(point(5.0, 7.0), 760.0, 10.5, settings.clone()), &[]);
    settings.set_minimum_magnitude(None, 7.5).unwrap();
    assert_each_contains(&warnings(point(5.0, 7.0), 760.0, 10.5, settings), &["leaves out every earthquake"]);
}

#[test]
fn a_floating_rupture_is_not_the_shape_of_a_source() {
    let top = [[0.0, 0.0, 0.0], [30.0, 0.0, 0.0]];
    let shape = Arc::new(distdist::FloatingRupture::new(top, 90.0, 12.0, [10.0, 6.0], distdist::Metric::Rjb).unwrap());
    let magnitudes = Magnitudes::arbitrary([(6.0, 0.01)]).unwrap();
    let refusal = Source::shape("fault", shape, magnitudes, Depths::default(), Ruptures::points()).unwrap_err();
    assert!(refusal.to_string().contains("floating rupture"), "{refusal}");
}
