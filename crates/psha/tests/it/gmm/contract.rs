//! What the hazard integral relies on in every built-in model.

use psha::Error;
use psha::gmm::{CatalogueEntry, Distances, Input, Measure, Rupture, SiteConditions, by_name, catalogue};
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::variants::models;
use super::{Scenario, inputs, some_measures};

#[test]
fn a_model_depends_on_exactly_what_it_needs() {
    let scenarios = Scenario::all();
    for model in models() {
        let (name, measures) = (model.name(), some_measures(&*model));
        for input in inputs() {
            let mut trials = scenarios[..100].windows(2).zip(measures.iter().cycle());
            let matters = trials.any(|(pair, &measure)| {
                let changed = pair[0].with(input, pair[1].get(input));
                changed.predict(&*model, measure).unwrap() != pair[0].predict(&*model, measure).unwrap()
            });
            assert_eq!(matters, model.needs().contains(input), "{name} and {input}");
        }
    }
}

#[test]
fn results_do_not_depend_on_the_slice_or_the_instruction_set() {
    let places = &Scenario::all()[..70];
    let scenario = places[0].with_magnitude(6.8).with(Input::Vs30, 250.0).with(Input::Dip, 40.0).with(Input::Ztor, 1.0);
    for model in models() {
        let name = model.name();
        for measure in some_measures(&*model) {
            let alone: Vec<_> =
                places.iter().flat_map(|&p| scenario.predict_at(&*model, measure, &[p]).unwrap()).collect();
            vmath::for_each_level(|level| {
                for count in [0, 2, 15, 16, 17, 32, 70] {
                    let together = scenario.predict_at(&*model, measure, &places[..count]).unwrap();
                    assert_eq!(together, alone[..count], "{name} {measure} with {level}");
                }
            });
        }
    }
}

#[test]
fn every_corner_in_magnitude_is_listed() {
    // A corner or a jump shows in the fourth difference, which a smooth curve leaves near zero.
    const STEP: f64 = 0.01;
    let magnitudes: Vec<f64> = (0..620).map(|i| 3.0033 + STEP * f64::from(i)).collect();
    let above_rupture =
        Scenario([0.0, 0.0, 40.0, 2.0, 14.0, 9.0, 0.0, 0.0, 90.0, 2.0, 1.0, 2.0, 5.0, 0.0, 5.0, 0.0, 9.0, 1.0]);
    for model in models() {
        let name = model.name();
        // At short periods some medians also turn where they meet that of PGA, which depends on the distance.
        for measure in some_measures(&*model).into_iter().filter(|&measure| measure != Measure::Sa(0.11)) {
            // So does this one's amplification of PGA, where the motion on rock passes 100 and 500 cm/s².
            if name.starts_with("AtkinsonBoore2003") && measure == Measure::Pga {
                continue;
            }
            let kinks = model.magnitude_kinks(measure);
            assert!(kinks.windows(2).all(|pair| pair[0] < pair[1]));
            for (rake_deg, vs30) in [(90.0, 200.0), (-90.0, 800.0)] {
                let scenario = above_rupture.with(Input::Rake, rake_deg).with(Input::Vs30, vs30);
                let at = |&magnitude: &f64| scenario.with_magnitude(magnitude).predict(&*model, measure).unwrap();
                let curve: Vec<[f64; 2]> = magnitudes.iter().map(at).collect();
                for (m, y) in magnitudes.windows(5).zip(curve.windows(5)) {
                    let turn =
                        |i: usize| (y[0][i] - 4.0 * y[1][i] + 6.0 * y[2][i] - 4.0 * y[3][i] + y[4][i]).abs() / STEP;
                    let listed = kinks.iter().any(|kink| (m[0]..m[4]).contains(kink));
                    assert!(listed || turn(0) < 0.02 && turn(1) < 0.003, "{name} {measure} turns near {}", m[2]);
                }
            }
        }
    }
}

#[test]
fn every_jump_with_hypocentral_depth_is_listed() {
    let scenario = Scenario::all()[0].with_magnitude(6.5);
    for model in models().into_iter().filter(|model| model.needs().contains(Input::HypocentreDepth)) {
        let measure = some_measures(&*model)[0];
        let at = |km: f64| scenario.with(Input::HypocentreDepth, km).predict(&*model, measure).unwrap()[0];
        for km in (0..600).map(|i| 0.1 + 0.25 * f64::from(i)) {
            let listed = model.depth_steps_km().iter().any(|step| (km..km + 0.25).contains(step));
            assert!(listed || (at(km + 0.25) - at(km)).abs() < 0.03, "{} jumps near {km} km", model.name());
        }
    }
}

