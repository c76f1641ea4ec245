//! What lies beneath a map's traces. In place of a style's tiles, the atlas is drawn in colours of that style's kind.

use serde_json::Value;

use crate::base::color::Color;
use crate::base::error::quoted;
use crate::base::warning::WarningKind;
use crate::figure::json::Attribute;
use crate::figure::{MapId, MapStyle};
use crate::plot::context::Context;

/// From here on the atlas's coasts are dozens of pixels off, and would put a harbour's streets into the sea.
pub(crate) const DEEPEST_ZOOM: f64 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Basemap {
    Plain(Color),
    Atlas(Palette),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Palette {
    pub land: Color,
    pub water: Color,
    pub coast: Color,
    pub border: Color,
}

impl Palette {
    const STREETS: Self = Self::new([0xfaf7f1, 0xd3e5ea, 0xbcd5dc, 0xd9c3c3]);
    const LIGHT: Self = Self::new([0xfafaf8, 0xd6dce0, 0xc6ced3, 0xd5cccd]);
    const DARK: Self = Self::new([0x14161a, 0x2b333b, 0x37414b, 0x484d55]);
    const OPEN_STREET_MAP: Self = Self::new([0xf2efe9, 0xaad3df, 0x98c3d1, 0xb9a0b7]);
    const OUTDOORS: Self = Self::new([0xe9eedb, 0xb4d6e8, 0x9cc3d8, 0xaaa99b]);
    const SATELLITE: Self = Self::new([0x4b5a3c, 0x142c47, 0x2a4a5e, 0x939c84]);

    const fn new([land, water, coast, border]: [u32; 4]) -> Self {
        Self { land: Color::hex(land), water: Color::hex(water), coast: Color::hex(coast), border: Color::hex(border) }
    }

    /// By the words in the name or the address of a style.
    fn of(style: &str) -> Self {
        let style = style.to_lowercase();
        let kinds = [
            (&["dark", "night"][..], Self::DARK),
            (&["satellite", "hybrid"], Self::SATELLITE),
            (&["light", "positron", "toner"], Self::LIGHT),
            (&["outdoors", "terrain", "topo", "watercolor"], Self::OUTDOORS),
            (&["open-street-map", "openstreetmap", "osm"], Self::OPEN_STREET_MAP),
        ];
        let found = kinds.into_iter().find(|(words, _)| words.iter().any(|word| style.contains(word)));
        found.map_or(Self::STREETS, |(_, palette)| palette)
    }
}

impl Basemap {
    pub(super) fn new(style: Option<&MapStyle>, id: MapId, context: &Context<'_>) -> Self {
        let (name, palette) = match style {
            None => (quoted("basic"), Palette::STREETS),
            Some(MapStyle::Named(name)) if name == "white-bg" => {
                let themed = context.given.template.as_ref().and_then(|it| it.layout.base.map.default_for(id.0));
                return Self::Plain(themed.and_then(|map| map.bgcolor).unwrap_or(Color::WHITE));
            }
            // An address may end in a key, which is no part of a message.
            Some(MapStyle::Named(name)) => (quoted(name.split('?').next().unwrap_or_default()), Palette::of(name)),
            Some(MapStyle::Custom(json)) => {
                let style: Value = serde_json::from_str(json).unwrap_or_default();
                let layers = style["layers"].as_array().map_or(&[][..], Vec::as_slice);
                if layers.iter().all(|layer| layer["type"] == "background") {
                    let color = layers.last().and_then(|layer| Color::read(&layer["paint"]["background-color"]));
                    return Self::Plain(color.unwrap_or(Color::TRANSPARENT));
                }
                ("this style".to_owned(), Palette::of(&format!("{} {}", style["name"], style["id"])))
            }
        };
        let message = format!(
            "no tiles are fetched for {name}: the built-in land, water and borders stand in, and plain ground from \
             zoom {DEEPEST_ZOOM} on; `white-bg` needs no tiles"
        );
        context.warn(WarningKind::Unsupported, format!("layout.{id}.style"), message);
        Self::Atlas(palette)
    }
}
