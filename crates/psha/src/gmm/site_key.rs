//! Which sites get the same ground motion.

use super::{Needs, SiteConditions};

/// The site parameters that some models read. Sites with equal keys get the same ground motion from those models.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SiteKey([Option<u64>; 6]);

impl SiteKey {
    pub(crate) fn new(conditions: &SiteConditions, needs: Needs) -> Self {
        let conditions = conditions.restricted_to(needs);
        Self([
            conditions.vs30().map(f64::to_bits),
            conditions.z1pt0_m().map(f64::to_bits),
            conditions.z2pt5_km().map(f64::to_bits),
            conditions.vs30_measured().map(u64::from),
            conditions.backarc().map(u64::from),
            conditions.region().map(u64::from),
        ])
    }
}
