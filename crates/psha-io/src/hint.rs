//! Suggestions for misspelt names.

pub(crate) use psha::nearest_name as nearest;

/// `; did you mean "NEAREST"?` to end a message with, or nothing when no name is known.
pub(crate) fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, known).map_or_else(String::new, |nearest| format!("; did you mean \"{nearest}\"?"))
}
