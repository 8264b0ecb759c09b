//! Hazard curves and uniform hazard spectra, a figure for each site.

use psha_io::output::{Hazard, JobSummary, SiteSummary, Summary};

use super::words;
use crate::svg::{Axis, COLOURS, Chart, Frame, Text, put};

const FRAME: Frame = Frame { left: 66.0, top: 8.0, width: 388.0, height: 256.0 };
/// More points than this in a curve add bytes, and nothing to see.
const POINTS: usize = 120;

/// The mean and the quantiles of one quantity. A point that has no value is left out.
struct Series {
    label: String,
    colour: &'static str,
    mean: Vec<[f64; 2]>,
    quantiles: Vec<Vec<[f64; 2]>>,
}

impl Series {
    fn new(
        label: String,
        colour: usize,
        site: &SiteSummary,
        job: &JobSummary,
        points: impl Fn(&Hazard) -> Vec<[f64; 2]>,
    ) -> Self {
        let quantiles = shown_quantiles(job).into_iter().map(|q| points(&site.quantiles[q])).collect();
        Self { label, colour: COLOURS[colour % COLOURS.len()], mean: points(&site.mean), quantiles }
    }

    fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.quantiles.iter().flatten().chain(&self.mean).copied()
    }

    fn draw(&self, chart: &mut Chart<'_>, dots: bool) {
        if let [lowest, .., highest] = self.quantiles.as_slice() {
            chart.draw("band", self.colour, lowest.iter().chain(highest.iter().rev()).copied());
        }
        self.quantiles.iter().for_each(|line| chart.draw("dashed", self.colour, line.iter().copied()));
        chart.draw("line", self.colour, self.mean.iter().copied());
        if dots {
            chart.dots(self.colour, self.mean.iter().copied());
        }
    }
}

/// Up to five of the job's quantiles, ascending.
fn shown_quantiles(job: &JobSummary) -> Vec<usize> {
    let mut order: Vec<usize> = (0..job.quantiles.len()).collect();
    psha::sort::by(&mut order, |&a, &b| job.quantiles[a].total_cmp(&job.quantiles[b]));
    words::spread(order.len(), 5).into_iter().map(|i| order[i]).collect()
}

pub(super) fn write(out: &mut String, summary: &Summary) {
    let (job, sites) = (&summary.job, words::shown_sites(summary));
    // Bands would hide each other, so with quantiles each measure has a figure of its own.
    let apart = !job.quantiles.is_empty();
    let measures = words::chief_measures(
        job,
        if apart { [4, 4, 4, 2, 2, 2, 2].get(sites.len()).copied().unwrap_or(1) } else { COLOURS.len() },
    );
    let mut groups: Vec<Vec<(usize, usize)>> = Vec::new();
    for (colour, &m) in measures.iter().enumerate() {
        match groups.iter_mut().find(|group| !apart && job.measures[group[0].1].unit == job.measures[m].unit) {
            Some(group) => group.push((colour, m)),
            None => groups.push(vec![(colour, m)]),
        }
    }
    put!(out, "<p>The probability that each level of ground motion is exceeded in {}.", words::years(job.years));
    if measures.len() < job.measures.len() {
        put!(out, " The figures show {} of {} measures.", measures.len(), job.measures.len());
    }
    out.push_str("</p><div class=\"figures\">\n");
    for site in sites {
        groups.iter().for_each(|group| curves(out, job, site, group));
    }
    out.push_str("</div>");
}

/// `measures` are each a colour and a measure, all in one unit.
fn curves(out: &mut String, job: &JobSummary, site: &SiteSummary, measures: &[(usize, usize)]) {
    let series = measures.iter().map(|&(colour, m)| {
        let levels = &job.measures[m].levels;
        let shown = words::spread(levels.len(), POINTS);
        let points = |hazard: &Hazard| shown.iter().map(|&i| [levels[i], hazard.curves[m][i]]).collect();
        Series::new(job.measures[m].name.clone(), colour, site, job, points)
    });
    let series: Vec<Series> = series.collect();
    let points = || series.iter().flat_map(Series::points).filter(|point| point[0] > 0.0);
    let levels = range(points().map(|point| point[0])).unwrap_or([0.01, 1.0]);
    let reached = range(points().map(|point| point[1]).filter(|probability| *probability > 0.0));
    let [rare, common] = range(job.targets.iter().map(|target| target.probability)).unwrap_or([1e-3, 0.1]);
    // Three decades below the rarest target is plenty, unless the whole curve lies down there.
    let [least, most] = reached.unwrap_or([rare, common]);
    let floor = least.max(1e-3 * rare.min(most)).min(rare);
    let decade = |value: f64, round: fn(f64) -> f64| 10f64.powf(round(value.log10()));
    let (bottom, top) = (decade(floor, f64::floor), decade(most.max(common), f64::ceil));
    let axes = [Axis::logarithmic(levels[0], levels[1]), Axis::logarithmic(bottom.min(0.1 * top), top * 1.1)];

    let first = &job.measures[measures[0].1];
    let level = if measures.len() == 1 { words::with_unit(first) } else { format!("Ground motion ({})", first.unit) };
    open(out, job, site, &format!("Hazard curves at {}", words::site(site)));
    let mut chart = Chart::new(out, FRAME, axes, [&level, &format!("Probability in {}", words::years(job.years))]);
    for one in series.iter().filter(|_| reached.is_some()) {
        one.draw(&mut chart, one.mean.len() <= 3);
    }
    let mut previous = None;
    for target in words::spread(job.targets.len(), 4).into_iter().map(|t| &job.targets[t]) {
        chart.rule(1, target.probability, &words::return_period(target), previous.replace(target.probability));
    }
    if reached.is_none() {
        chart.remark("None of the job's levels is ever exceeded here");
    }
    chart.finish();
    // One line alone is named by its axis.
    close(out, job, if series.len() == 1 && job.quantiles.is_empty() { &[] } else { &series });
}

