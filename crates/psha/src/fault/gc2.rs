//! Rx and Ry0 to a rupture of several sections, from the generalised coordinates GC2 of Spudich and Chiou (2015),
//! USGS Open-File Report 2015-1028.
//!
//! Each segment of a top edge has its own coordinates u along it and t to its right. The rupture's U and T are their
//! means, weighted by the integral of 1/r² along each segment.

use distdist::earth::RADIUS_KM;

use super::point::{Line, Point};
use crate::numeric::sphere::{Vector, cross, dot, minus, norm, scaled};

/// A site this near a top edge lies on it.
const SNAP_KM: f64 = 0.1;

/// The top edge of a section.
#[derive(Debug, PartialEq)]
pub(super) struct Trace {
    ends: [Point; 2],
    /// Each one's unit vectors along it and to its right at its middle, and its length.
    segments: Vec<([Vector; 2], f64)>,
}

/// One section's sums for a site.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sums {
    weight: f64,
    /// Weighted.
    t_km: f64,
    u_km: f64,
    /// The site's u, if it lies on the trace.
    on_trace_km: Option<f64>,
}

impl Trace {
    pub(super) fn new(top: impl IntoIterator<Item = Point>) -> Self {
        let line = Line::through(top.into_iter().map(|point| Point { depth_km: 0.0, ..point }));
        let segment = |pair: &[Point]| {
            let step = minus(pair[1].up, pair[0].up);
            let along = scaled(step, 1.0 / norm(step));
            ([along, cross(along, pair[0].between(pair[1], 0.5).up)], RADIUS_KM * norm(step))
        };
        Self { ends: line.ends(), segments: line.points.windows(2).map(segment).collect() }
    }

    fn length_km(&self) -> f64 {
        self.segments.iter().map(|segment| segment.1).sum()
    }

    pub(super) fn sums(&self, site: Vector) -> Sums {
        let (mut sums, mut start_km) = (Sums::default(), 0.0);
        for &([along, right], length) in &self.segments {
            let (u, t) = (RADIUS_KM * dot(site, along) + 0.5 * length, RADIUS_KM * dot(site, right));
            if t.abs() < SNAP_KM && (-SNAP_KM..=length + SNAP_KM).contains(&u) {
                sums.on_trace_km = Some(start_km + u);
            } else {
                // The angle that the segment subtends, over t, which has a limit on its prolongation.
                let ends = t * t + u * (u - length);
                let weight = if t.abs() > 1e-9 { (t * length).atan2(ends) / t } else { length / ends };
                (sums.weight, sums.t_km) = (sums.weight + weight, sums.t_km + weight * t);
                sums.u_km += weight * (start_km + u);
            }
            start_km += length;
        }
        sums
    }
}

/// How the sections of one rupture lie along its strike.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Layout {
    /// By section: the U of its first point, and -1 if it runs against the others or else 1.
    sections: Vec<[f64; 2]>,
    /// The U of the rupture's ends.
    ends_km: [f64; 2],
}

impl Layout {
    pub(super) fn new<'a>(traces: impl Iterator<Item = &'a Trace> + Clone) -> Self {
        let chord = |trace: &Trace| minus(trace.ends[1].up, trace.ends[0].up);
        let sense = |trace: &Trace, strike: Vector| 1.0_f64.copysign(dot(chord(trace), strike));
        let total = |strike: Option<Vector>| {
            let signed = |trace| scaled(chord(trace), strike.map_or(-1.0, |strike| -sense(trace, strike)));
            traces.clone().map(signed).fold([0.0; 3], minus)
        };
        // Traces that run against the longest are turned, and the strike is then that of the greater part of them.
        let longest = traces.clone().map(chord).max_by(|a, b| norm(*a).total_cmp(&norm(*b))).unwrap_or_default();
        let strike = total(Some(total(Some(longest))));
        let strike = scaled(strike, 1.0_f64.copysign(dot(strike, total(None))) / norm(strike).max(1e-300));
        let mut layout = Self { sections: Vec::new(), ends_km: [f64::INFINITY, f64::NEG_INFINITY] };
        for trace in traces.clone() {
            let (sense, length) = (sense(trace, strike), trace.length_km());
            let start = RADIUS_KM * dot(trace.ends[usize::from(sense < 0.0)].up, strike);
            layout.sections.push([if sense < 0.0 { start + length } else { start }, sense]);
            layout.ends_km = [layout.ends_km[0].min(start), layout.ends_km[1].max(start + length)];
        }
        layout
    }

    /// Rx and Ry0, from each section's sums.
    pub(super) fn distances_km(&self, sums: impl Iterator<Item = Sums>) -> [f64; 2] {
        let beyond = |u: f64| (self.ends_km[0] - u).max(u - self.ends_km[1]).max(0.0);
        let [mut weight, mut t, mut u] = [0.0; 3];
        for (&[first, sense], sums) in self.sections.iter().zip(sums) {
            if let Some(along) = sums.on_trace_km {
                return [0.0, beyond(first + sense * along)];
            }
            [weight, t, u] = [weight + sums.weight, t + sense * sums.t_km, u + first * sums.weight + sense * sums.u_km];
        }
        if weight > 0.0 { [t / weight, beyond(u / weight)] } else { [0.0; 2] }
    }
}
