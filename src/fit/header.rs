//! The title and the subtitle, wrapped to the canvas, and the logo in its corner.

use super::{Trial, Work};
use crate::base::geometry::{Insets, Rect, Size};
use crate::figure::{Dimension, Image, ImageSizing, Logo, OrAuto, Reference, XAnchor, YAnchor};
use crate::graphics::image::{Artwork, PixelBudget};
use crate::graphics::text::{Align, LINE_SPACING, TextStyle, Typesetter};
use crate::plot::components::title::resolve::Title;
use crate::plot::label_index::Part;
use crate::plot::style::CAP_HEIGHT;

/// On a canvas narrower than this, titles shrink in step with it, down to [`LEAST_SCALE`].
const FULL_SIZE_WIDTH: f64 = 460.0;
const LEAST_SCALE: f64 = 0.75;
/// Titles are not shrunk below this size.
const LEAST_SIZE: f64 = 10.0;

/// The shares of a fixed height that a title and a subtitle may each take.
const TITLE_SHARE: f64 = 0.25;
const SUBTITLE_SHARE: f64 = 0.15;

/// A logo is no wider than this share of the canvas.
const LOGO_SHARE: f64 = 0.3;

/// From the top of a line's box to the top of its capitals, in font sizes.
const HEADROOM: f64 = 0.36;

/// The rows that the titles and the logo take at the top and the bottom of the canvas.
pub(super) struct Header {
    /// From the top of the canvas, if there is anything there.
    pub top: Option<f64>,
    pub bottom: Option<f64>,
    logo: Option<Rect>,
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) -> Header {
    let logo = work.given.logo.as_ref().map(|logo| logo_box(logo, work));
    let (upper_logo, lower_logo) = match logo {
        Some(rect) if rect.y0 <= work.edge => (Some(rect), None),
        other => (None, other),
    };
    let titles = work.given_plot.title.as_ref().and_then(|title| titles(title, upper_logo, work, trial));
    Header {
        top: titles.into_iter().chain(upper_logo.map(|rect| rect.y1)).reduce(f64::max),
        bottom: lower_logo.map(|rect| work.size.height - rect.y0),
        logo,
    }
}

/// Wraps and places both, and returns how far down they reach if they stand at the top.
fn titles(title: &Title, logo: Option<Rect>, work: &mut Work<'_>, trial: &Trial) -> Option<f64> {
    let width = room(title, logo, work, trial);
    let scale = (work.size.width / FULL_SIZE_WIDTH).clamp(LEAST_SCALE, 1.0);
    let (text, size) = wrapped(&title.text, &title.style, scale, Size::new(width, TITLE_SHARE), work);
    let below = title.subtitle.as_ref();
    let below = below.map(|(text, style)| wrapped(text, style, scale, Size::new(width, SUBTITLE_SHARE), work));
    let block = work.text.set(&text, &TextStyle { size, ..title.style.clone() });
    // A formula may rise far above the capitals.
    let rise = if block.has_formula() { -block.bounds(Align::Start).y0 - HEADROOM * size } else { 0.0 };

    let attributes = &mut work.figure.layout.title;
    (attributes.text, attributes.font.size) = (Some(text), Some(size));
    if let Some((text, size)) = below {
        (attributes.subtitle.text, attributes.subtitle.font.size) = (Some(text), Some(size));
    }
    let is_at_top = title.in_top_margin || title.y.at > 0.85;
    if !is_at_top {
        return None;
    }
    attributes.automargin = None;
    // Anchored at the bottom, the first baseline lies on the anchor however many lines follow.
    let baseline = (work.edge.max(HEADROOM * size + 1.0) + rise.max(CAP_HEIGHT * size)).round();
    (attributes.y, attributes.yref) =
        (Some(OrAuto::Given(1.0 - baseline / work.size.height)), Some(Reference::Container));
    (attributes.yanchor, attributes.pad.t, attributes.pad.b) = (Some(YAnchor::Bottom), None, None);

    let labels = trial.laid_out.labels.iter().filter(|(part, _)| *part == Part::Title);
    labels.map(|(_, label)| label.bounds().y1).reduce(f64::max)
}

