//! Typed access to a job's values.
//!
//! Whatever returns `None` has recorded why, so a caller reads all of a table's keys before it gives up on any.

use std::fmt::Display;
use std::path::PathBuf;

use super::node::{Kind, Node, Origin};
use crate::context::Context;
use crate::hint::did_you_mean;
use crate::problem::quoted;
use crate::{Problem, text};

pub(super) struct Reader<'a> {
    pub(super) context: &'a mut Context,
    /// What is being read, such as `source "north"`.
    pub(super) subject: Option<String>,
}

impl Reader<'_> {
    pub(super) fn problem(&self, node: &Node, cause: impl Display) -> Problem {
        self.about_subject(&node.origin, &cause)
    }

    #[cold]
    #[inline(never)]
    fn about_subject(&self, origin: &Origin, cause: &dyn Display) -> Problem {
        self.subject.iter().fold(origin.problem(cause), Problem::about)
    }

    pub(super) fn fail<T>(&mut self, node: &Node, cause: impl Display) -> Option<T> {
        self.context.fail(self.problem(node, cause));
        None
    }

    pub(super) fn warn(&mut self, node: &Node, cause: impl Display) {
        self.context.warn(self.problem(node, cause));
    }

    pub(super) fn keep<T>(&mut self, node: &Node, result: Result<T, impl Display>) -> Option<T> {
        result.map_or_else(|cause| self.fail(node, cause), Some)
    }

    pub(super) fn expected<T>(&mut self, node: &Node, what: &str) -> Option<T> {
        self.fail(node, format_args!("expected {what}, found {}", node.describe()))
    }

    /// Reads something about `subject`.
    pub(super) fn about<T>(&mut self, subject: String, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.subject.replace(subject);
        let value = read(self);
        self.subject = outer;
        value
    }

    /// Requires a table, and refuses each of its keys that is not known. Its known keys can still be read.
    pub(super) fn table(&mut self, node: &Node, known: &[&str]) -> Option<()> {
        if !matches!(node.kind, Kind::Table(_)) {
            return self.expected(node, &format!("a table with keys such as \"{}\"", known[0]));
        }
        for (key, value) in node.members().iter().filter(|member| !known.contains(&member.0.as_str())) {
            let hint = super::misplaced(key).unwrap_or_else(|| did_you_mean(key, known.iter().copied()));
            let mut place = value.origin.clone();
            // An override's own name is the only sign of where it came from.
            if place.line.is_some() {
                place.keys = node.origin.keys.clone();
            }
            self.context.fail(self.about_subject(&place, &format_args!("unknown key {}{hint}", quoted(key))));
        }
        Some(())
    }

    pub(super) fn required<'n, T>(
        &mut self,
        table: &'n Node,
        key: &str,
        read: impl FnOnce(&mut Self, &'n Node) -> Option<T>,
    ) -> Option<T> {
        match table.get(key) {
            Some(node) => read(self, node),
            None => self.fail(table, format_args!("the key \"{key}\" is missing")),
        }
    }

    /// `Some(None)` if the key is absent.
    pub(super) fn optional<'n, T>(
        &mut self,
        table: &'n Node,
        key: &str,
        read: impl FnOnce(&mut Self, &'n Node) -> Option<T>,
    ) -> Option<Option<T>> {
        table.get(key).map_or(Some(None), |node| read(self, node).map(Some))
    }

    /// The numbers under these keys, all of which must be there.
    pub(super) fn all_numbers<const N: usize>(&mut self, table: &Node, keys: [&str; N]) -> Option<[f64; N]> {
        let numbers = keys.map(|key| self.required(table, key, Self::number));
        numbers.iter().all(Option::is_some).then(|| numbers.map(Option::unwrap_or_default))
    }

    /// Which one of these keys the table has, with its value.
    pub(super) fn one_of<'n, 'k>(&mut self, table: &'n Node, keys: &[&'k str]) -> Option<(&'k str, &'n Node)> {
        let given: Vec<_> = keys.iter().filter_map(|&key| Some((key, table.get(key)?))).collect();
        match given[..] {
            [one] => Some(one),
            [] => self.fail(table, format_args!("one of the keys \"{}\" is needed", keys.join("\", \""))),
            [first, second, ..] => self.fail(table, format_args!("give \"{}\" or \"{}\", not both", first.0, second.0)),
        }
    }

    /// Reads every item of a list, or a lone value as a list of one.
    pub(super) fn each<'n, T>(
        &mut self,
        node: &'n Node,
        mut read: impl FnMut(&mut Self, &'n Node) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut values = Vec::with_capacity(node.items().len());
        for item in node.items() {
            if let Some(value) = read(self, item) {
                values.push(value);
            }
        }
        (values.len() == node.items().len()).then_some(values)
    }

    pub(super) fn number(&mut self, node: &Node) -> Option<f64> {
        match &node.kind {
            Kind::Number(number) if number.is_finite() => Some(*number),
            Kind::Text(text) if text.trim().parse::<f64>().is_ok() => self.expected(node, "a number, without quotes"),
            _ => self.expected(node, "a finite number"),
        }
    }

    pub(super) fn numbers(&mut self, node: &Node) -> Option<Vec<f64>> {
        self.each(node, Self::number)
    }

    /// A list of two numbers. `form` shows it, as in `[lon, lat]`.
    pub(super) fn pair(&mut self, node: &Node, form: &str) -> Option<[f64; 2]> {
        let [first, second] = node.items() else { return self.expected(node, form) };
        self.number(first).zip(self.number(second)).map(Into::into)
    }

    pub(super) fn whole(&mut self, node: &Node) -> Option<u32> {
        match node.kind {
            Kind::Number(number) if number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&number) => {
                Some(number as u32)
            }
            _ => self.expected(node, &format!("a whole number from 0 to {}", u32::MAX)),
        }
    }

    pub(super) fn flag(&mut self, node: &Node) -> Option<bool> {
        if let Kind::Flag(flag) = node.kind { Some(flag) } else { self.expected(node, "true or false") }
    }

    pub(super) fn text<'n>(&mut self, node: &'n Node) -> Option<&'n str> {
        if let Kind::Text(text) = &node.kind { Some(text.trim()) } else { self.expected(node, "text in quotes") }
    }

    /// Text that is not empty, or a number as it is written.
    pub(super) fn name(&mut self, node: &Node) -> Option<String> {
        match &node.kind {
            Kind::Text(text) if !text.trim().is_empty() => Some(text.trim().into()),
            Kind::Number(number) if number.abs() < 1e15 => Some(number.to_string()),
            _ => self.expected(node, "a name in quotes"),
        }
    }

    /// The value that goes with one of these words, in any case.
    pub(super) fn word<T: Copy>(&mut self, node: &Node, words: &[(&str, T)]) -> Option<T> {
        let text = self.text(node)?;
        words.iter().find(|word| word.0.eq_ignore_ascii_case(text)).map(|word| word.1).or_else(|| {
            let known: Vec<&str> = words.iter().map(|word| word.0).collect();
            self.expected(node, &format!("one of \"{}\"", known.join("\", \"")))
        })
    }

    /// A file's name, taken from the folder of the file that gives it.
    pub(super) fn path(&mut self, node: &Node) -> Option<PathBuf> {
        self.name(node).map(|name| text::beside(&node.origin.file, &name))
    }

    /// The path and text of the file that a value names.
    pub(super) fn file(&mut self, node: &Node) -> Option<(PathBuf, String)> {
        let path = self.path(node)?;
        let text = self.context.read(&path);
        Some((path, self.keep(node, text)?))
    }
}
