//! A program whose only dependency is `distdist-geom2d`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let triangle = geom2d::Polygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?;
    assert_eq!(triangle.area(), 6.0);
    Ok(())
}
