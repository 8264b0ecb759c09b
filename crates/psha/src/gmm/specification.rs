//! What a ground-motion model is built from: a name with arguments.

use std::collections::HashSet;
use std::fmt;

use crate::error::Error;
use crate::{check, limits};

/// A ground-motion model's name and arguments, which [`build`](Self::build) turns into the model.
///
/// It is displayed as one canonical text, which no other specification has, and which becomes the model's name.
/// Arguments keep their order, since a model may apply them in turn.
///
/// ```
/// use psha::gmm::Specification;
///
/// let scaled = Specification::new("Scaled").with("gmpe", Specification::new("BooreEtAl2014"))?.with("factor", 1.5)?;
/// assert_eq!(scaled.to_string(), "Scaled(gmpe = BooreEtAl2014(), factor = 1.5)");
/// # Ok::<(), psha::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Specification {
    name: String,
    arguments: Vec<(String, Argument)>,
}

/// The value of one of a model's arguments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Argument {
    /// A finite number.
    Number(f64),
    /// Text.
    Text(String),
    /// True or false.
    Flag(bool),
    /// Values in order.
    List(Vec<Self>),
    /// Values by key, in order.
    Table(Vec<(String, Self)>),
    /// A model that is wrapped.
    Model(Specification),
}

impl Specification {
    /// The model of this name, without arguments.
    pub fn new(name: &str) -> Self {
        Self { name: name.trim().into(), arguments: Vec::new() }
    }

    /// Adds an argument. Refuses a key that is given twice, a number that is not finite, and nesting past the limit.
    pub fn with(mut self, key: &str, value: impl Into<Argument>) -> Result<Self, Error> {
        let value = value.into();
        self.check(key, &value)?;
        self.arguments.push((key.into(), value));
        Ok(self)
    }

    fn check(&self, key: &str, value: &Argument) -> Result<(), Error> {
        check::require(self.arguments.len() < limits::MODEL_ARGUMENTS, || {
            format!("{:.100} has more arguments than the limit of {}", self.name, limits::MODEL_ARGUMENTS)
        })?;
        let is_new = self.arguments.iter().all(|known| known.0 != key);
        let checked = if is_new { value.check(1) } else { Err("it is given twice".into()) };
        checked.map_err(|cause| self.refuse(key, cause))
    }

    /// The error for an argument's value.
    pub(super) fn refuse(&self, key: &str, cause: String) -> Error {
        Error::invalid(format!("the argument \"{key:.100}\" of {:.100}", self.name), cause)
    }

    /// The model's name, without its arguments.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The arguments, in the order given.
    pub fn arguments(&self) -> &[(String, Argument)] {
        &self.arguments
    }
}

impl Argument {
    fn check(&self, depth: usize) -> Result<(), String> {
        if depth > limits::MODEL_NESTING {
            return Err(format!("it is nested deeper than the limit of {}", limits::MODEL_NESTING));
        }
        match self {
            Self::Number(number) if !number.is_finite() => Err(format!("{number} is not a finite number")),
            Self::Number(_) | Self::Text(_) | Self::Flag(_) => Ok(()),
            Self::List(items) => items.iter().try_for_each(|item| item.check(depth + 1)),
            Self::Table(members) | Self::Model(Specification { arguments: members, .. }) => {
                let mut seen = HashSet::new();
                members.iter().try_for_each(|(key, value)| match seen.insert(key) {
                    true => value.check(depth + 1),
                    false => Err(format!("its key \"{key:.100}\" is given twice")),
                })
            }
        }
    }
}

impl From<f64> for Argument {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<bool> for Argument {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<Specification> for Argument {
    fn from(model: Specification) -> Self {
        Self::Model(model)
    }
}

impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_word(f, &self.name)?;
        if self.arguments.is_empty() { Ok(()) } else { write_members(f, ['(', ')'], &self.arguments) }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // Adding zero makes −0 the 0 that it equals.
            Self::Number(number) => write!(f, "{:?}", number + 0.0),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::List(items) => {
                f.write_str("[")?;
                for (i, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", if i > 0 { ", " } else { "" })?;
                }
                f.write_str("]")
            }
            Self::Table(members) => write_members(f, ['{', '}'], members),
            // Even empty, the brackets tell a model from text or a flag.
            Self::Model(model) => {
                write_word(f, &model.name)?;
                write_members(f, ['(', ')'], &model.arguments)
            }
        }
    }
}

/// A name or a key, in quotes if it could be taken for punctuation.
fn write_word(f: &mut fmt::Formatter<'_>, word: &str) -> fmt::Result {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if is_plain { f.write_str(word) } else { write!(f, "{word:?}") }
}

fn write_members(f: &mut fmt::Formatter<'_>, [open, close]: [char; 2], members: &[(String, Argument)]) -> fmt::Result {
    write!(f, "{open}")?;
    for (i, (key, value)) in members.iter().enumerate() {
        f.write_str(if i > 0 { ", " } else { "" })?;
        write_word(f, key)?;
        write!(f, " = {value}")?;
    }
    write!(f, "{close}")
}
