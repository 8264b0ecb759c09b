//! Where hazard is wanted.

use crate::gmm::SiteConditions;

/// A place at the surface, and the ground under it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    position: [f64; 2],
    conditions: SiteConditions,
}

impl Site {
    /// A site at longitude and latitude in degrees or, among Cartesian sources, at x and y in km in the plane z = 0.
    ///
    /// [`Calculation::new`](crate::Calculation::new) checks the position, since the sources decide what it means.
    pub fn new(position: [f64; 2]) -> Self {
        Self { position, conditions: SiteConditions::default() }
    }

    /// Gives the site its Vs30 and whatever else the ground-motion models read.
    #[must_use]
    pub fn with_conditions(self, conditions: SiteConditions) -> Self {
        Self { conditions, ..self }
    }

    /// Longitude and latitude, or x and y.
    pub fn position(&self) -> [f64; 2] {
        self.position
    }

    /// The ground under the site.
    pub fn conditions(&self) -> &SiteConditions {
        &self.conditions
    }
}
