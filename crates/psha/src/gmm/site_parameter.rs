//! Site parameters of any name.

use std::fmt;
use std::sync::OnceLock;

use super::Input;
use crate::error::Error;
use crate::{check, limits};

/// Each parameter's name, and whether it holds text. Names come from models, never from a file's headings or values,
/// so they are few. Keeping them here lets sites and needs refer to one by a byte, and so stay `Copy`.
static KNOWN: [OnceLock<(Box<str>, bool)>; limits::SITE_PARAMETERS] =
    [const { OnceLock::new() }; limits::SITE_PARAMETERS];

/// A site parameter beyond those of [`Input::SITE`], such as `f0` or `geology`. Two of one name and kind are equal.
///
/// A model declares it with [`Needs::with_site_parameter`](super::Needs::with_site_parameter), and reads it with
/// [`SiteConditions::number`](super::SiteConditions::number) or [`text`](super::SiteConditions::text).
///
/// ```
/// use psha::gmm::{SiteConditions, SiteParameter};
///
/// let (f0, geology) = (SiteParameter::number("f0")?, SiteParameter::text("geology")?);
/// let site = SiteConditions::default().with_vs30(400.0).with_number(f0, 2.5)?.with_text(geology, "HOLOCENE")?;
/// assert_eq!((site.number(f0), site.text(geology)), (Some(2.5), Some("HOLOCENE")));
/// # Ok::<(), psha::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SiteParameter(pub(super) u8);

impl SiteParameter {
    /// The parameter of this name that holds a number.
    pub fn number(name: &str) -> Result<Self, Error> {
        Self::new(name, false)
    }

    /// The parameter of this name that holds text, such as a class of soil.
    pub fn text(name: &str) -> Result<Self, Error> {
        Self::new(name, true)
    }

    fn new(name: &str, is_text: bool) -> Result<Self, Error> {
        check::require(name.len() <= 100 && name.contains(char::is_alphanumeric), || {
            format!("a site parameter's name needs a letter or a digit, and at most 100 bytes: \"{name:.100}\"")
        })?;
        check::require(Input::SITE.iter().all(|input| !input.name().eq_ignore_ascii_case(name)), || {
            format!("the site parameter {name} is among the standard inputs: declare and read it as such")
        })?;
        let index = KNOWN.iter().position(|slot| {
            let known = slot.get_or_init(|| (name.into(), is_text));
            (&*known.0, known.1) == (name, is_text)
        });
        index.map(|index| Self(index as u8)).ok_or_else(|| {
            Error::invalid(name, format!("there are more site parameters than the limit of {}", KNOWN.len()))
        })
    }

    /// Its name, which is also its heading in a site model.
    pub fn name(self) -> &'static str {
        &self.known().0
    }

    /// Whether it holds text, or else a number.
    pub fn is_text(self) -> bool {
        self.known().1
    }

    fn known(self) -> &'static (Box<str>, bool) {
        KNOWN[usize::from(self.0)].get().expect("a parameter is made only from a filled slot")
    }
}

impl fmt::Debug for SiteParameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for SiteParameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
