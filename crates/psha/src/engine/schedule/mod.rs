//! Takes sites down their paths: in windows and tiles, on threads, with caches.

pub(crate) mod cost;
pub(crate) mod job;
pub(crate) mod site;
mod table_cache;
pub(crate) mod tiles;
pub(crate) mod windows;
