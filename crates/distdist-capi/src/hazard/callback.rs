//! Ground-motion models that are the caller's own functions.

use std::sync::Arc;

use libc::{c_char, c_int, c_void};
use psha::Error;
use psha::gmm::{Distances, GroundMotionModel, Input, Measure, Needs, Rupture, SiteConditions};

use super::gmm::distdist_gmm;
use super::inputs::{MAX_INPUTS, to_input};
use crate::boundary::{Out, User, call, callback, count, slice, text};
use crate::status::{Failure, Result, distdist_status};

/// An earthquake and a site, as the library shows them to a `distdist_gmm_fn`.
///
/// Only the period, the magnitude and the inputs that the model declared hold values, and the rest are NaN. Later
/// versions may add fields at the end.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct distdist_scenario {
    /// The period of the spectral acceleration wanted: 0 for PGA, and -1 for PGV.
    pub period_s: f64,
    /// The moment magnitude.
    pub magnitude: f64,
    /// See `DISTDIST_INPUT_RRUP`.
    pub rrup_km: f64,
    /// See `DISTDIST_INPUT_RJB`.
    pub rjb_km: f64,
    /// See `DISTDIST_INPUT_RX`.
    pub rx_km: f64,
    /// See `DISTDIST_INPUT_RY0`.
    pub ry0_km: f64,
    /// See `DISTDIST_INPUT_RHYPO`.
    pub rhypo_km: f64,
    /// See `DISTDIST_INPUT_REPI`.
    pub repi_km: f64,
    /// See `DISTDIST_INPUT_RAKE`.
    pub rake_deg: f64,
    /// See `DISTDIST_INPUT_DIP`.
    pub dip_deg: f64,
    /// See `DISTDIST_INPUT_ZTOR`.
    pub ztor_km: f64,
    /// See `DISTDIST_INPUT_WIDTH`.
    pub width_km: f64,
    /// See `DISTDIST_INPUT_HYPO_DEPTH`.
    pub hypo_depth_km: f64,
    /// See `DISTDIST_INPUT_VS30`.
    pub vs30: f64,
    /// See `DISTDIST_INPUT_VS30_MEASURED`.
    pub vs30_measured: f64,
    /// See `DISTDIST_INPUT_Z1PT0`.
    pub z1pt0_m: f64,
    /// See `DISTDIST_INPUT_Z2PT5`.
    pub z2pt5_km: f64,
    /// See `DISTDIST_INPUT_BACKARC`.
    pub backarc: f64,
    /// See `DISTDIST_INPUT_SITE_REGION`.
    pub site_region: f64,
}

/// Writes the natural logarithm of the median ground motion, in g or for PGV in cm/s, and the standard deviation of
/// that logarithm. Returns 0, or anything else to fail. The same scenario must always get the same answer.
pub type distdist_gmm_fn = Option<
    unsafe extern "C" fn(
        scenario: *const distdist_scenario,
        user: *mut c_void,
        ln_median: *mut f64,
        sigma: *mut f64,
    ) -> c_int,
>;

/// Frees what `user` points to.
pub type distdist_release_fn = Option<unsafe extern "C" fn(user: *mut c_void)>;

/// The callback runs only on a thread of yours that is inside a call to the library.
pub const DISTDIST_CALLBACK_CALLING_THREAD: c_int = 0;
/// The callback is reentrant, and may also run on several of the library's threads at once, if you ask for threads.
pub const DISTDIST_CALLBACK_ANY_THREAD: c_int = 1;

/// How the message of a callback's failure starts, by which its status is found when it comes back through `psha`.
pub(super) const FAILED: &str = "the ground-motion callback";

#[derive(Debug)]
struct Callback {
    name: String,
    needs: Needs,
    predict: unsafe extern "C" fn(*const distdist_scenario, *mut c_void, *mut f64, *mut f64) -> c_int,
    user: User,
    release: distdist_release_fn,
}

impl Drop for Callback {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: the caller gave this function for this pointer, which is used no more.
            unsafe { release(self.user.0) };
        }
    }
}

