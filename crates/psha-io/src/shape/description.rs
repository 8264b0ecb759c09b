//! Our own description of a shape, `{"shape": "disk", "center": [0, 0], "radius": 1}`, in JSON or TOML.

use distdist::earth::{self, Embedded};
use distdist::{Ball, Coordinates, Disk, FloatingRupture, Point, Polygon, Polyline, Segment, Solid, Surface};

use super::edges::Edges;
use super::flaw::Flaw;
use super::geojson;
use super::geometry::Geometry;
use super::points::{self, Points, flat};
use super::value::Value;
use crate::hint::did_you_mean;
use crate::problem::quoted;

const VERSION: usize = 1;

/// Keys that hold for a whole description, and so stand only at its top.
const HEADER: [&str; 3] = ["version", "coordinates", "edges"];

type Build = fn(&mut Reader, &Value) -> Result<Geometry, Flaw>;

/// Each shape's name, keys and reader.
const SHAPES: [(&str, &[&str], Build); 10] = [
    ("point", &["at"], Reader::point),
    ("segment", &["a", "b"], Reader::segment),
    ("polyline", &["points"], Reader::polyline),
    ("disk", &["center", "radius", "normal"], Reader::disk),
    ("polygon", &["rings"], Reader::polygon),
    ("ball", &["center", "radius"], Reader::ball),
    ("surface", &["vertices", "faces"], Reader::surface),
    ("solid", &["vertices", "faces"], Reader::solid),
    ("floating", &["top", "dip", "width", "rupture"], Reader::floating),
    ("union", &["parts", "weights"], Reader::union),
];

/// Other words for our shapes, which are too unlike them for a spelling hint.
const SYNONYMS: [(&str, &str); 11] = [
    ("circle", "disk"),
    ("sphere", "ball"),
    ("line", "polyline"),
    ("trace", "polyline"),
    ("fault", "polyline"),
    ("rupture", "floating"),
    ("zone", "polygon"),
    ("area", "polygon"),
    ("rectangle", "polygon"),
    ("polyhedron", "solid"),
    ("multipolygon", "union"),
];

/// Reads a description or a GeoJSON geometry. `coordinates` and `edges` are what its surroundings chose, if anything.
pub(super) fn read(value: &Value, coordinates: Option<Coordinates>, edges: Option<Edges>) -> Result<Geometry, Flaw> {
    let points = Points::new(coordinates.unwrap_or(Coordinates::Cartesian));
    let mut reader = Reader { points, edges, in_job: coordinates.is_some() };
    if value.get("shape").is_some() {
        value.optional("version", check_version)?;
        if let Some(own) = value.optional("coordinates", |name| read_coordinates(name, coordinates))? {
            reader.points = Points::new(own);
        }
        // A job's choice is a default for its many shapes, but a choice for this one file must not be overruled.
        let required = edges.filter(|_| coordinates.is_none());
        reader.edges = value.optional("edges", |name| reader.read_edges(name, required))?.or(edges);
    }
    reader.shape(value, &HEADER)
}

fn check_version(value: &Value) -> Result<(), Flaw> {
    match value.index()? {
        VERSION => Ok(()),
        other => Err(Flaw::new(format_args!("this distdist reads version {VERSION} of the format, not {other}"))),
    }
}

fn read_coordinates(value: &Value, expected: Option<Coordinates>) -> Result<Coordinates, Flaw> {
    let form = || value.instead_of("\"cartesian\" or \"geographic\"");
    let own = match value.text().map_err(|_| form())?.to_ascii_lowercase().as_str() {
        "cartesian" => Coordinates::Cartesian,
        "geographic" => Coordinates::Geographic,
        _ => return Err(form()),
    };
    match expected {
        Some(expected) if expected != own => {
            Err(Flaw::new(format_args!("the shape is {own}, but the job is {expected}")))
        }
        _ => Ok(own),
    }
}

struct Reader {
    points: Points,
    edges: Option<Edges>,
    in_job: bool,
}

impl Reader {
    fn read_edges(&self, value: &Value, required: Option<Edges>) -> Result<Edges, Flaw> {
        if !self.points.geographic() {
            return Err(Flaw::new("only geographic shapes have a choice of edges"));
        }
        let own = value.text()?.parse()?;
        match required {
            Some(other) if other != own => {
                Err(Flaw::new(format_args!("the file says {own}, but {other} was asked for")))
            }
            _ => Ok(own),
        }
    }

