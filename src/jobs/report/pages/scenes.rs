//! Each page as one scene, with what it says, for golden tests.

use kurbo::TranslateScale;

use super::lay_out;
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Affine;
use crate::base::warning::Warning;
use crate::graphics::output::pdf::{Role, Step};
use crate::graphics::scene::{Clip, Group, Item, Rectangle, Scene};
use crate::jobs::report::{PagePicture, Report};
use crate::render::Renderer;

pub(in crate::jobs::report) fn pictures(
    report: &Report,
    renderer: &Renderer,
) -> Result<(Vec<PagePicture>, Vec<Warning>)> {
    let (size, pages, warnings) = lay_out(report, renderer)?;
    // The elements that are open, which may have begun on an earlier page.
    let (mut open, mut charts, mut pictures) = (Vec::new(), report.charts(), Vec::new());
    for steps in pages {
        let scene = Scene { size, background: Color::WHITE, items: Vec::new() };
        let mut page = PagePicture { scene, texts: vec![String::new()], charts: Vec::new() };
        for step in steps {
            match step {
                Step::Open(role) => open.push(role),
                Step::Close => match (open.pop(), page.texts.last_mut()) {
                    (Some(Role::Cell | Role::RowHeader | Role::ColumnHeader), Some(row)) => *row += " |",
                    (Some(Role::Link | Role::ListLabel), _) => {}
                    _ => page.texts.push(String::new()),
                },
                Step::Link { address, .. } => {
                    page.texts.last_mut().into_iter().for_each(|text| *text += &format!(" <{address}>"))
                }
                Step::Furniture(items, place) => add(items, place, &mut page.scene),
                Step::Text(items, place) => {
                    page.texts
                        .last_mut()
                        .into_iter()
                        .for_each(|text| *text += &format!(" {}", words(&items).join(" ")));
                    add(items, place, &mut page.scene);
                }
                Step::Picture(scene, place) => {
                    let (Scene { size, background, mut items }, mut rest) = (scene.into_owned(), charts.clone());
                    // Charts come in their order, and those that are set as text have no picture.
                    if let Some(Role::Figure(Some(alt))) = open.last()
                        && let Some(chart) = rest.find(|chart| chart.view.alt_text() == *alt)
                    {
                        let name =
                            chart.title.clone().or_else(|| chart.view.title()).unwrap_or_else(|| chart.name.clone());
                        page.charts.push((name, chart.view.to_csv(), words(&items)));
                        charts = rest;
                    }
                    items.insert(0, Rectangle::new(size.to_rect()).fill(background).into());
                    let group = Group { clip: Some(Clip::Rect(size.to_rect())), opacity: 1.0, items };
                    add(vec![Item::Group(group)], place, &mut page.scene);
                }
            }
        }
        let tidy = |text: &String| text.trim_end_matches(" |").split_whitespace().collect::<Vec<_>>().join(" ");
        page.texts = page.texts.iter().map(tidy).filter(|text| !text.is_empty()).collect();
        pictures.push(page);
    }
    Ok((pictures, warnings))
}

/// A page only moves and scales what it holds.
fn add(mut items: Vec<Item>, place: Affine, scene: &mut Scene) {
    let by = TranslateScale::new(place.translation(), place.as_coeffs()[0]);
    items.iter_mut().for_each(|item| item.place(by));
    scene.items.extend(items);
}

fn words(items: &[Item]) -> Vec<String> {
    let of_item = |item: &Item| match item {
        Item::Text(label) => vec![label.words()],
        Item::Group(group) => words(&group.items),
        _ => Vec::new(),
    };
    items.iter().flat_map(of_item).collect()
}
