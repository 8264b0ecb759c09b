//! The tree that JSON and TOML both parse into.
//!
//! Unlike `serde_json::Value`, it keeps TOML's `nan` and JSON's repeated keys, so that both can be refused by name.

use std::cell::Cell;
use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::flaw::Flaw;
use crate::limits;
use crate::problem::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Value>),
    Table(Vec<(String, Value)>),
}

impl Value {
    /// The member of a table, unless it is null.
    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        self.members().find(|(name, value)| *name == key && **value != Self::Null).map(|(_, value)| value)
    }

    /// Reads the member of a table, if it is there.
    pub(super) fn optional<'a, T>(
        &'a self,
        key: &'static str,
        read: impl FnOnce(&'a Self) -> Result<T, Flaw>,
    ) -> Result<Option<T>, Flaw> {
        self.get(key).map(read).transpose().map_err(|flaw| flaw.at_key(key))
    }

    pub(super) fn required<'a, T>(
        &'a self,
        key: &'static str,
        read: impl FnOnce(&'a Self) -> Result<T, Flaw>,
    ) -> Result<T, Flaw> {
        self.optional(key, read)?.ok_or_else(|| Flaw::new(format_args!("the key \"{key}\" is missing or null")))
    }

    /// The members of a table; anything else has none.
    pub(super) fn members(&self) -> impl Iterator<Item = (&str, &Self)> {
        let members = if let Self::Table(members) = self { members.as_slice() } else { &[] };
        members.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// The first item of a list.
    pub(super) fn first(&self) -> Option<&Self> {
        if let Self::List(items) = self { items.first() } else { None }
    }

    pub(super) fn number(&self) -> Result<f64, Flaw> {
        match self {
            Self::Number(number) if number.is_finite() => Ok(*number),
            Self::Text(text) if text.trim().parse::<f64>().is_ok_and(f64::is_finite) => {
                Err(self.instead_of("a number, without quotes"))
            }
            _ => Err(self.instead_of("a finite number")),
        }
    }

    pub(super) fn index(&self) -> Result<usize, Flaw> {
        match self {
            Self::Number(number) if number.fract() == 0.0 && (0.0..1e15).contains(number) => Ok(*number as usize),
            _ => Err(self.instead_of("a whole number from 0")),
        }
    }

    pub(super) fn text(&self) -> Result<&str, Flaw> {
        match self {
            Self::Text(text) => Ok(text.trim()),
            _ => Err(self.instead_of("a name in quotes")),
        }
    }

    /// Reads each item of a list. `what` describes the list, as in "a list of points".
    pub(super) fn list<T>(&self, what: &str, mut read: impl FnMut(&Self) -> Result<T, Flaw>) -> Result<Vec<T>, Flaw> {
        let Self::List(items) = self else { return Err(self.instead_of(what)) };
        items.iter().enumerate().map(|(i, item)| read(item).map_err(|flaw| flaw.at_index(i))).collect()
    }

    pub(super) fn instead_of(&self, expected: &str) -> Flaw {
        let found = match self {
            Self::Null => "null".to_owned(),
            Self::Bool(value) => value.to_string(),
            Self::Number(number) if number.abs() < 1e15 => format!("the number {number}"),
            Self::Number(number) => format!("{number:e}"),
            Self::Text(text) => format!("the text {}", quoted(text)),
            Self::List(items) if items.is_empty() => "an empty list".to_owned(),
            Self::List(items) if matches!(items[0], Self::List(_)) => "a list of lists".to_owned(),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Table(_) => "a table of keys".to_owned(),
        };
        Flaw::new(format_args!("expected {expected}, found {found}"))
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Builder { depth: 0, values: &Cell::new(0) }.deserialize(deserializer)
    }
}

/// A vertex of a mesh is a list, three numbers and, on average, two triangles of four values each.
const MAX_VALUES: usize = 12 * limits::MAX_VERTICES;

/// Stops at the limits while it builds, before a hostile file can fill the stack or the memory.
#[derive(Clone, Copy)]
struct Builder<'a> {
    depth: usize,
    values: &'a Cell<usize>,
}

impl Builder<'_> {
    fn inner<E: Error>(self) -> Result<Self, E> {
        if self.depth == limits::MAX_NESTING {
            return Err(E::custom(format_args!(
                "lists and tables nest deeper than the limit of {}",
                limits::MAX_NESTING
            )));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        if self.values.replace(self.values.get() + 1) > MAX_VALUES {
            return Err(D::Error::custom(format_args!(
                "more numbers than the limit of {} vertices",
                limits::MAX_VERTICES
            )));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number, a text, a list or a table")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(Value::Text(value.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        // Most lists are points.
        let (inner, mut items) = (self.inner()?, Vec::with_capacity(2));
        while let Some(item) = list.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Value, A::Error> {
        let (inner, mut members) = (self.inner()?, Vec::new());
        while let Some(key) = table.next_key::<String>()? {
            members.push((key, table.next_value_seed(inner)?));
        }
        refuse_repeats(&members)?;
        Ok(Value::Table(members))
    }
}

/// JSON parsers keep the last of two equal keys, which would drop the first without a word.
pub(super) fn refuse_repeats<T, E: Error>(members: &[(String, T)]) -> Result<(), E> {
    let mut keys: Vec<&str> = members.iter().map(|(key, _)| key.as_str()).collect();
    keys.sort_unstable();
    match keys.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(E::custom(format_args!("the key {} is given twice", quoted(pair[0])))),
        None => Ok(()),
    }
}