    fn shape(&mut self, value: &Value, header: &[&str]) -> Result<Geometry, Flaw> {
        if !matches!(value, Value::Table(_)) {
            return Err(value.instead_of("a table with the key \"shape\""));
        }
        if value.get("shape").is_none() && geojson::is_geometry(value) {
            if !self.points.geographic() {
                return Err(Flaw::new(
                    "GeoJSON is in longitude and latitude, so \"coordinates\" must be \"geographic\"",
                ));
            }
            return geojson::geometry(value, self.edges);
        }
        let (name, keys, build) = value.required("shape", find_shape)?;
        let known = || keys.iter().chain(header).copied().chain(["shape"]);
        if let Some((key, _)) = value.members().find(|(key, _)| !known().any(|known| known == *key)) {
            let hint = match key {
                _ if HEADER.contains(&key) => "; it belongs to the outermost shape".to_owned(),
                "depth" | "depth_km" => "; give depth as each point's third coordinate, or lower a whole zone with \
                                         --depth or the source's depth"
                    .to_owned(),
                _ => did_you_mean(key, known()),
            };
            let name = if name == "floating" { "floating rupture" } else { name };
            return Err(Flaw::new(format_args!("a {name} has no key {}{hint}", quoted(key))));
        }
        self.points.start_shape();
        build(self, value)
    }

    /// Whether the shape just read lies on the Earth's surface, where distance runs along the sphere.
    fn on_surface(&self) -> bool {
        self.points.geographic() && !self.points.spatial()
    }

    /// The paper's conversion to Cartesian coordinates, where one is needed.
    fn in_space(&self, point: [f64; 3]) -> [f64; 3] {
        if self.points.geographic() { earth::to_cartesian(point[0], point[1], point[2]) } else { point }
    }

    fn line_in_space(&self, line: &[[f64; 3]]) -> Vec<[f64; 3]> {
        line.iter().map(|&point| self.in_space(point)).collect()
    }

    /// Takes a shape built from [`in_space`](Self::in_space) points back to the description's coordinates.
    fn placed(&self, shape: impl distdist::Shape + 'static) -> Result<Geometry, Flaw> {
        let geometry = Geometry::new(shape);
        Ok(if self.points.geographic() { Geometry::new(Embedded::new(geometry.shape())?) } else { geometry })
    }

    /// A shape with volume has no meaning on the surface, so a missing depth is not taken for zero.
    fn require_depth(&self, key: &'static str) -> Result<(), Flaw> {
        if self.on_surface() {
            return Err(Flaw::new("this shape needs depths: give [lon, lat, depth_km]").at_key(key));
        }
        Ok(())
    }

    fn point(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let at = value.required("at", |at| self.points.one(at))?;
        if self.on_surface() {
            Geometry::epicentre([at[0], at[1]])
        } else {
            self.placed(Point::new(self.in_space(at))?)
        }
    }

    fn segment(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let a = value.required("a", |a| self.points.one(a))?;
        let b = value.required("b", |b| self.points.one(b))?;
        if self.on_surface() {
            return Geometry::trace(flat(&[a, b]), self.edges);
        }
        self.placed(Segment::new(self.in_space(a), self.in_space(b))?)
    }

    fn polyline(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        value.required("points", |points| {
            let line = self.points.line(points)?;
            if self.on_surface() {
                return Geometry::trace(flat(&line), self.edges);
            }
            self.placed(Polyline::new(self.line_in_space(&line))?)
        })
    }

    fn disk(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let center = value.required("center", |center| self.points.one(center))?;
        let radius = value.required("radius", Value::number)?;
        let normal = value.optional("normal", |normal| match points::numbers(normal, 3, "three numbers")? {
            (normal, 3) => Ok(normal),
            _ => Err(normal.instead_of("three numbers")),
        })?;
        if normal.is_some() {
            self.require_depth("center")?;
        }
        if self.on_surface() {
            return Ok(Geometry::new(earth::Circle::new([center[0], center[1]], radius)?));
        }
        let normal = normal.unwrap_or([0.0, 0.0, 1.0]);
        let normal = if self.points.geographic() { earth::direction(center[0], center[1], normal) } else { normal };
        self.placed(Disk::with_normal(self.in_space(center), radius, normal)?)
    }

    fn polygon(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let polygon = value.required("rings", |rings| {
            let rings = points::rings(rings, |ring| self.points.line(ring))?;
            if self.on_surface() {
                return Geometry::polygon(rings.iter().map(|ring| flat(ring)).collect(), self.edges);
            }
            let holes: Vec<_> = rings[1..].iter().map(|ring| self.line_in_space(ring)).collect();
            let polygon = Polygon::with_holes(self.line_in_space(&rings[0]), holes);
            if !self.points.geographic() {
                return self.placed(polygon?);
            }
            let advice = "with depths, a polygon is flat; for a zone that follows the Earth's curve, give [lon, lat] \
                          and lower it with --depth or the source's depth";
            let advised = |error| Flaw::new(format_args!("{error} ({advice})"));
            let mut geometry = match (polygon, four_corners(&rings)) {
                (Err(distdist::Error::OffPlane { .. }), Some(corners)) => fault_plane(corners).map_err(advised)?,
                (polygon, _) => self.placed(polygon.map_err(advised)?)?,
            };
            if let Some(sag_km) = sag_km(&rings[0]) {
                geometry
                    .warnings
                    .push(Flaw::new(format_args!("its middle is {sag_km:.1} km below its vertices: {advice}")));
            }
            Ok(geometry)
        })?;
        Ok(polygon.at_key("rings"))
    }

    fn ball(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let center = value.required("center", |center| self.points.one(center))?;
        self.require_depth("center")?;
        self.placed(Ball::new(self.in_space(center), value.required("radius", Value::number)?)?)
    }

