use super::*;
use crate::context::Context;

/// Each row's line, longitude and latitude.
fn read(text: &str) -> Result<Vec<(usize, f64, f64)>, String> {
    let is_header = |keys: &[String]| ["lon", "lat"].iter().all(|name| keys.iter().any(|key| key == name));
    let table = Table::new(Path::new("t.csv"), text, is_header).map_err(|problem| problem.to_string())?;
    let [lon, lat] = [("lon", 0), ("lat", 1)].map(|(key, or)| table.column(&[key]).unwrap().unwrap_or(or));
    let (mut context, mut rows) = (Context::default(), Vec::new());
    table.for_each_row(&mut context, |row| {
        rows.push((row.line(), row.number(lon)?, row.number(lat)?));
        Ok(())
    });
    context.finish(Some(rows)).map_err(|problems| problems.to_string())
}

#[test]
fn every_layout_gives_the_same_rows_with_their_lines() {
    for (text, lines) in [
        ("lon,lat\n10.5,40.25\n-3,7", [2, 3]),
        ("10.5,40.25\n\n# gap\n-3,7\n", [1, 4]),
        ("sep=;\nMy sites;;\n;;\nLAT;Lon (°E);\n40,25;10,5;\n;;\n7;\u{2212}3;\n", [5, 7]),
        ("Survey,2024,12\nlon\tlat\n10,5\t40,25\nlon\tlat\n-3\t7\n", [3, 5]),
        ("# lat lon\n  40.25   10.5\n 7 -3\n", [2, 3]),
        ("Sites by lon and lat\n\"lon\", \"lat\"\n\"10,5\",\"40,25\"\n -3 , 7\n", [3, 4]),
        ("\"a \"\"b\"\", c\",lon,lat\nx,10.5,40.25\n\"y,\",-3,7\n", [2, 3]),
        ("10,5 40,25\n-3 7\n", [1, 2]),
        ("Sites of 2024\n10,5;40,25\n-3;7\n", [2, 3]),
    ] {
        assert_eq!(read(text), Ok(vec![(lines[0], 10.5, 40.25), (lines[1], -3.0, 7.0)]), "{text}");
    }
}

#[test]
fn a_bad_row_is_never_passed_over() {
    for (text, message) in [
        ("10.5,4o.25\n1,2\n", "t.csv:1: column 2: \"4o.25\" is not a number"),
        ("10.5\n1,2\n", "t.csv:1: the first row has 2 cells, but this row has 1"),
        ("lon,lat\n10,5,40,25\n", "t.csv:2: the header has 2 cells, but this row has 4; with decimal commas"),
        ("lon,lat,name\n1,2,\"a\n3,4,b\n", "t.csv:2: a quotation mark"),
        ("lon;lat\n1,5;2\n1.100;3\n", "t.csv:3: column \"lon\": \"1.100\" has a point, but line 2 has a decimal comma"),
        ("lon,lat\n1,nan\n", "t.csv:2: column \"lat\": \"nan\" is not a finite number"),
        ("hello\n", "t.csv:1: found neither"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}
