//! How the sources and ruptures of a `<sourceGroup>` depend on each other.

use psha::Source;
use psha::limits::RUPTURES;

use super::refusal::Refusal;
use super::xml::Element;
use crate::problem::quoted;
use crate::{Problem, number};

pub(super) const RUPTURE_WEIGHTS: &str = "rup_weights";
const SOURCE_WEIGHTS: &str = "srcs_weights";

/// What a group makes of the ruptures of its sources.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Independent,
    /// Those of one source exclude each other, so each is read as a source of its own.
    Exclusive,
    /// Each occurs once whenever its cluster does, whatever its own rate.
    Certain,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    pub(super) role: Role,
    pub(super) cluster_rate: Option<f64>,
    /// Each source's probability, if they exclude each other.
    weights: Option<Vec<f64>>,
}

/// A source that was read, as its place in the group, its element and its parts.
pub(super) type Member<'a> = (usize, Element<'a>, Vec<Source>);

impl Group {
    pub(super) fn read(group: Element<'_>) -> Result<Self, Refusal> {
        let unsupported = |feature: &str| Err(Refusal::unsupported(group, feature));
        let flag = |name, [off, on]: [&str; 2]| match group.attribute(name) {
            Some(value) if value != off && value != on => {
                Err(Refusal::OfJob(group.problem(format!("{name} is {}, not {off} or {on}", quoted(value)))))
            }
            value => Ok(value == Some(on)),
        };
        let number = |name| group.attribute(name).map(|_| group.number_at(name)).transpose().map_err(Refusal::OfJob);
        let (of_sources, of_ruptures) =
            (flag("src_interdep", ["indep", "mutex"])?, flag("rup_interdep", ["indep", "mutex"])?);
        let (cluster_rate, probability) = (number("occurrence_rate")?, number("grp_probability")?.unwrap_or(1.0));
        if let Some(tom) = group.attribute("tom").filter(|tom| !["PoissonTOM", "ClusterPoissonTOM"].contains(tom)) {
            return unsupported(&format!("tom={}", quoted(tom)));
        } else if number("scaling_rate")?.is_some_and(|scale| scale != 1.0) {
            return unsupported("scaling_rate");
        } else if flag("cluster", ["false", "true"])? != cluster_rate.is_some() {
            return unsupported("one of cluster=\"true\" and occurrence_rate without the other");
        } else if of_sources && of_ruptures {
            return unsupported(
                "a group whose sources and ruptures are both mutex, of which OpenQuake follows only one,",
            );
        } else if probability != 1.0 && !of_sources {
            return unsupported("grp_probability without src_interdep=\"mutex\"");
        } else if !(probability > 0.0 && probability <= 1.0) {
            return Err(Refusal::OfJob(group.problem("grp_probability must be above 0 and at most 1")));
        }
        let weights = of_sources.then(|| weights(group, SOURCE_WEIGHTS)).transpose().map_err(Refusal::OfJob)?;
        let role = match (of_ruptures, cluster_rate) {
            (true, _) => Role::Exclusive,
            (false, Some(_)) => Role::Certain,
            (false, None) => Role::Independent,
        };
        Ok(Self { role, cluster_rate, weights: weights.map(|all| all.iter().map(|own| own * probability).collect()) })
    }

    pub(super) fn is_independent(&self) -> bool {
        self.role == Role::Independent && self.weights.is_none()
    }

    /// Refuses the kinds of source whose ruptures cannot have the group's role.
    pub(super) fn admit(&self, source: Element<'_>) -> Result<(), Refusal> {
        match (self.role, source.name()) {
            (Role::Independent, _)
            | (_, "nonParametricSeismicSource")
            | (Role::Certain, "characteristicFaultSource") => Ok(()),
            (Role::Certain, kind) => Err(Refusal::unsupported(source, format_args!("a {kind} in a cluster"))),
            (Role::Exclusive, kind) => Err(Refusal::unsupported(source, format_args!("a {kind} with mutex ruptures"))),
        }
    }

    /// The members' sources, marked as depending on each other. Those that were left out take their weights with them.
    pub(super) fn join(&self, group: Element<'_>, members: Vec<Member<'_>>) -> Result<Vec<Source>, Problem> {
        let mut choices: Vec<Vec<(Vec<Source>, f64)>> = Vec::new();
        for (place, element, sources) in members {
            match (&self.weights, choices.first_mut()) {
                (Some(weights), Some(only)) => only.push((sources, weights[place])),
                (Some(weights), None) => choices.push(vec![(sources, weights[place])]),
                (None, _) if self.role == Role::Exclusive => {
                    let ruptures = sources.into_iter().map(|rupture| vec![rupture]);
                    choices.push(ruptures.zip(weights(element, RUPTURE_WEIGHTS)?).collect());
                }
                (None, _) => choices.push(vec![(sources, 1.0)]),
            }
        }
        let joined = match self.cluster_rate.filter(|_| !choices.is_empty()) {
            Some(rate) => Source::cluster(rate, choices),
            None => choices.into_iter().map(Source::exclusive).collect::<Result<Vec<_>, _>>().map(|all| all.concat()),
        };
        joined.map_err(|error| group.problem(error))
    }
}

/// An attribute that gives each of the element's children a weight.
fn weights(element: Element<'_>, name: &str) -> Result<Vec<f64>, Problem> {
    let weights = number::parse_list(element.required(name)?, RUPTURES).map_err(|p| element.place(p.about(name)))?;
    let (count, sum) = (element.children().count(), weights.iter().sum::<f64>());
    if weights.len() != count {
        return Err(element.problem(format!("there are {} {name}, but {count} are needed", weights.len())));
    } else if (sum - 1.0).abs() > 1e-5 || weights.iter().any(|&weight| weight < 0.0) {
        return Err(element.problem(format!("{name} must be 0 or more and sum to 1, not to {}", sum as f32)));
    }
    Ok(weights)
}