    fn surface(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let (vertices, faces) = (self.vertices(value)?, value.required("faces", faces)?);
        self.placed(Surface::new(vertices, faces)?)
    }

    fn solid(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let (vertices, faces) = (self.vertices(value)?, value.required("faces", faces)?);
        self.placed(Solid::new(vertices, faces)?)
    }

    fn vertices(&mut self, mesh: &Value) -> Result<Vec<[f64; 3]>, Flaw> {
        let vertices = mesh.required("vertices", |vertices| self.points.line(vertices))?;
        self.require_depth("vertices")?;
        Ok(self.line_in_space(&vertices))
    }

    fn floating(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        if self.in_job {
            return Err(Flaw::new("a floating rupture has one size, so it is a shape for distances, not for a source"));
        }
        let top: [_; 2] = value.required("top", |top| {
            self.points.line(top)?.try_into().map_err(|_| Flaw::new("expected two points, the ends of the top edge"))
        })?;
        self.require_depth("top")?;
        let (dip_deg, width) = (value.required("dip", Value::number)?, value.required("width", Value::number)?);
        let ([length, down, _], _) = value.required("rupture", |size| points::numbers(size, 2, "[length, width]"))?;
        if !self.points.geographic() {
            return Geometry::floating(|metric| FloatingRupture::new(top, dip_deg, width, [length, down], metric));
        }
        if self.edges == Some(Edges::Straight) {
            return Err(Flaw::new("a floating rupture's fault is flat, so its top edge follows a great circle"));
        }
        let mut geometry =
            Geometry::floating(|metric| earth::FloatingRupture::new(top, dip_deg, width, [length, down], metric))?;
        if let Some(sag_km) = sag_km(&top) {
            let cause = format!("the fault is flat, so the middle of this edge is {sag_km:.1} km below its ends");
            geometry.warnings.push(Flaw::new(cause).at_key("top"));
        }
        Ok(geometry)
    }

    fn union(&mut self, value: &Value) -> Result<Geometry, Flaw> {
        let parts = value.required("parts", |parts| parts.list("a list of shapes", |part| self.shape(part, &[])))?;
        let weights = value.optional("weights", |weights| weights.list("a list of numbers", Value::number))?;
        Geometry::union(parts, weights, "parts")
    }
}

fn find_shape(value: &Value) -> Result<(&'static str, &'static [&'static str], Build), Flaw> {
    let name = value.text()?;
    SHAPES.into_iter().find(|(known, ..)| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let meant = SYNONYMS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name)).map_or(name, |(_, ours)| ours);
        let hint = did_you_mean(meant, SHAPES.map(|(known, ..)| known));
        Flaw::new(format_args!("unknown shape {}{hint}", quoted(name)))
    })
}

fn faces(value: &Value) -> Result<Vec<Vec<usize>>, Flaw> {
    value.list("a list of faces", |face| face.list("a list of vertex numbers", Value::index))
}

/// The corners of a polygon that has four, and no holes.
fn four_corners(rings: &[Vec<[f64; 3]>]) -> Option<[[f64; 3]; 4]> {
    let [ring] = rings else { return None };
    let mut corners = ring.clone();
    corners.dedup();
    corners.strip_suffix(corners.get(..1)?).unwrap_or(&corners).try_into().ok()
}

/// The plane that fits four geographic corners, with a warning if that moves one by enough to matter.
fn fault_plane(corners: [[f64; 3]; 4]) -> Result<Geometry, distdist::Error> {
    let mut geometry = Geometry::new(earth::fault_plane(corners)?);
    let in_space = |&[lon, lat, depth_km]: &[f64; 3]| earth::to_cartesian(lon, lat, depth_km);
    let apart_km = |a: [f64; 3], b: [f64; 3]| (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2]);
    let fitted: Vec<_> = geometry.shape().outline().concat().iter().map(in_space).collect();
    let moved_km = |corner| fitted.iter().map(|&to| apart_km(corner, to)).fold(f64::INFINITY, f64::min);
    let moved_m = 1000.0 * corners.iter().map(in_space).map(moved_km).fold(0.0, f64::max);
    if moved_m > 10.0 {
        let cause = format!("its corners were moved by up to {moved_m:.0} m, to lie in one plane");
        geometry.warnings.push(Flaw::new(cause));
    }
    Ok(geometry)
}

/// How far the middle of a flat ring lies below its vertices, if those are at one depth and the gap could matter.
fn sag_km(ring: &[[f64; 3]]) -> Option<f64> {
    let depth_km = ring.first()?[2];
    let mut middle = [0.0; 3];
    for &[lon, lat, _] in ring {
        let vertex = earth::to_cartesian(lon, lat, depth_km);
        middle = std::array::from_fn(|axis| middle[axis] + vertex[axis] / ring.len() as f64);
    }
    let sag_km = earth::to_geographic(middle)[2] - depth_km;
    (ring.iter().all(|vertex| vertex[2] == depth_km) && sag_km > 0.25).then_some(sag_km)
}
