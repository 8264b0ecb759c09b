//! Seeded random jobs, described so that both the engine and the reference can run them.

use std::f64::consts::TAU;
use std::sync::Arc;

use distdist::earth::Polygon;
use psha::fault::{FaultSurface, Floating};
use psha::gmm::{self, GroundMotionModel, Measure, SiteConditions};
use psha::{
    Branch, BranchSet, Change, Depths, Error, Magnitudes, MaximumDistance, Model, NodalPlane, Ruptures, Scaling,
    Settings, Site, Source,
};
use rand_core::Rng;

use crate::sphere::{Vector, from_degrees, mix, to_degrees, travel, unit};

/// Enough for a map to use tables.
const SITES: usize = 60;
/// Jobs with this seed or a higher one have faults, and the others have zones and points.
pub(crate) const FIRST_FAULT: u64 = 10_000;

pub(crate) struct Case {
    pub(crate) sources: Vec<Seismicity>,
    pub(crate) models: Vec<(Arc<dyn GroundMotionModel>, f64)>,
    pub(crate) measures: Vec<Measure>,
    /// Of every measure.
    pub(crate) levels: Vec<f64>,
    pub(crate) truncation: Option<f64>,
    pub(crate) maximum_distance: MaximumDistance,
    pub(crate) sites: Vec<Site>,
}

pub(crate) struct Seismicity {
    pub(crate) centre: Vector,
    /// The zone's vertices, all of which its centre sees. A point source has none.
    ring: Vec<Vector>,
    /// A fault's vertices. Its dip and rake are those of its ruptures' one nodal plane.
    pub(crate) trace: Vec<Vector>,
    pub(crate) size_km: f64,
    pub(crate) law: Law,
    pub(crate) depth: Depth,
    pub(crate) ruptures: Ruptures,
}

/// A Gutenberg-Richter law.
pub(crate) struct Law {
    pub(crate) a: f64,
    pub(crate) b: f64,
    pub(crate) min: f64,
    /// The greatest magnitude on each branch, ascending, with the branch's weight.
    pub(crate) maxima: Vec<(f64, f64)>,
    pub(crate) bin_width: Option<f64>,
}

pub(crate) enum Depth {
    /// With weights.
    Listed(Vec<(f64, f64)>),
    Range([f64; 2]),
}

pub(crate) struct Draw(Box<dyn Rng>);

impl Draw {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Box::new(distdist::seeded_rng(seed)))
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    pub(crate) fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize].clone()
    }
}

/// The models are named here, so that a seed means the same job when more are built in.
const CRUST: [&str; 16] = [
    "AbrahamsonEtAl2014",
    "AkkarBommer2010",
    "AkkarEtAlRepi2014",
    "AkkarEtAlRhyp2014",
    "AkkarEtAlRjb2014",
    "AtkinsonBoore2006",
    "BooreAtkinson2008",
    "BooreEtAl2014",
    "CampbellBozorgnia2014",
    "CauzziEtAl2014",
    "ChiouYoungs2008",
    "ChiouYoungs2014",
    "KothaEtAl2020ESHM20",
    "SadighEtAl1997",
    "ToroEtAl2002",
    "ZhaoEtAl2006Asc",
];
const INTERFACE: [&str; 3] = ["AbrahamsonEtAl2015SInter", "YoungsEtAl1997SInter", "ZhaoEtAl2006SInter"];
const SLAB: [&str; 3] = ["AbrahamsonEtAl2015SSlab", "YoungsEtAl1997SSlab", "ZhaoEtAl2006SSlab"];

#[derive(Clone, Copy)]
enum Setting {
    Crust,
    Interface,
    Slab,
}

