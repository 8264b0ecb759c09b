//! The statistics against a plain enumeration of every realization, on made-up rates in place of the engine's.

use std::collections::HashMap;
use std::sync::Arc;

use distdist::{Point, Shape};
use rand_core::Rng;

use super::*;
use crate::{Branch, BranchSet, Change, Depths, Magnitudes, Model, Ruptures, Source, SourceModel, gmm};

const YEARS: f64 = 50.0;
const WIDTH: usize = 19;
const QUANTILES: [f64; 5] = [0.0, 0.163, 0.507, 0.841, 1.0];
const REGIONS: [&str; 3] = ["crust", "slab", "craton"];

type Curve = [f64; WIDTH];

/// Rates that differ with the source, its magnitudes, the ground-motion model and the level, from 1 down to 10⁻¹².
fn curve(source: &Source, magnitudes: &Magnitudes, model: usize) -> Curve {
    let place = source.depths().min_km().sqrt();
    std::array::from_fn(|level| {
        let exceeds = |m: f64| 1.0 / (1.0 + (1.4 * level as f64 + place - 0.37 * model as f64 - 2.0 * (m - 5.0)).exp());
        let nodes = Magnitudes::spans(&[magnitudes], 0.0, &[]).into_iter().flat_map(|span| span.nodes());
        nodes.map(|node| node.weight * magnitudes.rate_at(node.at, node.continuous) * exceeds(node.at)).sum()
    })
}

/// The mean rates, and the probabilities of the mean and of each quantile.
fn computed(model: &Model, settings: &Settings) -> Result<Vec<Curve>, Error> {
    let mut problems = Vec::new();
    let terms = Terms::new(model, settings, false, &mut problems)?;
    Error::all(problems)?;
    let (mut rows, mut numbers) = (Vec::new(), HashMap::new());
    for (slot, _, members) in terms.slots() {
        for model in 0..terms.regions[slot.region].models.len() {
            numbers.insert((slot.region, slot.group, slot.variant, model), rows.len());
            rows.push(members.iter().map(|(source, all)| curve(source, all, model)).fold([0.0; WIDTH], plus));
        }
    }
    let statistics = Statistics::new(&terms, settings, &|s, model| numbers[&(s.region, s.group, s.variant, model)])?;
    Ok(statistics.curves(rows.as_flattened(), WIDTH).as_chunks().0.to_vec())
}

fn plus(a: Curve, b: Curve) -> Curve {
    std::array::from_fn(|level| a[level] + b[level])
}

/// Each realization's weight and rates.
fn enumerated(model: &Model) -> Vec<(f64, Curve)> {
    let mut paths: Vec<(f64, Vec<&str>, Vec<Source>)> =
        model.source_models().iter().map(|one| (one.weight(), vec![one.id()], one.sources().to_vec())).collect();
    for set in model.branch_sets() {
        for (weight, taken, sources) in std::mem::take(&mut paths) {
            if set.after.as_ref().is_some_and(|after| !after.iter().any(|id| taken.contains(&id.as_str()))) {
                paths.push((weight, taken, sources));
                continue;
            }
            for branch in set.branches() {
                let changed = sources.iter().map(|source| {
                    let named = set.sources.as_ref().is_none_or(|ids| ids.iter().any(|id| id == source.id()));
                    if named && set.region.as_ref().is_none_or(|region| region == source.region()) {
                        source.with_magnitudes(source.magnitudes().changed(branch.change()).unwrap())
                    } else {
                        source.clone()
                    }
                });
                paths.push((weight * branch.weight(), [&taken[..], &[branch.id()]].concat(), changed.collect()));
            }
        }
    }
    let mut all = Vec::new();
    for (weight, _, sources) in paths {
        let mut partial = vec![(weight, [0.0; WIDTH])];
        // The first region has models of its own, and the others share the default ones.
        for regions in [&REGIONS[..1], &REGIONS[1..]] {
            let models = model.ground_motion(regions[0]).iter().enumerate().flat_map(|(index, (_, share))| {
                let inside = sources.iter().filter(|source| regions.contains(&source.region()));
                let rates = inside.map(|source| curve(source, source.magnitudes(), index)).fold([0.0; WIDTH], plus);
                partial.iter().map(move |&(weight, sum)| (weight * share, plus(sum, rates)))
            });
            partial = models.collect();
        }
        all.extend(partial);
    }
    all
}

fn probability(rate: f64) -> f64 {
    -(-rate * YEARS).exp_m1()
}

