//! Where a `job.ini` wants hazard, and the ground there.

use distdist::Coordinates;
use psha::Site;
use psha::gmm::{Input, Needs, SiteConditions};

use super::ini::Ini;
use super::nearest::Nearest;
use super::{region, site_model, site_variants};
use crate::context::Context;
use crate::problem::quoted;
use crate::sites::{Conventions, Field, SiteList};
use crate::{Problem, degrees, limits, number, text};

const SITE_MODEL: &str = "site_model_file";
const SPACING: &str = "region_grid_spacing";
const REFERENCE: [(&str, Field, Input); 4] = [
    ("reference_vs30_value", Field::Vs30, Input::Vs30),
    ("reference_vs30_type", Field::Vs30Measured, Input::Vs30Measured),
    ("reference_depth_to_1pt0km_per_sec", Field::Z1pt0, Input::Z1pt0),
    ("reference_depth_to_2pt5km_per_sec", Field::Z2pt5, Input::Z2pt5),
];
/// How far OpenQuake looks for a listed site's ground in the site model.
const REACH_KM: f64 = 8.0;
const MAX_STRAYS_LISTED: usize = 20;

/// `needs` is what the job's ground-motion models read.
pub(super) fn read(context: &mut Context, ini: &Ini<'_>, needs: Needs) -> Option<SiteList> {
    let failures = context.failures();
    let mut reference = SiteConditions::default();
    for (key, field, _) in REFERENCE {
        let given = ini.get(context, key, |text| field.apply(reference, text, || number::parse(text)));
        reference = given.unwrap_or(reference);
    }
    let soils = site_variants::vs30_values(context, ini);
    let (coordinates, vs30_optional) = (Coordinates::Geographic, ini.text(site_variants::VS30).is_some());
    let conventions = Conventions { coordinates, defaults: reference, needs, openquake: true, vs30_optional };
    let model =
        ini.text(SITE_MODEL).map(|names| site_model::read(context, &super::paths(ini.file, names), conventions));
    let spacing_km = ini.get(context, SPACING, |text| match number::parse(text)? {
        km if (0.01..=2_000.0).contains(&km) => Ok(km),
        _ => Err(Problem::new("it must be from 0.01 to 2000 km")),
    });
    let rivals = ["sites", "sites_csv", if ini.text("region").is_some() { "region" } else { SPACING }];
    // Jobs often keep a spacing that has no region beside their list of sites.
    let is_listed = rivals[..2].iter().any(|key| ini.text(key).is_some());
    let chosen = super::one_of(context, ini, &rivals[..if is_listed && rivals[2] == SPACING { 2 } else { 3 }]);
    let places = match chosen {
        Some(("sites", _)) => listed(context, ini, conventions),
        Some(("sites_csv", name)) => from_file(context, ini, name, conventions),
        Some(_) => gridded(context, ini, spacing_km, model.as_ref(), reference),
        None if model.is_some() => None,
        None => {
            let cause = "there are no sites: give sites, sites_csv, site_model_file, or region with its spacing";
            context.fail(Problem::new(cause).in_file(ini.file));
            None
        }
    };
    if context.failures() > failures {
        return None;
    }
    let list = match (places, model.flatten()) {
        (Some(mut list), Some(model)) => {
            let on_grid = chosen.is_some_and(|(key, _)| key.starts_with("region"));
            associate(context, ini, &mut list, &model, spacing_km.filter(|_| on_grid));
            list
        }
        (places, model) => places.or(model)?,
    };
    let mut list = site_variants::tile(context, ini, list)?;
    if !soils.is_empty() {
        list = site_variants::with_vs30(context, ini, &list, &soils, needs)?;
    }
    if needs.contains(Input::Vs30) && list.sites().iter().all(|site| site.conditions().vs30().is_none()) {
        let cause =
            "it is missing, and a ground-motion model needs Vs30: add it, or a site_model_file with a vs30 column";
        context.fail(ini.problem(REFERENCE[0].0, cause));
    }
    Some(list)
}

/// Pairs of a longitude and a latitude, perhaps with a depth of 0, parted by commas.
fn positions(text: &str) -> Result<Vec<[f64; 2]>, Problem> {
    let items = || text.split([',', '\n']).map(str::trim).filter(|item| !item.is_empty());
    limits::check("sites", items().count(), limits::MAX_SITES)?;
    let position = |item: &str| match number::parse_list(item, 1_000)?[..] {
        [lon, lat] | [lon, lat, 0.0] => degrees::checked([lon, lat]).map(degrees::rounded),
        [_, _, _] => Err(Problem::new(format!("{} has a depth, but sites must be at the surface", quoted(item)))),
        _ => Err(Problem::new(format!(
            "{} is not a longitude and a latitude: write pairs with decimal points, as in 13.4 42.5, 13.8 42.6",
            quoted(item)
        ))),
    };
    // A line may end within a pair, as long as commas part the pairs.
    let by_commas = || text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(position).collect();
    items()
        .map(position)
        .collect::<Result<_, _>>()
        .or_else(|problem| Result::map_err(by_commas(), |_: Problem| problem))
}