#[test]
fn extreme_inputs_give_finite_numbers() {
    let distance: &[f64] = &[-1e-9, 0.0, 1e-300, 1e-40, 1e-3, 30.0, 2e4, 1e300];
    let choices: [&[f64]; 18] = [
        &[-5.0, 0.0, 350.0 / 62.0, 7.0, 10.0, 12.0],
        &[-180.0, -90.0, 90.0],
        &[0.0, 1e-300, 45.0, 90.0],
        &[-10.0, 0.0, 1000.0],
        &[0.0, 1e-300, 10.0, 1e4],
        &[-10.0, 0.0, 1000.0],
        &[10.0, 300.0, 1e4],
        &[0.0, 1.0],
        &[-999.0, 0.0, 2e4],
        &[-999.0, 0.0, 50.0],
        &[0.0, 1.0],
        &[0.0, 5.0],
        distance,
        distance,
        &[-1e300, -1.0, 0.0, 1e-40, 5.0, 1e300],
        distance,
        distance,
        distance,
    ];
    let mut rng = Pcg64::seed_from_u64(1);
    let mut draw = || Scenario(choices.map(|values| values[rng.next_u32() as usize % values.len()]));
    for model in models() {
        let name = model.name();
        let entry = catalogue().iter().find(|entry| name.split('(').next() == Some(entry.name())).unwrap();
        let measures = entry.measures().into_iter().filter(|&measure| model.check_measure(measure).is_ok());
        for measure in measures.cycle().take(1000) {
            let (scenario, places) = (draw(), [(); 16].map(|()| draw()));
            for ([ln_median, sigma], place) in
                scenario.predict_at(&*model, measure, &places).unwrap().iter().zip(places)
            {
                let sound = ln_median.is_finite() && sigma.is_finite() && *sigma > 0.0;
                assert!(sound, "{name} {measure}: {ln_median}, {sigma} for {scenario:?} at {place:?}");
            }
        }
    }
}

#[test]
fn impossible_inputs_are_refused_by_name() {
    let scenario = Scenario::all()[0];
    for entry in catalogue() {
        let model = entry.model();
        let refusal = |scenario: Scenario| scenario.predict(&*model, Measure::Pga).unwrap_err().to_string();
        for value in [f64::NAN, -1e300] {
            assert!(refusal(scenario.with_magnitude(value)).starts_with("magnitude"));
            let flags = [Input::Vs30Measured, Input::Backarc, Input::Region];
            for input in model.needs().iter().filter(|input| !flags.contains(input)) {
                if input != Input::Rx || value.is_nan() {
                    assert!(refusal(scenario.with(input, value)).starts_with(input.name()), "{entry:?} {input}");
                }
            }
        }
        for period_s in [f64::NAN, 0.0, -1.0, f64::INFINITY] {
            assert!(scenario.predict(&*model, Measure::Sa(period_s)).is_err());
        }
        let (rupture, site, one) = (Rupture::new(6.0), scenario.site(), &[1.0][..]);
        let distances = Distances::new(one, one, one, one, one, one);
        assert!(model.predict(Measure::Pga, &rupture, &site, &distances, &mut [0.0; 2], &mut [0.0; 2]).is_err());
        assert!(model.predict(Measure::Pga, &rupture, &site, &distances, &mut [0.0], &mut []).is_err());
    }
}

#[test]
fn a_site_needs_vs30_and_gets_a_note_for_each_other_assumption() {
    let (bare, full) = (SiteConditions::default(), Scenario::all()[0].with(Input::Z1pt0, 50.0).with(Input::Z2pt5, 1.0));
    let assumed = [(Input::Vs30Measured, 0.0), (Input::Z1pt0, -999.0), (Input::Z2pt5, -999.0), (Input::Backarc, 0.0)];
    let assumed = assumed.into_iter().fold(full.with(Input::Region, 0.0), |all, (input, value)| all.with(input, value));
    for entry in catalogue() {
        let model = entry.model();
        let missing = matches!(model.check_site(&bare), Err(Error::MissingSiteParameter { input: Input::Vs30, .. }));
        assert_eq!(missing, model.needs().contains(Input::Vs30));
        assert_eq!(model.check_site(&full.site()), Ok(Vec::new()));

        let site = bare.with_vs30(assumed.get(Input::Vs30));
        let optional =
            Input::SITE[1..].iter().filter(|&&input| model.needs().contains(input)).map(|input| input.name());
        assert!(model.check_site(&site).unwrap().iter().map(|note| note.split(' ').next().unwrap()).eq(optional));

        let [rrup, rjb, rx, ry0, rhypo, repi] = std::array::from_fn(|kind| [assumed.0[12 + kind]]);
        let distances = Distances::new(&rrup, &rjb, &rx, &ry0, &rhypo, &repi);
        let (mut ln_median, mut sigma) = ([0.0], [0.0]);
        model.predict(Measure::Pga, &assumed.rupture(), &site, &distances, &mut ln_median, &mut sigma).unwrap();
        assert_eq!(Ok([ln_median[0], sigma[0]]), assumed.predict(&*model, Measure::Pga));
    }
    let beyond_europe = by_name("KothaEtAl2020ESHM20").unwrap().check_site(&full.site().with_region(6));
    assert_eq!(beyond_europe.unwrap_err().to_string(), "region: KothaEtAl2020ESHM20 has regions 0 to 5, not 6");
}

#[test]
fn refusals_say_what_there_is() {
    assert!(catalogue().is_sorted_by_key(CatalogueEntry::name));
    assert!(by_name("booreetal14").unwrap_err().to_string().ends_with("the nearest is BooreEtAl2014"));
    let refusal = by_name("SadighEtAl1997").unwrap().check_measure(Measure::Sa(5.0)).unwrap_err();
    assert_eq!(refusal.to_string(), "SadighEtAl1997 does not predict SA(5.0): it has PGA, SA from 0.075 to 4 s");
}
