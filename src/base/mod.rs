//! What any module may use: errors, warnings, limits, colours, geometry, statistics and documents. It knows no charts.

pub(crate) mod cache;
pub(crate) mod cancel;
pub(crate) mod color;
pub(crate) mod decode;
pub(crate) mod document;
pub(crate) mod error;
pub(crate) mod geometry;
pub(crate) mod input_files;
pub(crate) mod iso;
pub(crate) mod limits;
pub(crate) mod sort;
pub(crate) mod statistics;
pub(crate) mod uri;
pub(crate) mod warning;
