//! Tagged vector PDF through krilla: one chart on its own page, or several scenes on the pages of a report.

mod convert;
mod flat;
mod painter;
mod text;

use std::num::NonZeroU16;

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::tagging::{Artifact, ArtifactType, ContentTag, SpanTag, Tag, TagGroup, TagKind, TagTree};
use krilla::{Document, SerializeSettings};

use super::{Format, OutputOptions, refusal};
use crate::base::error::Result;
use crate::base::geometry::{Affine, Size};
use crate::graphics::scene::Scene;
use painter::Painter;
use text::Fonts;

/// 96 pixels and 72 points make an inch.
const POINTS_IN_A_PIXEL: f64 = 0.75;
/// pdfLaTeX warns of any later version.
const VERSION: PdfVersion = PdfVersion::Pdf15;

pub(super) fn encode(scene: &Scene, options: &OutputOptions) -> Result<Vec<u8>> {
    let alt = options.alt.as_deref().or(options.title.as_deref());
    let mut writer = PdfWriter::new(options)?;
    writer.add_page(scene.size, &[PagePart { scene, place: Affine::IDENTITY, role: PartRole::Figure { alt } }])?;
    writer.finish()
}

/// A scene on a page.
pub(crate) struct PagePart<'a> {
    pub scene: &'a Scene,
    /// From the scene's pixels to the page's.
    pub place: Affine,
    pub role: PartRole<'a>,
}

/// What a part is to a screen reader, which reads the parts in the order given.
#[derive(Debug, Clone, Copy)]
pub(crate) enum PartRole<'a> {
    /// Level 1 is the document's title.
    Heading {
        level: NonZeroU16,
        text: &'a str,
    },
    Paragraph,
    Figure {
        alt: Option<&'a str>,
    },
    /// A page number or a rule, which is not read.
    Furniture,
}

/// A document in the making. Its pages share one subset of each font.
pub(crate) struct PdfWriter {
    document: Document,
    structure: TagTree,
    fonts: Fonts,
}

impl PdfWriter {
    /// Takes the title, description and language from `options`. No date is recorded.
    pub(crate) fn new(options: &OutputOptions) -> Result<Self> {
        let configuration = ConfigurationBuilder::new().with_version(VERSION).finish().map_err(failure)?;
        let mut document = Document::new_with(SerializeSettings { configuration, ..SerializeSettings::default() });
        // These go into XML too, which can't hold control characters.
        let clean =
            |text: &String| text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), " ");
        let mut metadata = Metadata::new().producer("stillplot".to_owned());
        metadata = options.title.iter().map(clean).fold(metadata, Metadata::title);
        metadata = options.alt.iter().map(clean).fold(metadata, Metadata::description);
        metadata = options.language.iter().map(clean).fold(metadata, Metadata::language);
        document.set_metadata(metadata);
        Ok(Self { document, structure: TagTree::new().with_lang(options.language.clone()), fonts: Fonts::default() })
    }

    /// `size` is in pixels, 96 to the inch.
    pub(crate) fn add_page(&mut self, size: Size, parts: &[PagePart<'_>]) -> Result<()> {
        let points = size * POINTS_IN_A_PIXEL;
        let settings = PageSettings::from_wh(points.width as f32, points.height as f32)
            .ok_or_else(|| refusal(Format::Pdf, "its page has no size"))?;
        let mut page = self.document.start_page_with(settings);
        let mut surface = page.surface();
        for part in parts {
            let words = ContentTag::Span(SpanTag::empty());
            let (content, tag): (_, Option<TagKind>) = match part.role {
                PartRole::Heading { level, text } => (words, Some(Tag::Hn(level, Some(text.to_owned())).into())),
                PartRole::Paragraph => (words, Some(Tag::P.into())),
                PartRole::Figure { alt } => (ContentTag::Other, Some(Tag::Figure(alt.map(str::to_owned)).into())),
                PartRole::Furniture => (ContentTag::Artifact(Artifact::with_kind(ArtifactType::Other)), None),
            };
            let marked = surface.start_tagged(content);
            let place = Affine::scale(POINTS_IN_A_PIXEL) * part.place;
            let flattens = flat::is_needed(part.scene);
            Painter { surface: &mut surface, fonts: &mut self.fonts, flattens }.scene(part.scene, place);
            surface.end_tagged();
            if let Some(tag) = tag {
                self.structure.push(TagGroup::with_children(tag, vec![marked.into()]));
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>> {
        crate::base::cancel::check();
        self.document.set_tag_tree(self.structure);
        self.document.finish().map_err(failure)
    }
}

fn failure(cause: impl std::fmt::Debug) -> crate::base::error::Error {
    refusal(Format::Pdf, format_args!("{cause:?}"))
}
