//! Which sites get the same ground motion.

use super::site_values::SiteValues;
use super::{Needs, SiteConditions};

/// The site parameters that some models read. Sites with equal keys get the same ground motion from those models.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SiteKey([Option<u64>; 6], SiteValues);

impl SiteKey {
    pub(crate) fn new(conditions: &SiteConditions, needs: Needs) -> Self {
        let conditions = conditions.restricted_to(needs);
        let standard = [
            conditions.vs30().map(f64::to_bits),
            conditions.z1pt0_m().map(f64::to_bits),
            conditions.z2pt5_km().map(f64::to_bits),
            conditions.vs30_measured().map(u64::from),
            conditions.backarc().map(u64::from),
            conditions.region().map(u64::from),
        ];
        Self(standard, conditions.named)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gmm::{Input, SiteParameter};

    #[test]
    fn sites_differ_only_in_what_is_read() {
        let [f0, slope] = ["f0", "slope"].map(|name| SiteParameter::number(name).unwrap());
        let site = SiteConditions::default().with_vs30(400.0).with_number(slope, 0.1).unwrap();
        let site = site.with_number(f0, 2.0).unwrap();
        let needs = Needs::of(&[Input::Vs30]).with_site_parameter(f0);
        let is_alike = |other: SiteConditions| SiteKey::new(&other, needs) == SiteKey::new(&site, needs);
        assert!(is_alike(site.with_number(slope, 0.2).unwrap()) && is_alike(site.with_backarc(true)));
        assert!(!is_alike(site.with_number(f0, 3.0).unwrap()) && !is_alike(site.with_vs30(500.0)));
    }
}
