//! The `crs` member, which RFC 7946 dropped but QGIS and GDAL still write.

use super::flaw::Flaw;
use super::value::Value;
use crate::problem::quoted;

/// WGS 84, and the national datums that lie within a few metres of it: ETRS89, NAD83, GDA94, GDA2020, NZGD2000, JGD2000,
/// JGD2011, SIRGAS 2000, CGCS2000, RGF93, RDN2008, NAD83(CSRS), NAD83(2011), Hartebeesthoek94 and TUREF.
const LIKE_WGS84: [u32; 17] =
    [4326, 4979, 4258, 4269, 4283, 7844, 4167, 4612, 6668, 4674, 4490, 4171, 6706, 4617, 6318, 4148, 5252];

/// Refuses a system that is not longitude and latitude, and gives a warning for one on another datum.
pub(super) fn check(crs: &Value) -> Result<Option<String>, Flaw> {
    let properties = crs.get("properties");
    let name = match properties.and_then(|found| found.get("name").or(found.get("code"))).unwrap_or(crs) {
        Value::Null => return Ok(None),
        Value::Text(name) => name.trim().to_owned(),
        Value::Number(code) => format!("EPSG:{code}"),
        _ => String::new(),
    };
    let last = name.rsplit([':', '/']).next().unwrap_or_default().to_ascii_uppercase();
    let code = last.parse().unwrap_or(0);
    if matches!(last.as_str(), "CRS84" | "CRS84H" | "CRS83" | "WGS84" | "WGS 84" | "84") || LIKE_WGS84.contains(&code) {
        Ok(None)
    } else if (4000..4327).contains(&code) || (4600..4800).contains(&code) {
        // EPSG's ranges for geographic systems on the Greenwich meridian.
        Ok(Some(format!("coordinates in EPSG:{code} are taken as WGS 84, which may move them by some hundred metres")))
    } else {
        Err(Flaw::new(format_args!(
            "the coordinate system {} is projected or unknown: export the layer as EPSG:4326 (WGS 84)",
            quoted(&name)
        ))
        .at_key("crs"))
    }
}
