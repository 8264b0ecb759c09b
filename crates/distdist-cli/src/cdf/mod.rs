//! `distdist cdf`: the distribution of the distance from a site to a shape.

mod plot;

use std::path::PathBuf;
use std::sync::Arc;

use distdist::{Coordinates, Distribution, Metric, Norm, Shape, earth};
use psha_io::shape::{Edges, ShapeFile, ShapeOptions};

use crate::console;
use crate::failure::Failure;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// A JSON description of a shape, or GeoJSON
    shape: PathBuf,
    /// The site. On the Earth: longitude, latitude and, if any, depth in km
    #[arg(long, value_name = "X,Y[,Z]", allow_hyphen_values = true, value_parser = site)]
    from: [f64; 3],
    /// The distances to evaluate, in km on the Earth [default: 101 that span the support]
    #[arg(long, value_name = "D,D,...", allow_hyphen_values = true, value_delimiter = ',', value_parser = finite)]
    at: Vec<f64>,
    /// How distance is measured. l1 and linf are for disks and polygons in the plane
    #[arg(long, value_name = "l1|l2|linf", default_value = "l2")]
    norm: Norm,
    /// The distance to a floating rupture: to its nearest point (the default), or to its outline seen from above
    #[arg(long, value_name = "rrup|rjb")]
    metric: Option<Metric>,
    /// Lower a shape on the Earth's surface by this depth, and measure the straight line to it
    #[arg(long, value_name = "KM", allow_hyphen_values = true, value_parser = depth)]
    depth: Option<f64>,
    /// Join geographic vertices by great circles (the default), or straight in longitude and latitude as a GIS does
    #[arg(long, value_name = "great-circle|straight")]
    edges: Option<Edges>,
    /// Read one GeoJSON feature, by its name, its id or its place from 1 [default: all, as one shape]
    #[arg(long, value_name = "NAME")]
    feature: Option<String>,
    /// Also draw the shape, the CDF and the density
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

const ROWS: usize = 101;

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let shape = read(arguments)?;
    let in_file = |error| Failure::input(format_args!("{}: {error}", arguments.shape.display()));
    if shape.coordinates() == Coordinates::Geographic {
        check_geographic_site(shape.as_ref(), arguments.from)?;
    }
    let distance = shape.distribution(arguments.from, arguments.norm).map_err(in_file)?;
    let at = if arguments.at.is_empty() { &span(distance.as_ref(), ROWS) } else { &arguments.at };
    let (mut cdf, mut pdf) = (vec![0.0; at.len()], vec![0.0; at.len()]);
    distance.cdf_into(at, &mut cdf);
    distance.pdf_into(at, &mut pdf);
    if let Some(path) = &arguments.plot {
        psha_io::output::write_file(path, plot::draw(arguments, shape.as_ref(), distance.as_ref()).as_bytes())?;
    }
    console::print(|out| {
        writeln!(out, "distance,cdf,pdf")?;
        // Adding 0 turns −0 into 0.
        (0..at.len()).try_for_each(|i| writeln!(out, "{:?},{:?},{:?}", at[i], cdf[i] + 0.0, pdf[i] + 0.0))
    })
}

fn read(arguments: &Arguments) -> Result<Arc<dyn Shape>, Failure> {
    let mut options = ShapeOptions::default();
    if let Some(edges) = arguments.edges {
        options = options.with_edges(edges);
    }
    if let Some(feature) = &arguments.feature {
        options = options.with_feature(feature);
    }
    let file = ShapeFile::read(&arguments.shape, &options)?;
    file.warnings().iter().for_each(console::warning);
    let name = arguments.shape.display();
    let shape = match arguments.metric {
        Some(metric) => file.measured_by(metric).ok_or_else(|| {
            Failure::input(format_args!("{name}: --metric={metric} is for a floating rupture, or a union of them"))
        })?,
        None => file.shape(),
    };
    let cartesian = shape.coordinates() == Coordinates::Cartesian;
    match arguments.depth {
        _ if cartesian && arguments.edges.is_some() => {
            Err(Failure::input(format_args!("{name}: --edges is for shapes on the Earth, and this one is Cartesian")))
        }
        Some(_) if cartesian => Err(Failure::input(format_args!(
            "{name}: --depth is for shapes on the Earth; for this Cartesian one, give the site's height as --from=X,Y,Z"
        ))),
        Some(depth_km) => match earth::AtDepth::new(shape, depth_km) {
            Ok(lowered) => Ok(Arc::new(lowered)),
            Err(error) => Err(Failure::input(format_args!("{name}: --depth: {error}"))),
        },
        None => Ok(shape),
    }
}

/// Refuses a site that is not in degrees, and warns of one that would be far nearer with its coordinates exchanged.
fn check_geographic_site(shape: &dyn Shape, [lon, lat, depth_km]: [f64; 3]) -> Result<(), Failure> {
    const FAR_KM: f64 = 1000.0;
    if lon.abs() > 360.0 || lat.abs() > 90.0 {
        let swapped = lon.abs() <= 90.0 && lat.abs() <= 360.0;
        let cause = if swapped { "they look swapped" } else { "projected coordinates must be converted to degrees" };
        return Err(Failure::input(format_args!("--from={lon},{lat} is not a longitude and then a latitude: {cause}")));
    }
    let nearest_km = |lon, lat| shape.distribution([lon, lat, depth_km], Norm::L2).map(|distance| distance.min());
    if let (Ok(given), Ok(swapped)) = (nearest_km(lon, lat), nearest_km(lat, lon))
        && given > FAR_KM
        && swapped < 0.1 * given
    {
        console::warning(format_args!(
            "the site is {given:.0} km from the shape, and would be {swapped:.0} km from it at --from={lat},{lon}: \
             longitude and latitude may be swapped in one of them (longitude comes first)"
        ));
    }
    Ok(())
}

/// Up to `count` evenly spaced distances from the nearest to the farthest.
fn span(distance: &dyn Distribution, count: usize) -> Vec<f64> {
    let (min, max) = (distance.min(), distance.max());
    let inner = (0..count - 1).map(|i| (min + (max - min) * (i as f64 / (count - 1) as f64)).min(max));
    let mut distances: Vec<f64> = inner.chain([max]).collect();
    distances.dedup();
    distances
}

fn finite(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| "expected a finite number".into())
}

fn site(text: &str) -> Result<[f64; 3], String> {
    match text.split(',').map(finite).collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[x, y]) => Ok([x, y, 0.0]),
        Ok(&[x, y, z]) => Ok([x, y, z]),
        _ => Err("expected two or three finite numbers with commas between them, as in --from=12.5,41.9".into()),
    }
}

fn depth(text: &str) -> Result<f64, String> {
    let is_inside = |km: &f64| (0.0..earth::RADIUS_KM).contains(km);
    Some(finite(text)?).filter(is_inside).ok_or_else(|| "expected km downwards, from 0 to below 6371".into())
}

/// A slip such as `--plot zone.geojson` must not overwrite the zone, nor `--plot a.png` give a file that will not open.
fn svg_path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("svg") => Err("the plot is SVG, so name it FILE.svg".into()),
        _ => Ok(path),
    }
}
