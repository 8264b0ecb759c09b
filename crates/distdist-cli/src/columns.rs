//! Aligned tables for a terminal.

use std::io::{self, Write};

/// Writes rows in columns two spaces apart. The first `left` are aligned left, and the rest right.
pub(crate) fn write(out: &mut dyn Write, rows: &[Vec<String>], left: usize) -> io::Result<()> {
    let width = |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    rows.iter().try_for_each(|row| {
        let cells = row.iter().zip(&widths).enumerate();
        let line: String = cells
            .map(|(i, (cell, width))| if i < left { format!("{cell:<width$}  ") } else { format!("{cell:>width$}  ") })
            .collect();
        writeln!(out, "{}", line.trim_end())
    })
}

/// A count with commas between its thousands.
pub(crate) fn thousands(count: usize) -> String {
    let digits = count.to_string();
    let comma = |i: usize| (i > 0 && (digits.len() - i).is_multiple_of(3)).then_some(',');
    digits.chars().enumerate().flat_map(|(i, digit)| comma(i).into_iter().chain([digit])).collect()
}

/// Such as `1 site` or `2,000 sites`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count), if count == 1 { "" } else { "s" })
}
