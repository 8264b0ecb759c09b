//! Site parameters that a user's own model declares.

use std::sync::Arc;

use psha::builder::JobBuilder;
use psha::gmm::{Distances, GroundMotionModel, Input, Measure, Needs, Rupture, SiteConditions, SiteParameter};
use psha::{Depths, Error, Magnitudes, Ruptures, Settings, Site, Source};

fn f0() -> SiteParameter {
    SiteParameter::number("f0").unwrap()
}

fn geology() -> SiteParameter {
    SiteParameter::text("geology").unwrap()
}

/// At any distance the median is 0.1 g times f0, and twice that on clay. Sigma is ln 2.
#[derive(Debug)]
struct Resonant(SiteParameter, SiteParameter);

impl GroundMotionModel for Resonant {
    fn name(&self) -> &str {
        "Resonant"
    }

    fn needs(&self) -> Needs {
        Needs::of(&[Input::Rhypo]).with_site_parameter(self.0).with_site_parameter(self.1)
    }

    fn predict(
        &self,
        _: Measure,
        _: &Rupture,
        site: &SiteConditions,
        _: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        let soil = if site.text(self.1).unwrap() == "clay" { 2.0 } else { 1.0 };
        ln_median.fill((0.1 * soil * site.number(self.0).unwrap()).ln());
        sigma.fill(2f64.ln());
        Ok(())
    }
}

/// A map over a zone with 0.01 earthquakes a year, at the level 0.2 g.
fn map(sites: usize) -> JobBuilder {
    let outline = distdist::earth::Polygon::new([[13.0, 42.0], [14.0, 42.0], [13.5, 43.0]]).unwrap();
    let (magnitudes, depths) = (Magnitudes::arbitrary([(6.0, 0.01)]).unwrap(), Depths::fixed(10.0).unwrap());
    let mut job = JobBuilder::new(Settings::new(1.0).unwrap());
    job.add_source(Source::zone("zone", [outline], magnitudes, depths, Ruptures::points()).unwrap()).unwrap();
    job.set_ground_motion(None, vec![(Arc::new(Resonant(f0(), geology())), 1.0)]).unwrap();
    job.set_levels(Measure::Pga, &[0.2]).unwrap();
    job.set_sites((0..sites).map(|i| Site::new([13.2 + 0.002 * i as f64, 42.3])).collect());
    job
}

#[test]
fn a_map_s_sites_may_differ_only_in_such_parameters() {
    // Medians of 0.1, 0.2, 0.2 and 0.4 g put the level at epsilon 1, 0, 0 and −1, whose normal tails are tabulated.
    let kinds = [(1.0, "rock", 0.158_655), (2.0, "rock", 0.5), (1.0, "clay", 0.5), (2.0, "clay", 0.841_345)];
    // Each kind has enough sites to share a table.
    let sites = kinds.repeat(64);
    let mut job = map(sites.len());
    job.set_site_numbers(f0(), &sites.iter().map(|site| site.0).collect::<Vec<_>>()).unwrap();
    job.set_site_texts(geology(), &sites.iter().map(|site| site.1).collect::<Vec<_>>()).unwrap();
    let curves = job.build().unwrap().calculation(1).unwrap().curves(0..sites.len()).unwrap();
    for (i, (.., tail)) in sites.into_iter().enumerate() {
        let rate = curves.rates(i)[0];
        assert!((rate / (0.01 * tail) - 1.0).abs() < 1e-3, "site {i} has the rate {rate}");
    }
}

#[test]
fn a_missing_parameter_is_refused_by_name() {
    let refusal = |job: &JobBuilder| job.clone().build().unwrap().calculation(1).unwrap_err().to_string();
    let mut job = map(2);
    job.set_site_texts(geology(), &["clay"]).unwrap();
    assert_eq!(refusal(&job), "Resonant needs the site's f0 (a number), which is not given");

    let second = job.sites()[1];
    job.set_site_numbers(f0(), &[1.0]).unwrap();
    job.set_sites(vec![job.sites()[0], second]);
    assert!(refusal(&job).starts_with("site 2: Resonant needs the site's f0"));
}

#[test]
fn a_site_holds_its_values_in_any_order_up_to_its_room() {
    let empty = SiteConditions::default();
    let one = empty.with_text(geology(), "grès").unwrap().with_vs30(400.0).with_number(f0(), 0.1).unwrap();
    let other = empty.with_number(f0(), 7.0).unwrap().with_text(geology(), "JURASSIC-TRIASSIC").unwrap();
    assert_eq!(one, other.with_text(geology(), "grès").unwrap().with_number(f0(), 0.1).unwrap().with_vs30(400.0));
    assert_eq!((one.number(f0()), one.text(geology())), (Some(0.1), Some("grès")));
    assert_eq!((empty.number(f0()), one.number(geology()), one.text(f0())), (None, None, None));

    let parameters: Vec<_> = (0..8).map(|i| SiteParameter::number(&format!("layer{i}")).unwrap()).collect();
    let full = (0..7).fold(empty, |site, i| site.with_number(parameters[i], i as f64).unwrap());
    assert!((0..7).all(|i| full.number(parameters[i]) == Some(i as f64)));
    assert!(full.with_number(parameters[7], 7.0).unwrap_err().to_string().contains("no room for layer7"));
    assert!(empty.with_text(geology(), &"x".repeat(258)).is_err());
    // Nothing is kept outside a site, so a million of them take 112 MB.
    assert!(size_of::<Site>() <= 112);
}

#[test]
fn impossible_names_and_values_are_refused() {
    let site = SiteConditions::default();
    assert!(site.with_number(f0(), f64::NAN).is_err() && site.with_number(geology(), 1.0).is_err());
    assert!(site.with_text(f0(), "1").is_err());
    assert!(["", " - ", "Vs30"].iter().all(|name| SiteParameter::number(name).is_err()));
}
