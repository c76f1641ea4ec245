//! Tile maps: Plotly's `layout.map`, and the `layout.mapbox` of older figures.

use serde_json::Value;

use super::json::{Attribute, attributes, keywords};
use super::{Domain, FitBounds, Font, GeoJson, GeoPoint, TextPosition};
use crate::base::color::Color;

attributes! {
    /// A map in the web's Mercator projection. No tiles are fetched: the built-in land, water and borders stand in.
    pub struct TileMap {
        groups { domain: Domain, center: GeoPoint, bounds: MapBounds }
        lists { layers: MapLayer }
        values { style: MapStyle, zoom: f64, bearing: f64, pitch: f64, fitbounds: FitBounds }
        own {
            /// In a template, what the style `white-bg` has in place of white.
            bgcolor: Color,
        }
    }

    /// The part of the world that a map stays within, in degrees.
    pub struct MapBounds {
        values { west: f64, east: f64, south: f64, north: f64 }
    }

    /// Shapes or a picture on a map.
    pub struct MapLayer {
        groups { circle: LayerCircle, line: LayerLine, fill: LayerFill, symbol: LayerSymbol }
        values {
            visible: bool, name: String, sourcetype: LayerSource, source: GeoJson, sourceattribution: String,
            coordinates: Vec<[f64; 2]>, kind as "type": LayerType, below: String, color: Color,
            opacity: f64 [0.0..=1.0], minzoom: f64 [0.0..=24.0], maxzoom: f64 [0.0..=24.0],
        }
    }

    /// The circles of a map's layer.
    pub struct LayerCircle {
        values { radius: f64 [0.0..=f64::MAX] }
    }

    /// The lines of a map's layer. Dashes are in line widths.
    pub struct LayerLine {
        values { width: f64 [0.0..=f64::MAX], dash: Vec<f64> [0.0..=f64::MAX] }
    }

    /// The areas of a map's layer.
    pub struct LayerFill {
        values { outlinecolor: Color }
    }

    /// The icons and labels of a map's layer. `{name}` in its text stands for that property of each feature.
    pub struct LayerSymbol {
        groups { textfont: Font }
        values {
            icon: String, iconsize: f64 [0.0..=f64::MAX], text: String, textposition: TextPosition,
            placement: SymbolPlacement,
        }
    }
}

keywords! {
    /// What a layer's `source` is.
    pub enum LayerSource { GeoJson = "geojson", Vector = "vector", Raster = "raster", Image = "image" }

    /// How a layer draws its source.
    pub enum LayerType { Circle = "circle", Line = "line", Fill = "fill", Symbol = "symbol", Raster = "raster" }

    /// Where on a line its symbol stands.
    pub enum SymbolPlacement { Point = "point", Line = "line", LineCenter = "line-center" }
}

/// What lies beneath a tile map's traces.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum MapStyle {
    /// Such as `white-bg` or `carto-darkmatter`, or the address of a style.
    Named(String),
    /// A MapLibre style, as the text of its JSON.
    Custom(String),
}

impl Attribute for MapStyle {
    fn read(value: &Value) -> Option<Self> {
        match value {
            Value::String(name) if !name.is_empty() => Some(Self::Named(name.clone())),
            Value::Object(_) => Some(Self::Custom(value.to_string())),
            _ => None,
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Named(name) => name.write(),
            Self::Custom(json) => serde_json::from_str(json).unwrap_or_default(),
        }
    }
}
