//! What is wrong with an input, and where.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

/// One finding about an input: an error, or a warning. It prints as `file:line: subject: cause`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Problem(Box<Finding>);

// Readers make and pass on problems at a thousand places. With the parts boxed, and handled by functions that are
// neither generic nor inlined, each such place compiles to a call.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Finding {
    file: Option<PathBuf>,
    line: Option<usize>,
    subject: Option<String>,
    cause: String,
}

impl Problem {
    /// A problem with no place yet.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self::with_cause(&cause)
    }

    #[cold]
    #[inline(never)]
    fn with_cause(cause: &dyn fmt::Display) -> Self {
        Self(Box::new(Finding { file: None, line: None, subject: None, cause: cause.to_string() }))
    }

    /// Names the file, unless the problem already names one.
    #[must_use]
    pub fn in_file(self, file: impl AsRef<Path>) -> Self {
        self.with_file(file.as_ref())
    }

    #[cold]
    #[inline(never)]
    fn with_file(mut self, file: &Path) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Names the line, counted from 1, unless the problem already names one.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names what the problem is about, such as `source "12"` or a key. A later call names something larger.
    #[must_use]
    pub fn about(self, subject: impl fmt::Display) -> Self {
        self.with_subject(&subject)
    }

    #[cold]
    #[inline(never)]
    fn with_subject(mut self, subject: &dyn fmt::Display) -> Self {
        self.0.subject = Some(match &self.0.subject {
            Some(inner) => format!("{subject}: {inner}"),
            None => subject.to_string(),
        });
        self
    }

    /// The file that holds the problem.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The source, branch, key or column at fault.
    pub fn subject(&self) -> Option<&str> {
        self.0.subject.as_deref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = match (self.file(), self.line()) {
            (Some(file), Some(line)) => Some(format!("{}:{line}", file.display())),
            (Some(file), None) => Some(file.display().to_string()),
            (None, Some(line)) => Some(format!("line {line}")),
            (None, None) => None,
        };
        for part in [&place, &self.0.subject].into_iter().flatten() {
            write!(f, "{}: ", Printable(part))?;
        }
        Printable(self.cause()).fmt(f)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { file, line, subject, cause } = &*self.0;
        let mut fields = f.debug_struct("Problem");
        fields.field("file", file).field("line", line).field("subject", subject).field("cause", cause).finish()
    }
}

impl std::error::Error for Problem {}

/// Text from a user's file with its control characters escaped, so that it cannot drive a terminal or forge a line.
pub(crate) struct Printable<'a>(pub(crate) &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| if c.is_control() { c.escape_default().fmt(f) } else { f.write_char(c) })
    }
}

/// A user's text in quotes, cut short enough for a message.
#[inline(never)]
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// Every problem that a reader found. It prints one a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problems(Vec<Problem>);

impl Problems {
    /// The problems, in the order found.
    pub fn as_slice(&self) -> &[Problem] {
        &self.0
    }

    /// Iterates over the problems.
    pub fn iter(&self) -> std::slice::Iter<'_, Problem> {
        self.0.iter()
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl FromIterator<Problem> for Problems {
    fn from_iter<I: IntoIterator<Item = Problem>>(problems: I) -> Self {
        Self(problems.into_iter().collect())
    }
}

impl IntoIterator for Problems {
    type Item = Problem;
    type IntoIter = std::vec::IntoIter<Problem>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Problems {
    type Item = &'a Problem;
    type IntoIter = std::slice::Iter<'a, Problem>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(i, problem)| write!(f, "{}{problem}", if i > 0 { "\n" } else { "" }))
    }
}

impl std::error::Error for Problems {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_the_innermost_place_and_no_control_characters() {
        let problem = Problem::new("bad\n\u{1b}[2J").at_line(3).in_file("a.xml").about("dip");
        let problem = problem.about("source \"1\"").at_line(1).in_file("job.ini");
        assert_eq!(problem.to_string(), "a.xml:3: source \"1\": dip: bad\\n\\u{1b}[2J");
    }
}