pub(super) fn write_spectra(out: &mut String, summary: &Summary) {
    let job = &summary.job;
    let mut periods: Vec<(f64, usize)> =
        job.measures.iter().zip(0..).filter_map(|(m, i)| Some((m.period_s?, i))).collect();
    psha::sort::by(&mut periods, |a, b| a.0.total_cmp(&b.0));
    let [(first, _), (second, _), ..] = periods[..] else { return };
    let last = periods[periods.len() - 1].0;
    // Many short periods need a logarithmic axis, which has no zero for PGA.
    let shortest = if first > 0.0 { first } else { second };
    let logarithmic = periods.len() > 5 && last > 25.0 * shortest;
    out.push_str(
        "<p>Uniform hazard spectra: the acceleration at each period that has the same probability of being exceeded.",
    );
    if logarithmic && first == 0.0 {
        periods[0].0 = 0.01_f64.min(0.5 * second);
        put!(out, " PGA is drawn at {} s.", periods[0].0);
    }
    let along = if logarithmic {
        Axis::logarithmic(0.93 * periods[0].0, 1.07 * last)
    } else {
        Axis::linear(-0.02 * last, 1.02 * last)
    };
    let targets = words::spread(job.targets.len(), if job.quantiles.is_empty() { COLOURS.len() } else { 3 });
    out.push_str("</p><div class=\"figures\">\n");
    let mut gaps = false;
    for site in words::shown_sites(summary) {
        let series = targets.iter().enumerate().map(|(colour, &t)| {
            let point = |hazard: &Hazard, &(period, m): &(f64, usize)| Some([period, hazard.design[m][t].found()?]);
            let points = |hazard: &Hazard| periods.iter().filter_map(|period| point(hazard, period)).collect();
            Series::new(words::chance(job, job.targets[t].probability), colour, site, job, points)
        });
        let series: Vec<Series> = series.collect();
        gaps |= series
            .iter()
            .flat_map(|one| one.quantiles.iter().chain([&one.mean]))
            .any(|line| line.len() < periods.len());
        let peak = range(series.iter().flat_map(Series::points).map(|point| point[1]));
        open(out, job, site, &format!("Uniform hazard spectra at {}", words::site(site)));
        let axes = [along, Axis::up_to(peak.map_or(1.0, |[_, peak]| 1.03 * peak))];
        let mut chart = Chart::new(out, FRAME, axes, ["Period (s)", "Spectral acceleration (g)"]);
        series.iter().for_each(|one| one.draw(&mut chart, periods.len() <= 30 || one.mean.len() < periods.len()));
        if peak.is_none() {
            chart.remark("No value within the job's levels has these probabilities");
        }
        chart.finish();
        close(out, job, &series);
    }
    out.push_str("</div>");
    if gaps {
        out.push_str("<p class=\"remark\">A period has no dot where its value lies beyond the job's levels or does not exist.</p>");
    }
}

fn open(out: &mut String, job: &JobSummary, site: &SiteSummary, description: &str) {
    let (name, position) = (words::site(site), words::position(job, site.position));
    put!(out, "<figure><figcaption>{} <span>{position}</span></figcaption>", Text::short(&name, 60));
    put!(out, "<svg viewBox=\"0 0 470 308\" role=\"img\" aria-label=\"{}\">", Text::short(description, 100));
}

fn close(out: &mut String, job: &JobSummary, series: &[Series]) {
    out.push_str("</svg><p class=\"legend\">");
    let mean = if job.quantiles.is_empty() { "" } else { ", mean" };
    for one in series {
        put!(out, "<span><i style=\"color:{}\"></i>{}{mean}</span>", one.colour, Text::new(&one.label));
    }
    if !job.quantiles.is_empty() {
        let which = words::percents(shown_quantiles(job).into_iter().map(|q| job.quantiles[q]));
        put!(
            out,
            "<span><i class=\"dashed\"></i>{which} quantile{}</span>",
            if job.quantiles.len() > 1 { "s" } else { "" }
        );
    }
    out.push_str("</p></figure>\n");
}

fn range(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}
