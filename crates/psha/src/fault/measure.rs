//! What ground-motion models read of many patches of a sheet, as one site sees them.
//!
//! Each facet is taken to all the patches before the next. Its own least distance lets most facets be passed over.

use distdist::earth::RADIUS_KM;

use super::facet::{Facet, PLAN, Ranges, STRAIGHT};
use super::patches::{Patch, Patches};
use super::point::hypocentral_km;
use super::sheet::Form;
use super::sight::Sight;
use super::sums::LEAST_SIZE;
use crate::gmm::{Input, Needs};
use crate::numeric::grid::{Grid, VECTORS};
use crate::numeric::lanes::*;

/// The square of a distance beyond any on the Earth.
const FARTHEST_KM2: f32 = 2e8;
const PER_RADIUS: f32 = 1.0 / RADIUS_KM as f32;

/// What is not asked for keeps the values that it had.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measured {
    pub(crate) rrup_km: Grid,
    pub(crate) rjb_km: Grid,
    pub(crate) rx_km: Grid,
    pub(crate) ry0_km: Grid,
    pub(crate) rhypo_km: Grid,
    pub(crate) repi_km: Grid,
    /// The depth of each one's shallowest top point.
    pub(crate) ztor_km: Grid,
    pub(crate) hypocentre_depth_km: Grid,
    pub(crate) dip_deg: Grid,
    pub(crate) width_km: Grid,
}

impl Measured {
    /// Works out Rrup, and whatever else is needed that does not depend on the hypocentre.
    pub(crate) fn measure(&mut self, sight: &Sight<'_>, patches: &Patches, needs: Needs) {
        let reads = |inputs: &[Input]| inputs.iter().any(|&input| needs.contains(input));
        let (with_rjb, with_top) = (reads(&[Input::Rjb]), reads(&[Input::Rx, Input::Ztor]));
        let (with_attitude, with_ry0) = (reads(&[Input::Dip, Input::Width, Input::Ry0]), reads(&[Input::Ry0]));
        vectorised!(simd => {
            let columns = columns(simd, sight, patches);
            for metric in if with_rjb { PLAN } else { STRAIGHT }..STRAIGHT + 1 {
                let found = if metric == PLAN { &mut self.rjb_km } else { &mut self.rrup_km };
                nearest_km(simd, (sight, columns), patches, metric, found);
            }
            if with_top {
                self.measure_tops(simd, sight.columns(columns), patches);
            }
            for vector in 0..if with_attitude { patches.vectors() } else { 0 } {
                let [flat, steep, north, east] = attitude(simd, (sight, columns), patches, vector, &mut self.width_km);
                dip_deg(simd, flat, steep).store_array(&mut self.dip_deg[vector]);
                if with_ry0 {
                    let ends = ends(simd, patches, vector);
                    ry0_km(simd, sight, sight.columns(columns), ends, [north, east]).store_array(&mut self.ry0_km[vector]);
                }
            }
        });
    }

    /// Works out Rhypo, Repi and the depth of each patch's hypocentre. `place` gives its u and v, from its index.
    pub(crate) fn measure_hypocentres(
        &mut self,
        sight: &Sight<'_>,
        patches: &Patches,
        mut place: impl FnMut(usize, Patch) -> [f64; 2],
    ) {
        let [mut us, mut vs] = [patches.u[0], patches.v[0]];
        for i in 0..patches.len() {
            let [u, v] = place(i, patches.get(i));
            (us.as_flattened_mut()[i], vs.as_flattened_mut()[i]) = (u as f32, v as f32);
        }
        // The rest of the last vector must not seem to have other ground motion.
        let last = patches.len() - 1;
        for values in [&mut us, &mut vs].map(|values| &mut values.as_flattened_mut()[last..LANES * patches.vectors()]) {
            values.fill(values[0]);
        }
        vectorised!(simd => {
            let facets = sight.columns(columns(simd, sight, patches));
            for vector in 0..patches.vectors() {
                let [x, y, depth_km] = point(simd, facets, [load(simd, &us[vector]), load(simd, &vs[vector])]);
                let (x, y, depth_km) = (x.to_array(), y.to_array(), depth_km.to_array());
                for lane in 0..LANES {
                    let [rhypo_km, repi_km] = hypocentral_km([x[lane].into(), y[lane].into(), depth_km[lane].into()]);
                    (self.rhypo_km[vector][lane], self.repi_km[vector][lane]) = (rhypo_km as f32, repi_km as f32);
                }
                self.hypocentre_depth_km[vector] = depth_km;
            }
        });
    }

