//! The values of a site's named parameters, held in the site itself.

use super::SiteParameter;
use crate::limits::SITE_PARAMETER_BYTES as ROOM;

/// Entries end to end: a byte for the parameter, then a number's 8 bytes, or a text's length and its bytes.
///
/// Entries ascend by parameter and the unused bytes are 0, so the same values always make the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SiteValues {
    bytes: [u8; ROOM],
    used: u8,
}

impl Default for SiteValues {
    fn default() -> Self {
        Self { bytes: [0; ROOM], used: 0 }
    }
}

impl SiteValues {
    /// Each parameter with the bytes of its number or text.
    pub(super) fn iter(&self) -> impl Iterator<Item = (SiteParameter, &[u8])> {
        let mut rest = &self.bytes[..usize::from(self.used)];
        std::iter::from_fn(move || {
            let parameter = SiteParameter(*rest.first()?);
            let (start, length) = if parameter.is_text() { (2, usize::from(rest[1])) } else { (1, size_of::<f64>()) };
            let value;
            (value, rest) = rest[start..].split_at(length);
            Some((parameter, value))
        })
    }

    pub(super) fn get(&self, parameter: SiteParameter) -> Option<&[u8]> {
        self.iter().find(|entry| entry.0 == parameter).map(|entry| entry.1)
    }

    /// These values with one set or replaced, unless there is no room.
    pub(super) fn with(&self, parameter: SiteParameter, value: &[u8]) -> Option<Self> {
        let before = self.iter().filter(|entry| entry.0.0 < parameter.0);
        let after = self.iter().filter(|entry| entry.0.0 > parameter.0);
        before.chain([(parameter, value)]).chain(after).try_fold(Self::default(), Self::push)
    }

    pub(super) fn filter(&self, keep: impl Fn(SiteParameter) -> bool) -> Self {
        self.iter().filter(|entry| keep(entry.0)).try_fold(Self::default(), Self::push).expect("a part of them fits")
    }

    fn push(mut self, (parameter, value): (SiteParameter, &[u8])) -> Option<Self> {
        let head = [parameter.0, u8::try_from(value.len()).ok()?];
        for &byte in head[..1 + usize::from(parameter.is_text())].iter().chain(value) {
            *self.bytes.get_mut(usize::from(self.used))? = byte;
            self.used += 1;
        }
        Some(self)
    }
}
