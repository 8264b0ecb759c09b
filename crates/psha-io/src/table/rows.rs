//! A table's rows, and the numbers in them.

use std::cell::Cell;

use csv::StringRecord;

use super::Table;
use crate::context::Context;
use crate::problem::quoted;
use crate::{Problem, number};

/// After this many bad rows the rest would say the same.
const MAX_BAD_ROWS: usize = 20;

fn reader(text: &str, delimiter: u8, comments: bool) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).comment(comments.then_some(b'#'));
    builder.buffer_capacity(text.len().clamp(1, 1 << 16)).from_reader(text.as_bytes())
}

/// A record's trimmed cells. A run of spaces is one delimiter.
pub(super) fn cells<'a>(record: impl Iterator<Item = &'a str>, delimiter: u8) -> impl Iterator<Item = &'a str> {
    record.filter(move |cell| delimiter != b' ' || !cell.is_empty()).map(trimmed)
}

/// The parser leaves quotes in place when a space comes before them.
fn trimmed(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).map_or(cell, str::trim)
}

impl Table<'_> {
    /// Calls `visit` on each row of data, leaving out blank rows, comments and repeats of the header. Errors get their
    /// file and line and go to `context`. Returns whether there were none.
    pub(crate) fn for_each_row(
        &self,
        context: &mut Context,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), Problem>,
    ) -> bool {
        let (start, first_line) = self.layout.body;
        let body = &self.text[start..];
        let delimiter = self.layout.delimiter;
        let mut reader = reader(body, delimiter, self.hash_starts_comment);
        let (mut record, marks) = (StringRecord::new(), Cell::new([None; 2]));
        let mut bad_rows = 0;
        // Valid UTF-8 in memory, split at ASCII bytes, gives the parser no way to fail.
        while let Ok(true) = reader.read_record(&mut record) {
            // The parser's position is from before the blank lines and comments that it skipped.
            let (offset, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let skipped = body.get(offset..).unwrap_or("").split('\n');
            let skipped =
                skipped.take_while(|line| line.is_empty() || self.hash_starts_comment && line.starts_with('#'));
            let line = first_line + line - 1 + skipped.count();
            if delimiter == b' ' {
                record = cells(record.iter(), b' ').collect();
            }
            let row = Row { table: self, record: &record, line, marks: &marks };
            let Err(problem) = row.is_data().and_then(|is_data| if is_data { visit(&row) } else { Ok(()) }) else {
                continue;
            };
            context.fail(problem.in_file(self.file).at_line(line));
            bad_rows += 1;
            if bad_rows == MAX_BAD_ROWS {
                context
                    .fail(Problem::new("too many bad rows: the rest were not read").in_file(self.file).at_line(line));
                break;
            }
        }
        bad_rows == 0
    }
}

/// One row of data.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    table: &'a Table<'a>,
    record: &'a StringRecord,
    line: usize,
    /// The first lines with a decimal point and with a decimal comma.
    marks: &'a Cell<[Option<usize>; 2]>,
}

impl Row<'_> {
    /// The row's line in the file, counted from 1.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// A trimmed cell, empty past the row's end.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.record.get(column).map_or("", trimmed)
    }

    /// A cell that must hold a finite number.
    pub(crate) fn number(&self, column: usize) -> Result<f64, Problem> {
        self.parse(self.text(column).trim_end_matches('°')).map_err(|problem| self.blame(column, problem))
    }

    /// Names the column in a problem.
    pub(crate) fn blame(&self, column: usize, problem: Problem) -> Problem {
        match self.table.header().and_then(|header| header.get(column)) {
            Some(heading) => problem.about(format_args!("column {}", quoted(heading))),
            None => problem.about(format_args!("column {}", column + 1)),
        }
    }

    /// `1,100` beside `7.5`, or `1.100` beside `7,5`, may well be 1100: so a file keeps to one decimal mark.
    fn parse(&self, cell: &str) -> Result<f64, Problem> {
        let Some(mark) = cell.bytes().find(|byte| matches!(byte, b'.' | b',')) else { return number::parse(cell) };
        let is_comma = mark == b',';
        let value = if is_comma {
            let thousands = |_| Problem::new(format!("{} is not a number with one decimal mark", quoted(cell)));
            number::parse(&cell.replacen(',', ".", 1)).map_err(thousands)?
        } else {
            number::parse(cell)?
        };
        let mut marks = self.marks.get();
        if let Some(line) = marks[usize::from(!is_comma)] {
            let (this, other) = if is_comma { ("comma", "point") } else { ("point", "comma") };
            return Err(Problem::new(format!(
                "{} has a {this}, but line {line} has a decimal {other}: use one decimal mark and no thousands separator",
                quoted(cell)
            )));
        }
        marks[usize::from(is_comma)].get_or_insert(self.line);
        self.marks.set(marks);
        Ok(value)
    }

    fn is_data(&self) -> Result<bool, Problem> {
        let layout = &self.table.layout;
        let Some(last) = (0..self.record.len()).rfind(|&column| !self.text(column).is_empty()) else {
            return Ok(false);
        };
        let width = self.table.header().map_or(layout.first_row.len(), <[String]>::len);
        let is_comment = self.text(0).starts_with('#') && (self.table.hash_starts_comment || self.record.len() < width);
        let repeats = |header: &[String]| header.iter().enumerate().all(|(i, name)| name == self.text(i));
        if is_comment || self.table.header().is_some_and(repeats) {
            return Ok(false);
        }
        let swallows_rows =
            |cell: &str| cell.split_once('\n').is_some_and(|(_, rest)| rest.contains(char::from(layout.delimiter)));
        if self.record.as_slice().contains('\n') && self.record.iter().any(swallows_rows) {
            return Err(Problem::new("a quotation mark opens here and is not closed on this line"));
        }
        if last >= width || self.record.len() < width {
            let cells = if last >= width { last + 1 } else { self.record.len() };
            let first = if layout.header.is_some() { "the header" } else { "the first row" };
            let hint = match (cells > width, layout.delimiter) {
                (true, b',') => {
                    "; with decimal commas, separate the cells by semicolons, and put names with commas in quotes"
                }
                (true, _) => "",
                (false, _) => "; is the file cut short?",
            };
            return Err(Problem::new(format!("{first} has {width} cells, but this row has {cells}{hint}")));
        }
        Ok(true)
    }
}