impl Callback {
    fn scenario(
        &self,
        measure: Measure,
        rupture: &Rupture,
        site: &SiteConditions,
        distances: &Distances<'_>,
        i: usize,
    ) -> distdist_scenario {
        let declared = |input, value: Option<f64>| value.filter(|_| self.needs.contains(input)).unwrap_or(f64::NAN);
        let distance = |input, values: &[f64]| declared(input, values.get(i).copied());
        distdist_scenario {
            period_s: measure.period_s().unwrap_or(-1.0),
            magnitude: rupture.magnitude(),
            rrup_km: distance(Input::Rrup, distances.rrup()),
            rjb_km: distance(Input::Rjb, distances.rjb()),
            rx_km: distance(Input::Rx, distances.rx()),
            ry0_km: distance(Input::Ry0, distances.ry0()),
            rhypo_km: distance(Input::Rhypo, distances.rhypo()),
            repi_km: distance(Input::Repi, distances.repi()),
            rake_deg: declared(Input::Rake, Some(rupture.rake_deg())),
            dip_deg: declared(Input::Dip, Some(rupture.dip_deg())),
            ztor_km: declared(Input::Ztor, Some(rupture.ztor_km())),
            width_km: declared(Input::Width, Some(rupture.width_km())),
            hypo_depth_km: declared(Input::HypocentreDepth, Some(rupture.hypocentre_depth_km())),
            vs30: declared(Input::Vs30, site.vs30()),
            vs30_measured: declared(Input::Vs30Measured, site.vs30_measured().map(f64::from)),
            z1pt0_m: declared(Input::Z1pt0, site.z1pt0_m()),
            z2pt5_km: declared(Input::Z2pt5, site.z2pt5_km()),
            backarc: declared(Input::Backarc, site.backarc().map(f64::from)),
            site_region: declared(Input::Region, site.region().map(f64::from)),
        }
    }
}

impl GroundMotionModel for Callback {
    fn name(&self) -> &str {
        &self.name
    }

    fn needs(&self) -> Needs {
        self.needs
    }

    /// The corners are unknown. Published ones mostly lie on these cuts, and one between two of them costs little.
    fn magnitude_kinks(&self, _measure: Measure) -> Vec<f64> {
        (1..110).map(|tenths| f64::from(tenths) / 10.0).collect()
    }

    fn predict(
        &self,
        measure: Measure,
        rupture: &Rupture,
        site: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> std::result::Result<(), Error> {
        for (i, (ln_median, sigma)) in ln_median.iter_mut().zip(sigma).enumerate() {
            let scenario = self.scenario(measure, rupture, site, distances, i);
            (*ln_median, *sigma) = (f64::NAN, f64::NAN);
            // SAFETY: the pointers are live for the call, and the caller vouched for the function.
            let fault = match unsafe { (self.predict)(&scenario, self.user.0, ln_median, sigma) } {
                0 if ln_median.is_finite() && (0.0..f64::INFINITY).contains(sigma) => continue,
                0 => format!("it gave ln_median {ln_median} and sigma {sigma}"),
                code => format!("it returned {code}"),
            };
            let known = [
                scenario.rrup_km,
                scenario.rjb_km,
                scenario.rx_km,
                scenario.ry0_km,
                scenario.rhypo_km,
                scenario.repi_km,
            ];
            let known = Input::DISTANCES.iter().zip(known).filter(|(_, km)| !km.is_nan());
            let place: String = known.map(|(input, km)| format!(", {input} {km} km")).collect();
            let hint = if ln_median.is_nan() && fault.starts_with("it gave") {
                "; inputs that were not declared are NaN"
            } else {
                ""
            };
            let cause = format!("{fault} for {measure} at magnitude {}{place}{hint}", scenario.magnitude);
            return Err(Error::invalid(format!("{FAILED} {:?}", self.name), cause));
        }
        Ok(())
    }
}

/// Makes a ground-motion model of your own function. Free it with `distdist_gmm_free`.
///
/// `inputs[n]` are the `DISTDIST_INPUT_` constants of all that `predict` reads besides the period and the magnitude.
/// `threading` is one of the `DISTDIST_CALLBACK_` constants. `predict` is handed `user` for as long as the model, or a
/// job or hazard made from it, exists. When the last of them is freed, `release`, which may be null, gets `user` once,
/// on the thread that frees it. It is not called if this call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_gmm_callback_new(
    name: *const c_char,
    predict: distdist_gmm_fn,
    user: *mut c_void,
    release: distdist_release_fn,
    inputs: *const c_int,
    n: usize,
    threading: c_int,
    out: *mut *mut distdist_gmm,
) -> distdist_status {
    call(|| {
        let (name, out) = unsafe { (text(name, "name")?.into(), Out::new(out, "out")?) };
        let inputs = unsafe { slice(inputs, count(n, MAX_INPUTS, "inputs")?, "inputs") }?;
        let needs = inputs.iter().map(|&input| to_input(input, "inputs")).collect::<Result<_>>()?;
        let any_thread = match threading {
            DISTDIST_CALLBACK_CALLING_THREAD => false,
            DISTDIST_CALLBACK_ANY_THREAD => true,
            _ => return Err(Failure::unknown("threading", threading, "DISTDIST_CALLBACK_")),
        };
        let model = Callback { name, needs, predict: callback(predict, "predict")?, user: User(user), release };
        out.give(distdist_gmm { model: Arc::new(model), any_thread })
    })
}
