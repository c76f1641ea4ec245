//! Tagged vector PDF through krilla: one chart on its own page, or the pages of a report.

mod convert;
mod flat;
mod painter;
mod standards;
mod structure;
mod text;

use std::borrow::Cow;

use chrono::Datelike;
use krilla::action::{Action, LinkAction};
use krilla::annotation::{Annotation, LinkAnnotation, Target};
use krilla::metadata::{DateTime, Metadata};
use krilla::page::PageSettings;
use krilla::tagging::{Artifact, ArtifactType, ContentTag, SpanTag};
use krilla::{Document, SerializeSettings};

use super::{Format, OutputOptions, PdfStandard, refusal};
use crate::base::error::Result;
use crate::base::geometry::{Affine, Rect, Size, Vec2};
use crate::graphics::scene::{Item, Scene};
use painter::Painter;
pub(crate) use structure::Role;
use structure::Structure;
use text::Fonts;

/// 96 pixels and 72 points make an inch.
const POINTS_IN_A_PIXEL: f64 = 0.75;

pub(super) fn encode(scene: &Scene, options: &OutputOptions) -> Result<Vec<u8>> {
    let alt = options.alt.clone().or_else(|| options.title.clone());
    let mut writer = PdfWriter::new(options)?;
    let picture = Step::Picture(Cow::Borrowed(scene), Affine::IDENTITY);
    writer.add_page(scene.size, &[Step::Open(Role::Figure(alt)), picture, Step::Close])?;
    writer.finish()
}

/// What a page is made of, in the order of reading. Each transform leads to the page's pixels.
#[derive(Debug, Clone)]
pub(crate) enum Step<'a> {
    /// Starts an element of the document's structure. It may end on a later page.
    Open(Role),
    Close,
    Picture(Cow<'a, Scene>, Affine),
    Text(Vec<Item>, Affine),
    /// Rules, page numbers and the like, which are not read aloud.
    Furniture(Vec<Item>, Affine),
    /// The area that opens an address, within a [`Role::Link`].
    Link {
        area: Rect,
        address: String,
    },
}

impl Step<'_> {
    pub(crate) fn moved(mut self, by: Vec2) -> Self {
        match &mut self {
            Self::Picture(_, place) | Self::Text(_, place) | Self::Furniture(_, place) => {
                *place = place.then_translate(by);
            }
            Self::Link { area, .. } => *area = *area + by,
            Self::Open(Role::Heading { top, .. }) => *top += by.y,
            Self::Open(_) | Self::Close => {}
        }
        self
    }
}

/// A document in the making. Its pages share one subset of each font.
pub(crate) struct PdfWriter {
    document: Document,
    structure: Structure,
    fonts: Fonts,
    pages: usize,
    is_archival: bool,
    /// PDF/UA asks for a bookmark, even in a document with no heading.
    only_bookmark: Option<String>,
}

impl PdfWriter {
    /// Takes the title, description, language and standards from `options`.
    pub(crate) fn new(options: &OutputOptions) -> Result<Self> {
        let configuration = standards::configuration(&options.pdf_standards)?;
        let mut document = Document::new_with(SerializeSettings { configuration, ..SerializeSettings::default() });
        let is_archival = options.pdf_standards.contains(&PdfStandard::A2b);
        let is_accessible = options.pdf_standards.contains(&PdfStandard::Ua1);
        // These go into XML too, which can't hold control characters.
        let clean =
            |text: &String| text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), " ");
        let title = options.title.as_ref().or(options.alt.as_ref().filter(|_| is_accessible)).map(clean);
        let mut metadata = Metadata::new().producer("stillplot".to_owned());
        metadata = title.iter().cloned().fold(metadata, Metadata::title);
        metadata = options.alt.iter().map(clean).fold(metadata, Metadata::description);
        metadata = options.language.iter().map(clean).fold(metadata, Metadata::language);
        if is_archival {
            // krilla wants a date here, and we read no clock.
            let day = options.date.unwrap_or_default();
            let date = DateTime::new(day.year().clamp(0, 9999) as u16).month(day.month() as u8).day(day.day() as u8);
            metadata = metadata.creation_date(date.hour(0).minute(0).second(0).utc_offset_hour(0));
        }
        document.set_metadata(metadata);
        Ok(Self {
            document,
            structure: Structure::new(options.language.clone()),
            fonts: Fonts::default(),
            pages: 0,
            is_archival,
            only_bookmark: title.filter(|_| is_accessible),
        })
    }

    /// `size` is in pixels, 96 to the inch.
    pub(crate) fn add_page(&mut self, size: Size, steps: &[Step<'_>]) -> Result<()> {
        let points = size * POINTS_IN_A_PIXEL;
        let settings = PageSettings::from_wh(points.width as f32, points.height as f32)
            .ok_or_else(|| refusal(Format::Pdf, "its page has no size"))?;
        let mut page = self.document.start_page_with(settings);
        // A page takes no annotation while its surface is out.
        let links: Vec<_> = steps
            .iter()
            .filter_map(|step| if let Step::Link { area, address } = step { Some(link(*area, address)) } else { None })
            .map(|annotation| annotation.map(|it| page.add_tagged_annotation(it)))
            .collect();
        let (mut surface, mut links) = (page.surface(), links.into_iter());
        let (to_points, mut failure) = (Affine::scale(POINTS_IN_A_PIXEL), None);
        for step in steps {
            let (content, flattens) = match step {
                Step::Open(role) => {
                    self.structure.open(role, self.pages);
                    continue;
                }
                Step::Close => {
                    self.structure.close();
                    continue;
                }
                Step::Link { .. } => {
                    links.next().into_iter().flatten().for_each(|link| self.structure.add(link));
                    continue;
                }
                Step::Picture(scene, _) => (ContentTag::Other, flat::is_needed(scene)),
                Step::Text(..) => (ContentTag::Span(SpanTag::empty()), false),
                Step::Furniture(..) => (ContentTag::Artifact(Artifact::with_kind(ArtifactType::Other)), false),
            };
            let marked = surface.start_tagged(content);
            let mut painter = Painter {
                surface: &mut surface,
                fonts: &mut self.fonts,
                flattens,
                may_smooth: !self.is_archival,
                failure: &mut failure,
            };
            match step {
                Step::Picture(scene, place) => painter.scene(scene, to_points * *place),
                Step::Text(items, place) | Step::Furniture(items, place) => {
                    painter.transformed(to_points * *place, |painter| painter.items(items));
                }
                Step::Open(_) | Step::Close | Step::Link { .. } => {}
            }
            surface.end_tagged();
            if !matches!(step, Step::Furniture(..)) {
                self.structure.add(marked);
            }
        }
        self.pages += 1;
        failure.map_or(Ok(()), Err)
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>> {
        crate::base::cancel::check();
        let (tree, outline) = self.structure.finish(self.only_bookmark);
        self.document.set_tag_tree(tree);
        if let Some(outline) = outline {
            self.document.set_outline(outline);
        }
        self.document.finish().map_err(standards::failure)
    }
}

fn link(area: Rect, address: &str) -> Option<Annotation> {
    let Rect { x0, y0, x1, y1 } = area.scale_from_origin(POINTS_IN_A_PIXEL);
    let area = krilla::geom::Rect::from_ltrb(x0 as f32, y0 as f32, x1 as f32, y1 as f32)?;
    let target = Target::Action(Action::Link(LinkAction::new(address.to_owned())));
    Some(Annotation::new_link(LinkAnnotation::new(area, target), Some(address.to_owned())))
}
