//! Exclusive groups and clusters, against closed forms.

use psha::fault::{FaultSurface, ListedRupture};
use psha::gmm::{self, Measure};
use psha::{
    Branch, BranchSet, Calculation, Change, Depths, Error, Levels, Magnitudes, Model, Ruptures, Settings, Site, Source,
    SourceModel, Statistic,
};

const YEARS: f64 = 50.0;

fn point(id: &str, rate: f64) -> Source {
    let magnitudes = Magnitudes::arbitrary([(6.0, rate)]).unwrap();
    Source::point(id, [13.0, 42.0], magnitudes, Depths::fixed(15.0).unwrap(), Ruptures::points()).unwrap()
}

fn rupture(id: &str, probability: f64) -> Vec<Source> {
    let surface = FaultSurface::simple([[13.0, 42.0], [13.0, 42.1]], 90.0, 0.0, 10.0).unwrap();
    let rupture = ListedRupture::new(surface, 6.0, 0.0, &[1.0 - probability, probability]).unwrap();
    vec![Source::listed(id, YEARS, [rupture]).unwrap()]
}

/// At a level that every earthquake exceeds.
fn calculation(mut model: Model, settings: Settings) -> Result<Calculation, Error> {
    model.set_ground_motion(None, [(gmm::by_name("Cornell1979")?, 1.0)])?;
    Calculation::new(&model, Levels::new([(Measure::Pga, [1e-9])])?, vec![Site::new([13.1, 42.0])], settings)
}

#[track_caller]
fn assert_probability(calculation: &Calculation, statistic: Statistic, expected: f64) {
    let found = calculation.curves(0..1).unwrap().probabilities(0, statistic)[0];
    assert!((found / expected - 1.0).abs() < 1e-6, "{found}, not {expected}");
}

fn none(rate: f64) -> f64 {
    (-rate * YEARS).exp()
}

#[test]
fn exclusion_is_chance_within_each_realization() {
    let group = [(vec![point("a", 0.01), point("b", 0.02)], 0.5), (rupture("c", 0.4), 0.25), (rupture("d", 1.0), 0.0)];
    let group = Source::exclusive(group).unwrap();
    let spared = 1.0 - 0.5 * (1.0 - none(0.03)) - 0.25 * 0.4;
    let with_other = group.iter().cloned().chain([point("e", 0.004)]);
    let models = [SourceModel::new("alone", 0.3, group.clone()), SourceModel::new("more", 0.7, with_other)];
    let (model, mut settings) = (Model::from_source_models(models).unwrap(), Settings::new(YEARS).unwrap());
    settings.set_quantiles(&[0.0, 1.0]).unwrap();
    let found = calculation(model.clone(), settings.clone()).unwrap();
    assert_probability(&found, Statistic::Mean, 1.0 - spared * (0.3 + 0.7 * none(0.004)));
    assert_probability(&found, Statistic::Quantile(0), 1.0 - spared);
    assert_probability(&found, Statistic::Quantile(1), 1.0 - spared * none(0.004));
    settings.set_rate_statistics(true);
    assert_probability(&calculation(model, settings).unwrap(), Statistic::Mean, 1.0 - spared * none(0.7 * 0.004));
}

#[test]
fn a_cluster_exceeds_a_level_at_most_once_each_time() {
    let parts = [vec![(rupture("a", 1.0), 0.25), (rupture("b", 0.5), 0.5)], vec![(rupture("c", 0.2), 1.0)]];
    let model = Model::new(Source::cluster(0.01, parts).unwrap());
    let found = calculation(model, Settings::new(YEARS).unwrap()).unwrap();
    assert_probability(&found, Statistic::Mean, 1.0 - none(0.01 * (1.0 - 0.5 * 0.8)));
    assert!(found.contributions(0).unwrap_err().to_string().contains("in a cluster"));
}

#[test]
fn groups_that_have_no_meaning_are_refused() {
    let refusal = |result: Result<Vec<Source>, Error>| result.unwrap_err().to_string();
    assert!(refusal(Source::exclusive([(rupture("a", 1.0), 0.6), (rupture("b", 1.0), 0.6)])).contains("sum to 1.2"));
    assert!(refusal(Source::cluster(0.01, [[(vec![point("a", 0.1)], 1.0)]])).contains("must list"));
    let group = Source::exclusive([(vec![point("a", 0.1)], 0.5)]).unwrap();
    assert!(refusal(Source::exclusive([(group.clone(), 1.0)])).contains("another group"));

    let refusal = |model| calculation(model, Settings::new(YEARS).unwrap()).unwrap_err().to_string();
    let mut model = Model::new(group);
    model.add_branch_set(BranchSet::new("b", [Branch::new("up", Change::ShiftB(0.1), 1.0)]).unwrap()).unwrap();
    assert!(refusal(model).contains("cannot change a source of an exclusive group"));
    let apart = Source::exclusive([(vec![point("a", 0.1), point("b", 0.1).with_region("Slab")], 0.5)]).unwrap();
    assert!(refusal(Model::new(apart)).contains("another region"));
}