    /// Rx and Ztor.
    #[inline(always)]
    fn measure_tops<S: Simd>(&mut self, simd: S, facets: &[Facet], patches: &Patches) {
        let mut tops = [[Wide::splat(simd, FARTHEST_KM2), zero(simd), Wide::splat(simd, 1e3)]; VECTORS];
        for facet in facets {
            for (vector, top) in tops[..patches.vectors()].iter_mut().enumerate() {
                let [u, [v, _]] = ends(simd, patches, vector);
                let meets = facet.meets([u, [v; 2]]);
                if meets.any_true() {
                    *top = facet.take_top(simd, (u, v, meets), *top);
                }
            }
        }
        for (vector, &[square, side, ztor_km]) in tops[..patches.vectors()].iter().enumerate() {
            side.simd_lt(0.0).select(-square.sqrt(), square.sqrt()).store_array(&mut self.rx_km[vector]);
            ztor_km.store_array(&mut self.ztor_km[vector]);
        }
    }
}

/// The ranges of u and of v of one vector of patches.
#[inline(always)]
fn ends<S: Simd>(simd: S, Patches { u, v, .. }: &Patches, vector: usize) -> [Ranges<S>; 2] {
    [[load(simd, &u[0][vector]), load(simd, &u[1][vector])], [load(simd, &v[0][vector]), load(simd, &v[1][vector])]]
}

/// The first and the last of the sheet's columns that any of the patches meets.
#[inline(always)]
fn columns<S: Simd>(simd: S, sight: &Sight<'_>, patches: &Patches) -> [usize; 2] {
    let [[mut least, mut most], _] = ends(simd, patches, 0);
    for vector in 1..patches.vectors() {
        let [[start, end], _] = ends(simd, patches, vector);
        (least, most) = (least.min(start), most.max(end));
    }
    let [least, most] = [f64::from(least.reduce_min()) - LEAST_SIZE, f64::from(most.reduce_max()) + LEAST_SIZE];
    [sight.sheet.column(least), sight.sheet.column(most)]
}