fn quantile(all: &[(f64, Curve)], level: usize, quantile: f64, of: fn(f64) -> f64) -> f64 {
    let mut sorted: Vec<(f64, f64)> = all.iter().map(|(weight, rates)| (rates[level], *weight)).collect();
    sorted.sort_by(|a, b| (a.0 as f32).total_cmp(&(b.0 as f32)).then(a.1.total_cmp(&b.1)));
    let (mut reached, mut before) = (0.0, of(sorted[0].0));
    for (rate, weight) in sorted {
        if reached + weight >= quantile {
            return before + (of(rate) - before) * (quantile - reached) / weight;
        }
        (reached, before) = (reached + weight, of(rate));
    }
    before
}

struct Dice(Box<dyn Rng>);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Box::new(distdist::seeded_rng(seed)))
    }

    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    /// From one to `most` weights.
    fn weights(&mut self, most: usize) -> Vec<f64> {
        let weights: Vec<f64> = (0..=self.below(most)).map(|_| self.between(0.1, 1.0)).collect();
        weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
    }
}

fn source(id: usize, a: f64, depth_km: f64, place: &Arc<dyn Shape>) -> Source {
    let magnitudes = Magnitudes::binned_gutenberg_richter(a, 1.0, 5.0, 7.0, 0.5).unwrap();
    let depths = Depths::fixed(depth_km).unwrap();
    Source::shape(id.to_string(), Arc::clone(place), magnitudes, depths, Ruptures::points()).unwrap()
}

fn set_ground_motion(model: &mut Model, region: Option<&str>, weights: &[f64]) {
    let any = gmm::by_name("Cornell1979").unwrap();
    model.set_ground_motion(region, weights.iter().map(|&weight| (Arc::clone(&any), weight))).unwrap();
}

/// Source models that share some sources, and sets that overlap, nest and skip each other.
fn random_tree(seed: u64) -> Model {
    let mut dice = Dice::new(seed);
    let place: Arc<dyn Shape> = Arc::new(Point::new([0.0, 0.0]).unwrap());
    let mut names = Vec::new();
    let source_models = dice.weights(3).into_iter().enumerate().map(|(index, weight)| {
        names.push(format!("model {index}"));
        // The last source is a second part of the first.
        let ids = [0, 1, 2, 3, 4, 0].into_iter().filter(|_| index == 0 || dice.below(4) > 0).collect::<Vec<_>>();
        let sources = ids.into_iter().map(|id| {
            let (a, depth_km) = (3.0 + 0.3 * dice.below(2) as f64, (3 * id + dice.below(4) / 3) as f64);
            source(id, a, depth_km, &place).with_region(REGIONS[id % 3])
        });
        SourceModel::new(&names[index], weight, sources)
    });
    let mut model = Model::from_source_models(source_models.collect::<Vec<_>>()).unwrap();
    for index in 0..dice.below(6) {
        let kind = dice.below(4);
        let branches = dice.weights(3).into_iter().enumerate().map(|(value, weight)| {
            let change = match kind {
                0 => Change::SetAB { a: dice.between(2.5, 3.5), b: dice.between(0.9, 1.1) },
                1 => Change::SetMax(dice.between(6.8, 8.0)),
                2 => Change::ShiftB(dice.between(-0.1, 0.1)),
                _ => Change::ShiftMax(dice.between(-0.2, 0.4)),
            };
            Branch::new(format!("{index}.{value}"), change, weight)
        });
        let mut set = BranchSet::new(index.to_string(), branches).unwrap();
        set = match dice.below(4) {
            0 => set,
            1 => set.for_region(REGIONS[dice.below(3)]),
            _ => set.for_sources([dice.below(5), dice.below(5)].map(|id| id.to_string())),
        };
        if dice.below(2) == 0 {
            set = set.for_branches([(); 2].map(|()| names[dice.below(names.len())].clone()));
        }
        names.extend(set.branches().iter().map(|branch| branch.id().to_owned()));
        model.add_branch_set(set).unwrap();
    }
    set_ground_motion(&mut model, Some(REGIONS[0]), &dice.weights(3));
    set_ground_motion(&mut model, None, &dice.weights(2));
    model
}

fn settings(quantiles: &[f64]) -> Settings {
    let mut settings = Settings::new(YEARS).unwrap();
    settings.set_quantiles(quantiles).unwrap();
    settings
}