impl Case {
    pub(crate) fn new(seed: u64) -> Result<Self, Error> {
        let draw = &mut Draw::new(seed);
        let setting =
            if draw.chance(0.75) { Setting::Crust } else { draw.one_of(&[Setting::Interface, Setting::Slab]) };
        let (names, reaches_km): (&[&str], &[f64]) = match setting {
            Setting::Crust => (&CRUST, &[30.0, 50.0, 100.0, 100.0, 200.0, 200.0, 300.0, 500.0]),
            Setting::Interface => (&INTERFACE, &[300.0, 500.0, 1000.0]),
            Setting::Slab => (&SLAB, &[100.0, 200.0, 300.0]),
        };
        let weights = draw.one_of::<&[f64]>(&[&[1.0], &[1.0], &[1.0], &[0.4, 0.6]]);
        let models = weights.iter().map(|&weight| Ok((gmm::by_name(draw.one_of(names))?, weight)));
        let models = models.collect::<Result<_, Error>>()?;

        let latitude = draw.one_of(&[0.0, 0.0, -20.0, 16.0, 35.0, 42.0, -45.0, 60.0, 66.0, 72.0, -80.0]);
        let centre = from_degrees([draw.one_of(&[20.0, -70.0, 179.8]), latitude]);
        let mut sources = vec![Seismicity::new(draw, setting, centre)?];
        if draw.chance(0.3) {
            let centre = travel(centre, draw.between(10.0, 150.0), draw.between(0.0, TAU));
            sources.push(Seismicity::new(draw, setting, centre)?);
        }
        for source in sources.iter_mut().filter(|_| seed >= FIRST_FAULT) {
            source.make_fault(draw, setting)?;
        }
        let reach_km = draw.one_of(reaches_km);
        let maximum_distance = match draw.chance(0.1) {
            true => MaximumDistance::by_magnitude([(4.0, 0.3 * reach_km), (7.0, reach_km), (10.0, reach_km)])?,
            false => MaximumDistance::constant(reach_km)?,
        };
        let conditions = SiteConditions::default()
            .with_vs30(draw.one_of(&[300.0, 760.0, 800.0]))
            .with_vs30_measured(true)
            .with_z1pt0_m(50.0)
            .with_z2pt5_km(1.0)
            .with_backarc(false)
            .with_region(0);
        let site = |i: usize| to_degrees(sources[i % sources.len()].site(draw, reach_km));
        let sites = (0..SITES).map(site).map(|at| Site::new(at).with_conditions(conditions)).collect();
        let (first, last) = (draw.between(0.003, 0.008), draw.between(1.5, 4.0));
        let measures: [&[Measure]; 4] =
            [&[Measure::Pga], &[Measure::Sa(0.2)], &[Measure::Sa(1.0)], &[Measure::Pga, Measure::Sa(2.0)]];
        Ok(Self {
            sources,
            models,
            measures: draw.one_of(&measures).to_vec(),
            levels: (0..14).map(|i| first * (last / first).powf(f64::from(i) / 13.0)).collect(),
            truncation: Some(draw.one_of(&[0.0, 0.5, 1.0, 1.5, 2.0, 2.0, 2.0, 2.5, 3.0, 3.0, 3.0, 4.0, 99.0]))
                .filter(|&sigmas| sigmas < 99.0),
            maximum_distance,
            sites,
        })
    }

    pub(crate) fn model(&self) -> Result<Model, Error> {
        let sources = self.sources.iter().enumerate().map(|(i, source)| source.source(i.to_string()));
        let mut model = Model::new(sources.collect::<Result<Vec<_>, _>>()?);
        model.set_ground_motion(None, self.models.iter().cloned())?;
        for (i, source) in self.sources.iter().enumerate().filter(|(_, source)| source.law.maxima.len() > 1) {
            let branch = |&(max, weight): &(f64, f64)| Branch::new(format!("{i}: {max}"), Change::SetMax(max), weight);
            let set = BranchSet::new(i.to_string(), source.law.maxima.iter().map(branch))?;
            model.add_branch_set(set.for_sources([i.to_string()]))?;
        }
        Ok(model)
    }

    /// At the default tolerance. A probability is that of the mean rate, in one year.
    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::new(1.0)?;
        settings.set_truncation(self.truncation)?;
        settings.set_maximum_distance(None, self.maximum_distance.clone());
        settings.set_rate_statistics(true);
        Ok(settings)
    }
}