fn listed(context: &mut Context, ini: &Ini<'_>, conventions: Conventions) -> Option<SiteList> {
    let positions = ini.get(context, "sites", positions)?;
    let names: Vec<&str> = ini.text("siteid").unwrap_or_default().split([',', ' ']).filter(|s| !s.is_empty()).collect();
    if !names.is_empty() && names.len() != positions.len() {
        context.fail(ini.problem("siteid", format!("there are {} names for {} sites", names.len(), positions.len())));
    }
    let mut list = SiteList::default();
    for (i, position) in positions.into_iter().enumerate() {
        let site = Site::new(position).with_conditions(conventions.defaults);
        context.keep(list.push(site, names.get(i).unwrap_or(&""), ini.line("sites").unwrap_or(0)))?;
    }
    list.check(context, ini.file, false);
    Some(list)
}

/// As in OpenQuake, `reference_vs30_value` makes the job's reference values displace this file's columns.
fn from_file(context: &mut Context, ini: &Ini<'_>, name: &str, conventions: Conventions) -> Option<SiteList> {
    let path = text::beside(ini.file, name);
    let mut list = site_model::read(context, std::slice::from_ref(&path), conventions)?;
    if conventions.defaults.vs30().is_none() || ini.text(SITE_MODEL).is_some() {
        return Some(list);
    }
    for (key, _, input) in
        REFERENCE.into_iter().filter(|&(key, _, input)| ini.text(key).is_some() || input == Input::Vs30Measured)
    {
        let mut displaced = false;
        for site in list.sites_mut().iter_mut().filter(|site| *site.conditions() != conventions.defaults) {
            let conditions = site.conditions().with_input_of(input, &conventions.defaults);
            displaced |= conditions != *site.conditions();
            *site = site.with_conditions(conditions);
        }
        if displaced {
            let cause = format!(
                "as in OpenQuake, it displaces the values in sites_csv; to use those, name the file as {SITE_MODEL}"
            );
            context.warn(ini.problem(key, cause));
        }
    }
    Some(list)
}

fn gridded(
    context: &mut Context,
    ini: &Ini<'_>,
    spacing_km: Option<f64>,
    model: Option<&Option<SiteList>>,
    conditions: SiteConditions,
) -> Option<SiteList> {
    if ini.text(SPACING).is_none() {
        context.fail(ini.problem(SPACING, "it is missing: a region needs the distance between its sites, in km"));
    }
    let places = match (ini.text("region"), model) {
        (Some(_), _) => {
            let ring = ini.get(context, "region", positions)?;
            region::within(&ring, spacing_km?).map_err(|problem| ini.place("region", problem))
        }
        (None, Some(model)) => {
            let places: Vec<_> = model.as_ref()?.sites().iter().map(Site::position).collect();
            region::around(&places, spacing_km?).map_err(|problem| ini.place(SPACING, problem))
        }
        (None, None) => Err(ini.problem(SPACING, "it needs a region or a site model to lay sites over")),
    };
    let mut list = SiteList::default();
    for position in context.keep(places)? {
        context.keep(list.push(Site::new(position).with_conditions(conditions), "", 0))?;
    }
    if list.sites().is_empty() {
        context.fail(ini.problem(SPACING, "no site falls in the region at this spacing"));
    }
    Some(list)
}

/// Gives each site the ground of the nearest place in the site model. Far from any, a site of a grid or of `siteid`
/// gets a warning, and any other an error.
fn associate(context: &mut Context, ini: &Ini<'_>, list: &mut SiteList, model: &SiteList, spacing_km: Option<f64>) {
    let reach_km = spacing_km.map_or(REACH_KM, |km| km * std::f64::consts::SQRT_2);
    let places = Nearest::new(model.sites().iter().map(Site::position));
    let is_strict = spacing_km.is_none() && ini.text("siteid").is_none();
    let (mut strays, mut farthest_km) = (0, 0f64);
    for index in 0..list.sites().len() {
        let site = &mut list.sites_mut()[index];
        let (nearest, km) = places.find(site.position());
        *site = site.with_conditions(*model.sites()[nearest].conditions());
        if km > reach_km {
            (strays, farthest_km) = (strays + 1, farthest_km.max(km));
            if is_strict && strays <= MAX_STRAYS_LISTED {
                let [lon, lat] = site.position();
                let cause =
                    format!("its nearest place to the site ({lon:?}, {lat:?}) is {km:.1} km away, over {REACH_KM}");
                context.fail(ini.problem(SITE_MODEL, cause));
            }
        }
    }
    if strays > 0 && !is_strict {
        let cause = format!("{strays} sites take their ground from {reach_km:.1} to {farthest_km:.1} km away");
        context.warn(ini.problem(SITE_MODEL, cause));
    }
}