#[test]
fn random_trees_have_the_statistics_of_their_realizations() {
    for seed in 0..200 {
        let (model, of_rates) = (random_tree(seed), seed % 4 == 0);
        let mut settings = settings(&QUANTILES);
        settings.set_rate_statistics(of_rates);
        let (all, curves) = (enumerated(&model), computed(&model, &settings).unwrap());
        let mean = |level: usize, of: fn(f64) -> f64| all.iter().map(|(w, rates)| w * of(rates[level])).sum::<f64>();
        let [before, after]: [fn(f64) -> f64; 2] = if of_rates { [|x| x, probability] } else { [probability, |x| x] };
        for level in 0..WIDTH {
            let quantiles = QUANTILES.map(|share| after(quantile(&all, level, share, before)));
            let wanted = [mean(level, |x| x), after(mean(level, before))].into_iter().chain(quantiles);
            for (statistic, (curve, want)) in curves.iter().zip(wanted).enumerate() {
                let got = curve[level];
                assert!((got / want - 1.0).abs() < 1e-9, "tree {seed}, row {statistic}, level {level}: {got} {want}");
            }
        }
    }
}

#[test]
fn sampled_quantiles_split_the_weight_as_asked_and_leave_the_mean_exact() {
    for seed in 0..20 {
        let model = random_tree(seed);
        let mut sampled = settings(&QUANTILES[1..4]);
        sampled.set_samples(Some(4_000)).unwrap();
        let (all, curves) = (enumerated(&model), computed(&model, &sampled).unwrap());
        assert_eq!(curves[..2], computed(&model, &settings(&[])).unwrap());
        assert_eq!(curves, computed(&model, &sampled).unwrap());
        for (curve, share) in curves[2..].iter().zip(&QUANTILES[1..4]) {
            let weight_below =
                |p: f64| all.iter().filter(|one| probability(one.1[8]) < p).map(|one| one.0).sum::<f64>();
            // Four standard errors of a share among 4,000 draws.
            assert!(weight_below(curve[8] * 0.999_999) < share + 0.032, "tree {seed}");
            assert!(weight_below(curve[8] * 1.000_001) > share - 0.032, "tree {seed}");
        }
    }
}

#[test]
fn a_hundred_zones_of_nine_branches_have_an_exact_mean_and_sampled_quantiles() {
    let place: Arc<dyn Shape> = Arc::new(Point::new([0.0, 0.0]).unwrap());
    let mut model = Model::new((0..100).map(|id| source(id, 1.5, id as f64, &place)));
    let shifts = [(-0.1, 0.2), (0.0, 0.5), (0.1, 0.3)];
    let maxima = [(6.5, 0.3), (7.0, 0.6), (7.5, 0.1)];
    for id in 0..100 {
        for branches in [shifts.map(|(b, w)| (Change::ShiftB(b), w)), maxima.map(|(m, w)| (Change::SetMax(m), w))] {
            let set = BranchSet::new("set", branches.map(|(change, weight)| Branch::new("branch", change, weight)));
            model.add_branch_set(set.unwrap().for_sources([id.to_string()])).unwrap();
        }
    }
    set_ground_motion(&mut model, None, &[0.25, 0.75]);

    // Given the ground-motion model the zones are independent, so their chances of no exceedance multiply.
    let mean = computed(&model, &settings(&[])).unwrap()[1];
    for level in [0, 5, 18] {
        let given = |index: usize| {
            let ln_none = model.source_models()[0].sources().iter().map(|source| {
                let each = shifts.iter().flat_map(|shift| maxima.map(|max| (shift, max))).map(|(shift, max)| {
                    let shifted = source.magnitudes().changed(Change::ShiftB(shift.0)).unwrap();
                    let magnitudes = shifted.changed(Change::SetMax(max.0)).unwrap();
                    shift.1 * max.1 * probability(curve(source, &magnitudes, index)[level])
                });
                (-each.sum::<f64>()).ln_1p()
            });
            -ln_none.sum::<f64>().exp_m1()
        };
        assert!((mean[level] / (0.25 * given(0) + 0.75 * given(1)) - 1.0).abs() < 1e-12);
    }

    let mut settings = settings(&[0.05, 0.95]);
    assert!(computed(&model, &settings).unwrap_err().to_string().contains("give a number of samples"));
    settings.set_samples(Some(500)).unwrap();
    let curves = computed(&model, &settings).unwrap();
    assert!(curves[2][5] < mean[5] && mean[5] < curves[3][5]);
    settings.set_seed(7);
    assert_ne!(computed(&model, &settings).unwrap()[2], curves[2]);
}
