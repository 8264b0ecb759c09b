//! The Python literals that `job.ini` holds: lists, tuples, dictionaries, and `logscale(...)`.

use crate::problem::quoted;
use crate::{Problem, limits, number};

/// Values in one literal. The longest real ones list a few thousand levels.
const MAX_VALUES: usize = 1_000_000;
const QUOTES: [char; 6] = ['"', '\'', '\u{201c}', '\u{201d}', '\u{2018}', '\u{2019}'];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Literal {
    Number(f64),
    /// A string, quoted or not.
    Text(String),
    List(Vec<Self>),
    Dictionary(Vec<(String, Self)>),
    Call(String, Vec<Self>),
}

impl Literal {
    pub(super) fn parse(text: &str) -> Result<Self, Problem> {
        let mut parser = Parser { rest: text, values: 0 };
        let value = parser.value(0)?;
        if parser.rest.trim().is_empty() { Ok(value) } else { Err(parser.expected("the end of the value")) }
    }

    pub(super) fn number(&self) -> Result<f64, Problem> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => number::parse(text),
            _ => Err(Problem::new("a number was expected, not a list or dictionary")),
        }
    }

    /// A list of numbers, or one alone.
    pub(super) fn numbers(&self) -> Result<Vec<f64>, Problem> {
        match self {
            Self::List(items) => items.iter().map(Self::number).collect(),
            one => Ok(vec![one.number()?]),
        }
    }

    pub(super) fn entries(&self) -> Result<&[(String, Self)], Problem> {
        match self {
            Self::Dictionary(entries) => Ok(entries),
            _ => Err(Problem::new("a dictionary was expected, as in {\"name\": value}")),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    values: usize,
}

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Result<Literal, Problem> {
        self.values += 1;
        if depth > limits::MAX_NESTING {
            return Err(limits::exceeded("levels of nested brackets", limits::MAX_NESTING));
        } else if self.values > MAX_VALUES {
            return Err(limits::exceeded("values", MAX_VALUES));
        }
        if self.take('[') {
            self.items(']', |parser| parser.value(depth + 1)).map(Literal::List)
        } else if self.take('(') {
            self.items(')', |parser| parser.value(depth + 1)).map(Literal::List)
        } else if self.take('{') {
            self.dictionary(depth)
        } else if let Some(text) = self.string()? {
            Ok(Literal::Text(text))
        } else {
            let end = self.rest.find(|c: char| c.is_whitespace() || ",:()[]{}".contains(c)).unwrap_or(self.rest.len());
            let word = &self.rest[..end];
            if word.is_empty() {
                return Err(self.expected("a value"));
            }
            self.rest = &self.rest[end..];
            if !word.starts_with(char::is_alphabetic) {
                number::parse(word).map(Literal::Number)
            } else if self.take('(') {
                Ok(Literal::Call(word.into(), self.items(')', |parser| parser.value(depth + 1))?))
            } else {
                Ok(Literal::Text(word.into()))
            }
        }
    }

    fn dictionary(&mut self, depth: usize) -> Result<Literal, Problem> {
        let entries = self.items('}', |parser| {
            let key = match parser.string()? {
                Some(key) => key,
                None => {
                    let end = parser.rest.find([':', ',', '}']).unwrap_or(parser.rest.len());
                    let key;
                    (key, parser.rest) = parser.rest.split_at(end);
                    key.trim().to_owned()
                }
            };
            if !parser.take(':') {
                return Err(parser.expected(&format!("a colon after {}", quoted(&key))));
            }
            Ok((key, parser.value(depth + 1)?))
        })?;
        let mut seen = std::collections::HashSet::new();
        if let Some((key, _)) = entries.iter().find(|(key, _)| !seen.insert(key)) {
            return Err(Problem::new(format!("{} is given twice", quoted(key))));
        }
        Ok(Literal::Dictionary(entries))
    }

    fn items<T>(&mut self, close: char, item: impl Fn(&mut Self) -> Result<T, Problem>) -> Result<Vec<T>, Problem> {
        let mut items = Vec::new();
        while !self.take(close) {
            if self.rest.is_empty() {
                return Err(self.expected(&format!("\"{close}\"")));
            }
            items.push(item(self)?);
            if !self.take(',') && !self.rest.starts_with(close) {
                return Err(self.expected(&format!("a comma or \"{close}\"")));
            }
        }
        Ok(items)
    }

    /// A quoted string, if one is next. Word processors curl the quotes.
    fn string(&mut self) -> Result<Option<String>, Problem> {
        self.rest = self.rest.trim_start();
        let Some(inside) = self.rest.strip_prefix(QUOTES) else { return Ok(None) };
        let closing = match self.rest.chars().next() {
            Some('"') => &QUOTES[..1],
            Some('\'') => &QUOTES[1..2],
            _ => &QUOTES[..],
        };
        let (text, rest) = inside.split_once(closing).ok_or_else(|| Problem::new("a quote is not closed"))?;
        self.rest = rest;
        Ok(Some(text.trim().to_owned()))
    }

    fn take(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> Problem {
        match self.rest.trim().lines().next() {
            Some(found) => Problem::new(format!("{what} was expected at {}", quoted(found))),
            None => Problem::new(format!("{what} was expected, but the value ends")),
        }
    }
}
