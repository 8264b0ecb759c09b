//! Groups of dependent sources. The engine gives each member's rates as if it stood alone, and they are then joined
//! into the rates of the one Poisson process that is as likely to exceed each level.

use std::collections::HashMap;
use std::sync::Arc;

use super::poisson;
use crate::check;
use crate::engine::Group;
use crate::error::Error;
use crate::model::{Membership, Source};

/// This many exceedances on average make one certain to the last digit.
const CERTAIN: f64 = 40.0;

/// The members of one group, as some source models have them.
pub(super) struct Found<'a> {
    pub(super) members: Vec<(&'a Source, &'a Membership)>,
    /// The places of those source models.
    pub(super) places: Vec<usize>,
}

/// The groups in these source models, in the order in which they first appear.
pub(super) fn find<'a>(source_models: impl Iterator<Item = &'a [Source]>) -> Result<Vec<Found<'a>>, Error> {
    let (mut all, mut known) = (Vec::<Found<'a>>::new(), HashMap::new());
    for (place, sources) in source_models.enumerate() {
        let (mut groups, mut indices) = (Vec::<Vec<_>>::new(), HashMap::new());
        for (source, member) in sources.iter().filter_map(|source| Some((source, source.membership.as_deref()?))) {
            let index = *indices.entry(Arc::as_ptr(&member.group)).or_insert(groups.len());
            groups.resize_with(groups.len().max(index + 1), Vec::new);
            groups[index].push((source, member));
            let alike = check::require(source.region() == groups[index][0].0.region(), || {
                "it depends on a source of another region".into()
            });
            alike.map_err(|cause| Error::in_source(source.id(), cause))?;
        }
        for members in groups {
            let same = |(a, b): (&(&Source, &Membership), &(&Source, &Membership))| {
                std::ptr::eq(a.1, b.1)
                    && a.0.id() == b.0.id()
                    && a.0.ruptures_like(b.0)
                    && a.0.magnitudes() == b.0.magnitudes()
            };
            let first = *known.entry(Arc::as_ptr(&members[0].1.group)).or_insert(all.len());
            match all.get_mut(first) {
                Some(twin) if twin.members.len() == members.len() && twin.members.iter().zip(&members).all(same) => {
                    twin.places.push(place);
                }
                _ => all.push(Found { members, places: vec![place] }),
            }
        }
    }
    Ok(all)
}

/// A group whose members are numbered: as the engine's groups, or as rows of rates.
#[derive(Debug)]
pub(super) struct Joint {
    /// The probability that a realization has it.
    pub(super) weight: f64,
    cluster_rate: Option<f64>,
    /// Independent choices among alternatives, each with its probability and its members.
    choices: Vec<Vec<(f64, Vec<usize>)>>,
    /// The member that stands for them all once they are joined.
    pub(super) first: usize,
}

impl Joint {
    /// Adds the members to a region's `groups`.
    pub(super) fn new(found: &Found<'_>, weight: f64, years: f64, groups: &mut Vec<Group>) -> Self {
        let shared = &found.members[0].1.group;
        let alternatives = |weights: &Vec<f64>| weights.iter().map(|&weight| (weight, Vec::new())).collect();
        let choices = shared.choices.iter().map(alternatives).collect();
        let mut joint = Self { weight, cluster_rate: shared.cluster_rate, choices, first: groups.len() };
        // A cluster's members are exact sums. Their weight only has to keep them from loosening the tolerance of others.
        let scale = shared.cluster_rate.map_or(1.0, |rate| rate * years / (CERTAIN * shared.choices.len() as f64));
        for parts in found.members.chunk_by(|a, b| std::ptr::eq(a.1, b.1) && a.0.id() == b.0.id()) {
            let (share, members) = &mut joint.choices[parts[0].1.choice][parts[0].1.alternative];
            members.push(groups.len());
            let sources = parts.iter().map(|part| Arc::new(part.0.clone())).collect();
            groups.push(Group::Fixed { weight: weight * *share * scale, sources });
        }
        joint
    }

    /// The group under a ground-motion model of this weight, with the row of each member.
    pub(super) fn under(&self, weight: f64, row: impl Fn(usize) -> usize) -> Self {
        let alternative = |(share, members): &(f64, Vec<usize>)| (*share, members.iter().map(|&m| row(m)).collect());
        let choices = self.choices.iter().map(|choice| choice.iter().map(alternative).collect()).collect();
        Self { weight: self.weight * weight, choices, first: row(self.first), ..*self }
    }

    /// Puts the group's rates in its first member's row, and zeros in the others.
    pub(super) fn join(&self, rows: &mut [f64], width: usize, years: f64) {
        for level in 0..width {
            // −ln of the probability that no choice exceeds the level.
            let mut count = 0.0;
            for choice in &self.choices {
                let mut rate =
                    |members: &[usize]| members.iter().map(|row| std::mem::take(&mut rows[row * width + level])).sum();
                let exceeds: f64 =
                    choice.iter().map(|(share, members)| share * poisson::one(rate(members), years)).sum();
                count += (-(-exceeds.min(1.0)).ln_1p()).min(CERTAIN);
            }
            rows[self.first * width + level] =
                self.cluster_rate.map_or(count / years, |rate| rate * poisson::one(count, 1.0));
        }
    }
}