#[inline(always)]
fn nearest_km<S: Simd>(
    simd: S,
    (sight, [first, last]): (&Sight<'_>, [usize; 2]),
    patches: &Patches,
    metric: usize,
    found: &mut Grid,
) {
    let nearer = |a: usize, b: usize| if sight.bounds[b][metric] < sight.bounds[a][metric] { b } else { a };
    let (start, mut squares) = ((first..last + 1).fold(first, nearer), [Wide::splat(simd, FARTHEST_KM2); VECTORS]);
    // From the nearest column on to the last, and then back to the first.
    for step in 0..last + 1 - first {
        let column = if start + step <= last { start + step } else { last - step };
        let (facets, mut near) = (sight.column(column), std::array::from_fn(|vector| vector < patches.vectors()));
        if let [Facet { bounds: [[from, to], _], .. }, _, ..] = facets {
            for (vector, near) in near[..patches.vectors()].iter_mut().enumerate() {
                let ([[start, end], _], least) = (ends(simd, patches, vector), sight.bounds[column][metric]);
                *near = (start.simd_le(*to) & end.simd_ge(*from) & squares[vector].simd_gt(least)).any_true();
            }
        }
        for facet in facets.iter().take_while(|_| near != [false; VECTORS]) {
            for (vector, squares) in squares[..patches.vectors()].iter_mut().enumerate().filter(|at| near[at.0]) {
                let ends = ends(simd, patches, vector);
                let open = facet.meets(ends) & squares.simd_gt(facet.nearest[metric].1);
                if open.any_true() {
                    *squares = open.select(facet.square_km2(simd, metric, ends).min(*squares), *squares);
                }
            }
        }
    }
    for (squares, found) in squares[..patches.vectors()].iter().zip(found) {
        squares.max(0.0).sqrt().store_array(found);
    }
}

/// The [`Attitude`](super::sums::Attitude) of one vector of patches. It also sets their widths.
#[inline(always)]
fn attitude<S: Simd>(
    simd: S,
    (Sight { sheet, .. }, [first, last]): (&Sight<'_>, [usize; 2]),
    patches: &Patches,
    vector: usize,
    widths_km: &mut Grid,
) -> [Wide<S>; 4] {
    let Form::Simple(simple) = &sheet.form else {
        let mut sums = [[0.0; LANES]; 4];
        for (lane, width_km) in widths_km[vector].iter_mut().enumerate() {
            let (own, km) = sheet.sums.attitude(patches.get((vector * LANES + lane).min(patches.len() - 1)));
            sums.iter_mut().zip(own).for_each(|(sums, own)| sums[lane] = own as f32);
            *width_km = km as f32;
        }
        return [load(simd, &sums[0]), load(simd, &sums[1]), load(simd, &sums[2]), load(simd, &sums[3])];
    };
    let ([[start, end], [top, bottom]], mut sums) = (ends(simd, patches, vector), [zero(simd); 4]);
    let (start, end) = (start.min(end - LEAST_SIZE as f32), end.max(start + LEAST_SIZE as f32));
    for column in first..last + 1 {
        let shared = (end.min(sheet.us[column + 1] as f32) - start.max(sheet.us[column] as f32)).max(0.0);
        for (sum, own) in sums.iter_mut().zip(sheet.sums.attitudes[column]) {
            *sum = shared.fma(own, *sum);
        }
    }
    // The same slope on the map is shorter and steeper at depth, where the Earth is smaller.
    let [width_km, loss_km] = simple.true_width_km().map(|km| km as f32);
    ((bottom - top) * ((top + bottom) * (-0.5 * loss_km) + width_km)).store_array(&mut widths_km[vector]);
    sums[0] *= top.fma(-PER_RADIUS * (simple.depths_km[1] - simple.depths_km[0]) as f32, 1.0);
    sums
}

/// The angle whose cosine and sine are in the ratio of two numbers, neither of them negative.
#[inline(always)]
fn dip_deg<S: Simd>(simd: S, flat: Wide<S>, steep: Wide<S>) -> Wide<S> {
    /// atan(x)/x in powers of x², to 2×10⁻⁸ up to 1 (Abramowitz and Stegun, 4.4.49).
    const SERIES: [f64; 9] = [
        1.0,
        -0.333_331_452_8,
        0.199_935_508_5,
        -0.142_088_994_4,
        0.106_562_639_3,
        -0.075_289_640_0,
        0.042_909_613_8,
        -0.016_165_736_7,
        0.002_866_225_7,
    ];
    let (ratio, mut series) = (flat.min(steep).max(0.0) / (flat.max(steep) + 1e-30), zero(simd));
    for term in SERIES.into_iter().rev() {
        series = series.fma(ratio * ratio, term.to_degrees() as f32);
    }
    steep.simd_gt(flat).select(-(ratio * series) + 90.0, ratio * series).max(0.01)
}

/// How far the site lies outside the lines through each patch's top corners that are square to its compass strike.
#[inline(always)]
fn ry0_km<S: Simd>(simd: S, sight: &Sight<'_>, facets: &[Facet], [u, v]: [Ranges<S>; 2], strike: Ranges<S>) -> Wide<S> {
    let ([cos, sin], [level, rise]) = (unit(strike), [sight.latitude.cos as f32, sight.latitude.sin as f32]);
    let mut ahead = u;
    for ahead in &mut ahead {
        let [x, y, _] = point(simd, facets, [*ahead, v[0]]);
        // North at the corner, which converging meridians turn from the site's.
        let (east, north) = (x * PER_RADIUS, y * PER_RADIUS);
        let sin_latitude = ((east * east + north * north) * -0.5 + 1.0) * rise + north * level;
        let [up, right] = unit([-(sin_latitude * north) + level, -(sin_latitude * east)]);
        *ahead = x * (right * cos + up * sin) + y * (up * cos - right * sin);
    }
    (ahead[0] * ahead[1]).simd_gt(0.0).select(ahead[0].abs().min(ahead[1].abs()), zero(simd))
}

/// A cosine and sine in the ratio of these two, or north if both are zero.
#[inline(always)]
fn unit<S: Simd>([a, b]: [Wide<S>; 2]) -> [Wide<S>; 2] {
    let a = a + 1e-18;
    let size = (a * a + b * b).sqrt() + 1e-30;
    [a / size, b / size]
}

/// The east, north and depth of the sheet at each u and v.
#[inline(always)]
fn point<S: Simd>(simd: S, facets: &[Facet], [u, v]: [Wide<S>; 2]) -> [Wide<S>; 3] {
    let mut point = [zero(simd); 3];
    for facet @ Facet { bounds: [[start, end], [top, _]], .. } in facets {
        // Facets come in order, so the last of its column that starts above a place holds it.
        let holds = u.simd_ge(*start) & u.simd_le(*end) & v.simd_ge(*top);
        if holds.any_true() {
            for (km, own) in point.iter_mut().zip(facet.point(simd, [u, v])) {
                *km = holds.select(own, *km);
            }
        }
    }
    point
}

#[cfg(test)]
mod tests;