/// The width that a title has. One at the left edge moves with that edge, and aside for a logo.
fn room(title: &Title, logo: Option<Rect>, work: &mut Work<'_>, trial: &Trial) -> f64 {
    let (mut left, mut right) = (work.edge, work.size.width - work.edge);
    match logo {
        Some(logo) if logo.x0 <= left => left = logo.x1 + 0.8 * work.edge,
        Some(logo) => right = logo.x0 - 0.8 * work.edge,
        None => {}
    }
    let paper = trial.paper();
    let anchor = title.x.pixel([paper.x0, paper.x1], [0.0, work.size.width]);
    let pad = &mut work.figure.layout.title.pad;
    let width = match title.x.share {
        ..0.5 => {
            let start = if title.x.at == 0.0 && title.x.on_canvas { left } else { left.max(anchor + title.pad.x0) };
            pad.l = Some((start - anchor).round());
            right - start
        }
        0.5 => 2.0 * (anchor - left).min(right - anchor),
        _ => {
            let end = right.min(anchor - title.pad.x1);
            pad.r = Some((anchor - end).round());
            end - left
        }
    };
    width.max(1.0)
}

/// The text and its font size. `room` is a width in pixels, and a share of the canvas's height.
fn wrapped(markup: &str, style: &TextStyle, scale: f64, room: Size, work: &mut Work<'_>) -> (String, f64) {
    let at = |scale: f64| {
        let size = (style.size * scale).round().max(LEAST_SIZE.min(style.size));
        work.narrowed(markup, TextStyle { size, ..style.clone() }, room.width)
    };
    let most = room.height * work.size.height;
    let mut style = at(scale);
    let mut text = work.text.wrap_balanced(markup, &style, room.width);
    if work.text.set(&text, &style).height() > most {
        style = at(LEAST_SCALE);
        text = work.text.wrap_balanced(markup, &style, room.width);
    }
    let lines = (most / (LINE_SPACING * style.size)).max(1.0) as usize;
    if !work.may_grow(Dimension::Y) && work.text.set(&text, &style).line_count() > lines {
        text = work.text.clamp(markup, &style, room.width, lines);
        work.lose("a title is too long for the picture, and is cut short; shorten it or enlarge the chart");
    }
    (text, style.size)
}

/// The logo's width for each unit of its height. One that can't be read is warned of when it is drawn.
pub(super) fn logo_aspect(logo: &Logo, text: &Typesetter<'_>) -> Option<f64> {
    let bytes = crate::base::uri::data(&logo.source)?.ok()?;
    let size = Artwork::read(&bytes, text.fonts(), &PixelBudget::default()).ok()?.size();
    Some(size.width / size.height).filter(|aspect| aspect.is_normal())
}

fn logo_box(logo: &Logo, work: &Work<'_>) -> Rect {
    let aspect = work.logo_aspect;
    let height = logo.height.min(LOGO_SHARE * work.size.width / aspect).min(LOGO_SHARE * work.size.height / 2.0);
    let size = Size::new(height * aspect, height);
    let far = work.size.to_vec2() - size.to_vec2();
    let x = if logo.corner.0 == XAnchor::Left { work.edge } else { far.x - work.edge };
    // A logo's top lies a little above the title's capitals, so that the two look level.
    let y = if logo.corner.1 == YAnchor::Top { 0.8 * work.edge } else { far.y - 0.8 * work.edge };
    Rect::from_origin_size((x.round(), y.round()), size)
}

impl Header {
    /// Adds the logo. Plotly places images on the paper, so this follows the margins.
    pub(super) fn place_logo(&self, margins: Insets, work: &mut Work<'_>) {
        let Some((logo, rect)) = work.given.logo.as_ref().zip(self.logo) else { return };
        let paper = work.size.to_rect() - margins;
        let images = &mut work.figure.layout.images;
        images.truncate(work.given.figure.layout.images.len());
        images.push(Image {
            source: Some(logo.source.clone()),
            xref: Some(Reference::Paper),
            yref: Some(Reference::Paper),
            x: Some(((rect.x0 - paper.x0) / paper.width()).into()),
            y: Some(((paper.y1 - rect.y0) / paper.height()).into()),
            sizex: Some(rect.width() / paper.width()),
            sizey: Some(rect.height() / paper.height()),
            xanchor: Some(XAnchor::Left),
            yanchor: Some(YAnchor::Top),
            sizing: Some(ImageSizing::Contain),
            ..Image::default()
        });
    }
}
