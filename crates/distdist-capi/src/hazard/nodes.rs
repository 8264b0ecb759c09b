//! A floating rupture's positions as a few weighted nodes, for hazard codes that keep their own ground-motion models.

use libc::c_int;

use super::fault::distdist_fault;
use super::inputs::{MAX_INPUTS, to_input};
use crate::boundary::{Out, call, count, handle, point, product, slice, zeros};
use crate::status::{Failure, Result, distdist_status};

/// Writes weighted nodes that stand for every position of a rupture on a simple fault, as a site sees them. A sum over
/// them replaces the two loops that float the rupture along strike and down dip.
///
/// `rupture_km` is a length along the trace and a width down dip. A side up to 1% longer than the fault's is taken as
/// the fault's, and a longer one is refused. `site` is a longitude and a latitude in degrees. `fineness` is from 1 to
/// 16, and multiplies the number of nodes each way.
///
/// `inputs[n]` are the `DISTDIST_INPUT_` constants of what you want at each node: any of the six distances, `ZTOR`,
/// `DIP`, `WIDTH` and `HYPO_DEPTH`. The hypocentre is the rupture's middle.
///
/// The number of nodes goes to `nodes`, and that many rows of `out_weights[capacity]` and `out_values[capacity][n]` are
/// written. The weights are positive and sum to 1. The call fails with `DISTDIST_ERROR_LENGTH` if there are more nodes
/// than `capacity`. To get their number alone, pass null for both arrays and 0 for `capacity`.
///
/// cbindgen:ptrs-as-arrays=[[rupture_km;2], [site;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn distdist_fault_rupture_nodes(
    fault: *const distdist_fault,
    rupture_km: *const f64,
    site: *const f64,
    fineness: c_int,
    inputs: *const c_int,
    n: usize,
    out_weights: *mut f64,
    out_values: *mut f64,
    capacity: usize,
    nodes: *mut usize,
) -> distdist_status {
    call(|| {
        let (fault, number) = unsafe { (handle(fault, "fault")?, Out::new(nodes, "nodes")?) };
        let (rupture_km, site) = unsafe { (point(rupture_km, "rupture_km")?, point(site, "site")?) };
        let inputs = unsafe { slice(inputs, count(n, MAX_INPUTS, "inputs")?, "inputs") }?;
        let inputs = inputs.iter().map(|&input| to_input(input, "inputs")).collect::<Result<Vec<_>>>()?;
        let fineness = usize::try_from(fineness).map_err(|_| Failure::argument(format!("`fineness` is {fineness}")))?;
        let nodes = fault.0.rupture_nodes(rupture_km, site, fineness).map_err(Failure::argument)?;

        let mut values = zeros(product(&[nodes.len(), n], "out_values")?)?;
        for (i, value) in values.iter_mut().enumerate() {
            let lacking = || Failure::unsupported(format!("`inputs[{}]`: a node has no {}", i % n, inputs[i % n]));
            *value = nodes[i / n].value(inputs[i % n]).ok_or_else(lacking)?;
        }
        if capacity > 0 || !out_weights.is_null() || !out_values.is_null() {
            if product(&[capacity], "capacity")? < nodes.len() {
                return Err(Failure::length(format!("`capacity` is {capacity}, but there are {} nodes", nodes.len())));
            }
            let out_weights = unsafe { Out::array(out_weights, nodes.len(), "out_weights") }?;
            let out_values = unsafe { Out::array(out_values, values.len(), "out_values") }?;
            out_weights.copy(&nodes.iter().map(|node| node.weight).collect::<Vec<_>>())?;
            out_values.copy(&values)?;
        }
        number.set(nodes.len())
    })
}
