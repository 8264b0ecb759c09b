//! Which inputs a ground-motion model reads.

use std::fmt;

use super::{Input, SiteParameter};
use crate::limits;

/// A set of [`Input`]s and [`SiteParameter`]s: all that a model's prediction depends on, besides the magnitude. The
/// default is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Needs {
    inputs: u64,
    site_parameters: u128,
}

const _: () = assert!(limits::SITE_PARAMETERS <= u128::BITS as usize);

impl Needs {
    /// The set of these inputs.
    pub const fn of(inputs: &[Input]) -> Self {
        match inputs {
            [] => Self { inputs: 0, site_parameters: 0 },
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    /// This set and one more input.
    #[must_use]
    pub const fn with(self, input: Input) -> Self {
        Self { inputs: self.inputs | 1 << input as u32, ..self }
    }

    /// This set and one more site parameter.
    #[must_use]
    pub const fn with_site_parameter(self, parameter: SiteParameter) -> Self {
        Self { site_parameters: self.site_parameters | 1 << parameter.0, ..self }
    }

    /// What is in either set.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self { inputs: self.inputs | other.inputs, site_parameters: self.site_parameters | other.site_parameters }
    }

    /// Whether `input` is in the set.
    pub const fn contains(self, input: Input) -> bool {
        self.inputs & 1 << input as u32 != 0
    }

    pub(super) const fn contains_site_parameter(self, parameter: SiteParameter) -> bool {
        self.site_parameters & 1 << parameter.0 != 0
    }

    /// The inputs in the set: distances, then rupture parameters, then site parameters.
    pub fn iter(self) -> impl Iterator<Item = Input> {
        let all = Input::DISTANCES.iter().chain(Input::RUPTURE).chain(Input::SITE);
        all.copied().filter(move |&input| self.contains(input))
    }

    /// The site parameters in the set beyond the [`Input`]s, in order of name.
    pub fn site_parameters(self) -> impl Iterator<Item = SiteParameter> {
        let indices = (0..u128::BITS - self.site_parameters.leading_zeros()).map(|index| SiteParameter(index as u8));
        let mut all: Vec<_> = indices.filter(|&parameter| self.contains_site_parameter(parameter)).collect();
        crate::numeric::sort::by_key(&mut all, |parameter| parameter.name());
        all.into_iter()
    }
}

impl FromIterator<Input> for Needs {
    fn from_iter<I: IntoIterator<Item = Input>>(inputs: I) -> Self {
        inputs.into_iter().fold(Self::default(), Self::with)
    }
}

impl fmt::Debug for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).entries(self.site_parameters()).finish()
    }
}