impl Seismicity {
    fn new(draw: &mut Draw, setting: Setting, centre: Vector) -> Result<Self, Error> {
        use Scaling::{Ceus2011, Leonard2014Interplate, Leonard2014Scr, Point, Wc1994};
        let (mut scaling, layer_km, depths_km, greatest, dips): (_, _, &[f64], _, &[f64]) = match setting {
            Setting::Crust => (
                draw.one_of(&[Wc1994, Wc1994, Wc1994, Leonard2014Scr, Leonard2014Interplate, Ceus2011, Point, Point]),
                [0.0, draw.one_of(&[15.0, 20.0, 30.0])],
                draw.one_of::<&[f64]>(&[&[5.0], &[10.0], &[6.0, 13.0]]),
                draw.one_of(&[6.0, 6.4, 7.2, 7.6, 8.0]),
                &[90.0, 90.0, 60.0, 45.0, 30.0],
            ),
            Setting::Interface => {
                (Scaling::StrasserInterface, [10.0, 50.0], &[20.0, 35.0], draw.one_of(&[8.0, 8.8, 9.2]), &[15.0, 25.0])
            }
            Setting::Slab => {
                (Scaling::StrasserIntraslab, [50.0, 150.0], &[70.0, 110.0], draw.one_of(&[7.2, 8.0]), &[45.0, 70.0])
            }
        };
        let size_km = draw.one_of(&[0.0, 1.0, 5.0, 15.0, 15.0, 50.0, 50.0, 50.0, 100.0, 150.0, 150.0, 400.0]);
        let (count, squash, turn) =
            (draw.one_of(&[4, 6, 7, 12, 30]), draw.one_of(&[1.0, 1.0, 1.0, 0.3, 0.05]), draw.between(0.0, TAU));
        let vertex = |i: u32| {
            let (out, angle) =
                (draw.between(0.5, 1.0), TAU * (f64::from(i) + draw.between(0.0, 0.6)) / f64::from(count));
            let (x, y) = (out * angle.cos(), squash * out * angle.sin());
            travel(centre, size_km * x.hypot(y), turn + y.atan2(x))
        };
        let ring: Vec<Vector> = (0..if size_km > 0.0 { count } else { 0 }).map(vertex).collect();

        // A point source's ruptures are measured as a zone's only if they strike north from the equator.
        let is_point = ring.is_empty();
        scaling = if is_point && centre[2] != 0.0 { Point } else { scaling };
        let weights = draw.one_of::<&[f64]>(&[&[1.0], &[1.0], &[0.3, 0.7]]);
        let plane = |&weight: &f64| {
            let strike_deg = if is_point { 0.0 } else { draw.between(0.0, 360.0) };
            Ok((NodalPlane::new(strike_deg, draw.one_of(dips), draw.one_of(&[0.0, 90.0, -90.0]))?, weight))
        };
        let planes = weights.iter().map(plane).collect::<Result<Vec<_>, Error>>()?;
        let ruptures = Ruptures::new(scaling, draw.one_of(&[1.0, 1.5, 2.0]), layer_km[0], layer_km[1], planes)?;

        let bin_width = (!draw.chance(if is_point { 0.8 } else { 0.15 })).then(|| draw.one_of(&[0.1, 0.2, 0.4, 0.4]));
        // The reference takes long over both ranges at once.
        let ranged = draw.chance(if is_point {
            0.5
        } else if bin_width.is_some() {
            0.12
        } else {
            0.08
        });
        let depth = match ranged {
            true => Depth::Range([depths_km[0] - 3.0, depths_km[depths_km.len() - 1] + 2.0]),
            false => Depth::Listed(depths_km.iter().map(|&km| (km, 1.0 / depths_km.len() as f64)).collect()),
        };
        let maxima =
            if draw.chance(0.15) { vec![(greatest - 0.4, 0.3), (greatest, 0.7)] } else { vec![(greatest, 1.0)] };
        let min = draw.one_of(&[4.4, 4.8, 4.8, 5.2]) + if greatest > 8.0 { 2.0 } else { 0.0 };
        let law = Law { a: draw.between(3.0, 5.0), b: draw.between(0.8, 1.1), min, maxima, bin_width };
        Ok(Self { centre, ring, trace: Vec::new(), size_km, law, depth, ruptures })
    }

