//! Single realizations, and weights that depend on the measure, against models that have neither.

use psha::gmm::{self, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Calculation, Change, Depths, DisaggregationRequest, Levels, Magnitudes, MapMethod, Model,
    Ruptures, Settings, Site, Source, Statistic, Target,
};

fn model(weighted: &[(&str, f64)]) -> Model {
    let magnitudes = Magnitudes::binned_gutenberg_richter(3.5, 1.0, 5.0, 7.0, 0.5).unwrap();
    let source = Source::point("a", [13.0, 42.0], magnitudes, Depths::fixed(10.0).unwrap(), Ruptures::points());
    let mut model = Model::new([source.unwrap()]);
    model
        .set_ground_motion(None, weighted.iter().map(|&(name, weight)| (gmm::by_name(name).unwrap(), weight)))
        .unwrap();
    model
}

fn calculation(model: &Model, measures: &[Measure]) -> Calculation {
    let levels = Levels::new(measures.iter().map(|&measure| (measure, [0.01, 0.1, 1.0]))).unwrap();
    let site = Site::new([13.2, 42.0]).with_conditions(SiteConditions::default().with_vs30(760.0));
    let mut settings = Settings::new(50.0).unwrap();
    settings.set_quantiles(&[0.6]).unwrap();
    settings.set_lists_realizations(true);
    Calculation::new(model, levels, vec![site], settings).unwrap()
}

#[test]
fn each_measure_has_the_results_of_its_own_weights() {
    // Cornell's model has only PGA.
    let (usual, of_pga) =
        ([("BooreEtAl2014", 0.7), ("SadighEtAl1997", 0.3)], [("Cornell1979", 0.4), ("BooreEtAl2014", 0.6)]);
    let mut mixed = model(&usual);
    mixed.set_ground_motion_for(None, Measure::Pga, model(&of_pga).ground_motion("").to_vec()).unwrap();
    let measures = ["SA(1.0)", "PGA", "SA(0.2)"].map(|name| name.parse().unwrap());
    let all = calculation(&mixed, &measures);
    assert!(all.realizations().is_empty() && all.warnings().iter().any(|said| said.contains("depend on the measure")));

    for (index, (measure, weights)) in measures.into_iter().zip([usual, of_pga, usual]).enumerate() {
        let results = |calculation: &Calculation, index: usize| {
            let (curves, levels) = (calculation.curves(0..1).unwrap(), calculation.levels().range(index));
            let mut numbers = calculation.contributions(0).unwrap()[0].rates()[levels.clone()].to_vec();
            for statistic in [Statistic::Mean, Statistic::Quantile(0)] {
                numbers.extend(&curves.probabilities(0, statistic)[levels.clone()]);
                for method in [MapMethod::Interpolate, MapMethod::Solve] {
                    let maps = calculation.maps(&curves, &[0.1, 0.02], method).unwrap();
                    numbers.extend(maps.levels(0, statistic, index).iter().map(|level| level.value()));
                }
            }
            let request = DisaggregationRequest::new(measure, Target::Level(0.05)).unwrap();
            [numbers, vec![calculation.disaggregate(0, &request).unwrap().rate()]].concat()
        };
        // Roots that are sought together try each other's levels, which moves their last digits.
        for (found, alone) in
            results(&all, index).into_iter().zip(results(&calculation(&model(&weights), &[measure]), 0))
        {
            assert!((found - alone).abs() <= 1e-6 * alone, "{measure}: {found}, not {alone}");
        }
    }
}

#[test]
fn a_tree_is_listed_unless_it_is_too_large() {
    let mut model = model(&[("Cornell1979", 1.0)]);
    let set = |id: &str, count: usize| {
        let branch =
            |i| Branch::new(format!("{id}{i}"), Change::SetAB { a: 3.5 - i as f64, b: 1.0 }, 1.0 / count as f64);
        BranchSet::new(id, (0..count).map(branch)).unwrap()
    };
    let plain = calculation(&model, &[Measure::Pga]).curves(0..1).unwrap().rates(0)[1];
    model.add_branch_set(set("a", 2)).unwrap();
    let listed = calculation(&model, &[Measure::Pga]);
    assert_eq!(listed.realizations()[1].branches(), ["sources", "a1", "Cornell1979"]);
    let found = listed.curves(0..1).unwrap().probabilities(0, Statistic::Realization(1))[1];
    assert!((found / -(-50.0 * 0.1 * plain).exp_m1() - 1.0).abs() < 1e-9);

    ["b", "c", "d"].into_iter().for_each(|id| model.add_branch_set(set(id, 8)).unwrap());
    let unlisted = calculation(&model, &[Measure::Pga]);
    assert!(unlisted.realizations().is_empty() && unlisted.warnings().iter().any(|said| said.contains("too large")));
}
