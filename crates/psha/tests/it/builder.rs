//! A job built step by step is the one that the constructors make from the same parts.

use std::sync::Arc;

use psha::builder::{JobBuilder, SourceBuilder};
use psha::gmm::{self, Input, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Change, Depths, Error, Levels, Magnitudes, MaximumDistance, Model, NodalPlane, Ruptures,
    Scaling, Settings, Site, Source, SourceModel,
};

/// 0.01 earthquakes a year of magnitude 6.
fn point(id: &str, region: &str) -> Source {
    let mut source = SourceBuilder::point(id, [13.0, 42.0], Magnitudes::arbitrary([(6.0, 0.01)]).unwrap());
    source.set_region(region);
    source.set_depths(Depths::fixed(15.0).unwrap());
    source.build().unwrap()
}

/// Two sites, the first above the epicentre of [`point`], and no sources yet.
fn job() -> JobBuilder {
    let mut job = JobBuilder::new(Settings::new(50.0).unwrap());
    job.set_sites(vec![Site::new([13.0, 42.0]), Site::new([13.2, 42.0])]);
    job.set_levels(Measure::Pga, &[0.1]).unwrap();
    job.set_ground_motion(None, vec![(gmm::by_name("Cornell1979").unwrap(), 1.0)]).unwrap();
    job
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn common_sources_are_in_every_source_model() {
    let mut job = job();
    job.add_source_model(SourceModel::new("quiet", 0.75, [])).unwrap();
    job.add_source(point("common", "")).unwrap();
    job.add_source_model(SourceModel::new("active", 0.25, [point("own", "")])).unwrap();
    // Cornell's median at 15 km, which half of the earthquakes exceed.
    job.set_levels(Measure::Pga, &[(-0.152 + 0.859 * 6.0 - 1.803 * 40f64.ln()).exp()]).unwrap();
    let curves = job.build().unwrap().calculation(1).unwrap().curves(0..1).unwrap();
    assert_eq!(curves.rates(0).len(), 1);
    assert!((curves.rates(0)[0] / (0.5 * 0.01 * 1.25) - 1.0).abs() < 1e-3, "{:?}", curves.rates(0));
}

#[test]
fn a_branch_set_is_narrowed_one_name_at_a_time() {
    let mut job = job();
    let changes = [(Change::ShiftB(-0.1), 0.25), (Change::ShiftB(0.1), 0.75)];
    job.add_branch_set("b", &changes).unwrap();
    assert_eq!(refusal(job.add_branch_set("b", &changes)), "the job already has a branch set \"b\"");
    assert!(refusal(job.add_branch_set("c", &changes[..1])).contains("sum to 0.25"));
    assert_eq!(refusal(job.branch_set("c")), "no branch set \"c\" was added to the job");
    let set = job.branch_set("b").unwrap();
    set.add_source("north");
    set.add_source("south");
    set.add_branch("active");
    set.set_region("crust").unwrap();
    assert_eq!(refusal(set.set_region("slab")), "branch set \"b\" already has the region \"crust\"");

    let branches = [Branch::new("b:0", changes[0].0, 0.25), Branch::new("b:1", changes[1].0, 0.75)];
    let expected = BranchSet::new("b", branches).unwrap().for_sources(["north", "south"]).for_branches(["active"]);
    assert_eq!(job.build().unwrap().model().branch_sets(), [expected.for_region("crust")]);
}

#[test]
fn site_conditions_are_set_for_each_site_or_all_or_none() {
    let mut job = job();
    job.set_site_condition(Input::Vs30, &[400.0]).unwrap();
    job.set_site_condition(Input::Z1pt0, &[-999.0, 50.0]).unwrap();
    assert!(refusal(job.set_site_condition(Input::Vs30, &[500.0, 0.5])).starts_with("site 2: vs30"));
    assert!(refusal(job.set_site_condition(Input::Backarc, &[0.5])).contains("whole number from 0 to 1"));
    assert!(refusal(job.set_site_condition(Input::Rake, &[0.0])).contains("not a parameter of a site"));
    assert_eq!(refusal(job.set_site_condition(Input::Vs30, &[])), "there are 0 values, but the job has 2 sites");
    let soil = SiteConditions::default().with_vs30(400.0);
    assert_eq!([0, 1].map(|i| *job.sites()[i].conditions()), [soil, soil.with_z1pt0_m(50.0)]);

    job.set_sites(Vec::new());
    assert_eq!(refusal(job.build()), "the job has no sites");
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let mut job = job();
    job.add_source(point("north", "crust")).unwrap();
    job.set_minimum_magnitude(Some("crust"), 5.0).unwrap();
    job.set_maximum_distance(Some(""), MaximumDistance::constant(100.0).unwrap());
    let built = job.clone().build().unwrap();
    assert!(built.warnings().is_empty());
    assert_eq!(built.calculation(1).unwrap().settings().maximum_distance("crust").at(6.0), 100.0);

    job.set_maximum_distance(Some("curst"), MaximumDistance::default());
    job.set_ground_motion(Some("crust"), vec![(gmm::by_name("ToroEtAl2002").unwrap(), 1.0)]).unwrap();
    let built = job.build().unwrap();
    let [misspelt, unused] = built.warnings() else { panic!("{:?}", built.warnings()) };
    assert!(misspelt.starts_with("no source is in the region \"curst\"") && unused.starts_with("every region has"));
}

#[test]
fn a_finished_model_takes_changes_but_no_sources() {
    let (model, levels) = (Arc::new(Model::new([point("north", "")])), Levels::new([(Measure::Pga, [0.1])]).unwrap());
    let mut job = JobBuilder::from_parts(model, &levels, job().sites().to_vec(), Settings::new(1.0).unwrap());
    assert!(refusal(job.add_source(point("south", ""))).contains("takes no more sources"));
    assert!(refusal(job.add_source_model(SourceModel::new("other", 1.0, []))).contains("takes no more sources"));
    job.set_levels(Measure::Pgv, &[10.0]).unwrap();
    let built = job.build().unwrap();
    assert_eq!(built.levels().measures(), [Measure::Pga, Measure::Pgv]);
    assert_eq!(built.model().source_models()[0].sources().len(), 1);
}

#[test]
fn depths_and_ruptures_are_set_in_either_order() {
    let mut source = SourceBuilder::point("deep", [13.0, 42.0], Magnitudes::arbitrary([(6.0, 0.01)]).unwrap());
    let planes = [(NodalPlane::new(0.0, 90.0, 0.0).unwrap(), 1.0)];
    source.set_ruptures(Ruptures::new(Scaling::Point, 1.0, 40.0, 80.0, planes).unwrap());
    assert!(refusal(source.build()).starts_with("source \"deep\": the hypocentral depth 0 km is outside"));
    source.set_depths(Depths::fixed(60.0).unwrap());
    assert_eq!(source.build().unwrap().depths(), &Depths::fixed(60.0).unwrap());
}