    /// Puts the same magnitudes on a fault that starts at the centre.
    fn make_fault(&mut self, draw: &mut Draw, setting: Setting) -> Result<(), Error> {
        let (old, is_crustal) = (&self.ruptures, matches!(setting, Setting::Crust));
        self.size_km =
            draw.one_of(if is_crustal { &[4.0, 20.0, 40.0, 40.0, 90.0, 250.0] } else { &[100.0, 200.0, 400.0][..] });
        let (count, bend, strike) = (draw.one_of(&[1, 1, 2, 3, 8]), draw.one_of(&[0.1, 0.6]), draw.between(0.0, TAU));
        self.trace = vec![self.centre];
        for last in 0..count {
            let km = draw.between(0.4, 1.6) * self.size_km / count as f64;
            self.trace.push(travel(self.trace[last], km, strike + draw.between(-bend, bend)));
        }
        let scaling = if old.scaling() == Scaling::Point { Scaling::Wc1994 } else { old.scaling() };
        let upper_km = old.upper_depth_km() + draw.one_of(&[0.0, 0.0, 3.0]);
        self.ruptures =
            Ruptures::new(scaling, old.aspect_ratio(), upper_km, old.lower_depth_km(), [(old.planes()[0].0, 1.0)])?;
        (self.ring, self.depth) = (Vec::new(), Depth::Listed(vec![(upper_km, 1.0)]));
        Ok(())
    }

    pub(crate) fn triangles(&self) -> Vec<[Vector; 3]> {
        self.ring.iter().zip(self.ring.iter().cycle().skip(1)).map(|(&a, &b)| [self.centre, a, b]).collect()
    }

    /// A vertex, a point of an edge, one near an edge or about the maximum distance from it, or any within reach.
    fn site(&self, draw: &mut Draw, reach_km: f64) -> Vector {
        // Right on a point source Rx is 0, where ground motion jumps, so that rounding would decide the rate.
        let beside = travel(self.centre, 1e-3, 1.0);
        let [_, from, to] = if self.ring.is_empty() { [beside; 3] } else { draw.one_of(&self.triangles()) };
        let segments: Vec<_> = self.trace.windows(2).map(|ends| [0, 1].map(|i| travel(ends[i], 1e-2, 1.0))).collect();
        let [from, to] = if segments.is_empty() { [from, to] } else { draw.one_of(&segments) };
        let (along, azimuth) = (draw.between(0.0, 1.0), draw.between(0.0, TAU));
        let on_edge = unit(mix(1.0 - along, from, along, to));
        match draw.one_of(&[0, 1, 2, 2, 3, 4, 5, 5, 5, 5]) {
            0 => from,
            1 => on_edge,
            2 => travel(on_edge, draw.between(0.0, 40.0), azimuth),
            3 => travel(on_edge, reach_km * draw.between(0.8, 1.2), azimuth),
            4 => unit(mix(0.5, self.centre, draw.between(0.0, 2.0), on_edge)),
            _ => travel(self.centre, (self.size_km + reach_km.min(200.0)) * draw.between(0.0, 1.0), azimuth),
        }
    }

    fn source(&self, id: String) -> Result<Source, Error> {
        let Law { a, b, min, ref maxima, bin_width } = self.law;
        let max = maxima[maxima.len() - 1].0;
        let magnitudes = match bin_width {
            Some(width) => Magnitudes::binned_gutenberg_richter(a, b, min, max, width)?,
            None => Magnitudes::gutenberg_richter(10_f64.powf(a - b * min) - 10_f64.powf(a - b * max), b, min, max)?,
        };
        if let (false, [(plane, _)]) = (self.trace.is_empty(), self.ruptures.planes()) {
            let (trace, own) = (self.trace.iter().copied().map(to_degrees), &self.ruptures);
            let surface = FaultSurface::simple(trace, plane.dip_deg(), own.upper_depth_km(), own.lower_depth_km())?;
            let floating = Floating::new(own.scaling(), own.aspect_ratio(), plane.rake_deg())?;
            return Source::fault(id, surface, magnitudes, floating);
        }
        let depths = match &self.depth {
            Depth::Listed(depths) => Depths::discrete(depths.iter().copied())?,
            Depth::Range([top, bottom]) => Depths::uniform(*top, *bottom)?,
        };
        if self.ring.is_empty() {
            return Source::point(id, to_degrees(self.centre), magnitudes, depths, self.ruptures.clone());
        }
        let polygon = Polygon::new(self.ring.iter().copied().map(to_degrees).collect::<Vec<_>>());
        let polygon = polygon.map_err(|error| Error::invalid("the zone", error.to_string()))?;
        Source::zone(id, [polygon], magnitudes, depths, self.ruptures.clone())
    }
}
