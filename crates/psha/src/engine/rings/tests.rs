//! Holds the ring path by itself, with nothing handed to the direct path, to a sum over point sources.

use super::{Expansion, MergedWeights, RingEstimates, TableBuffers, Tabulation};
use crate::engine::direct::Task;
use crate::engine::direct::sampler::SiteFrame;
use crate::engine::exceedance::targets::Targets;
use crate::engine::fixtures::*;
use crate::engine::{Engine, Options};
use crate::gmm::{Measure, SiteConditions};
use crate::numeric::threads::Threads;
use crate::{Scaling, Site};

#[test]
fn merged_weights_and_tables_give_the_hazard_of_point_sources_at_the_nodes_of_a_fine_rule() {
    let levels = vec![(Measure::Pga, vec![0.005, 0.03, 0.1, 0.3, 0.6])];
    let conditions = SiteConditions::default().with_vs30(600.0);
    let sites = [[10.2, -0.05], TRIANGLE[1], [10.9, 0.3]].map(|at| Site::new(at).with_conditions(conditions));
    for (scaling, model) in [(Scaling::Wc1994, "BooreEtAl2014"), (Scaling::Point, "SadighEtAl1997")] {
        let points = triangle_rule(TRIANGLE).into_iter().map(|(at, share)| point(at, share, scaling));
        let options = Options { truncation: None, tolerance: 1e-3, threads: 1, direct_only: true };
        let engine = Engine::new(vec![region(points, model, 300.0)], levels.clone(), sites.into(), options).unwrap();
        let expected = engine.map(0..3, |_, rates| Ok(rates.values.clone())).unwrap();

        let (plan, targets) = (&plan(region([zone(&TRIANGLE, scaling)], model, 300.0)), &Targets::new(&levels, None));
        let expansion = &Expansion::new(plan, targets.normal, 1e-3, false);
        let order = Tabulation { expansion, plan, targets, sources: &[0], conditions: &conditions };
        let tables = order.tabulate(&Threads::new(1)).unwrap();
        for (site, expected) in sites.iter().zip(expected) {
            let (frame, [mut merged, mut tabled]) = (&SiteFrame::new(site), [(); 2].map(|()| RingEstimates::default()));
            let task = Task { plan, targets, frame, tolerance: 1e-3, thorough: false };
            MergedWeights::default().add(expansion, &task, &[0], None, &mut merged).unwrap();
            tables[0].add((expansion, plan, targets), 0, &mut [(frame, &mut tabled)], &mut TableBuffers::default());
            for estimates in [merged, tabled] {
                let mut rates = vec![0.0; expected.len()];
                estimates.post(&task, &mut rates);
                rates.iter().zip(&expected).for_each(|(&ours, &rate)| assert_near(ours, rate, 1e-3 * (rate + 5e-7)));
            }
        }
    }
}
