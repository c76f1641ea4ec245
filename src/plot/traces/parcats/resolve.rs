//! Puts rows together into ribbons, and stacks those in each category.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use crate::base::color::Color;
use crate::base::error::{Error, Result, quoted};
use crate::base::geometry::Rect;
use crate::base::sort::Sort;
use crate::base::warning::WarningKind;
use crate::base::{cancel, limits};
use crate::figure::json::Attribute;
use crate::figure::{self, CategoryOrder, Data, Datum, ParcatsDimension, PathOrder, PerPoint, RibbonShape, Shade};
use crate::graphics::text::TextStyle;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::Colors;
use crate::plot::style;
use crate::plot::traces::shared::dimensions;

#[derive(Debug)]
pub(crate) struct Parcats {
    pub(super) domain: Rect,
    pub(super) flows: Rc<Flows>,
    /// One for each of the flows' shades.
    pub(super) colors: Colors,
    pub(super) is_curved: bool,
    pub(super) title_font: TextStyle,
    pub(super) tick_font: TextStyle,
}

/// All that follows from the data. Lengths are shares of the total count.
#[derive(Debug)]
pub(super) struct Flows {
    /// From the left.
    pub columns: Vec<Column>,
    /// Back to front.
    pub ribbons: Vec<Ribbon>,
    /// The distinct colours, rising; or the one of all.
    shades: Option<PerPoint<Shade>>,
}

#[derive(Debug)]
pub(super) struct Column {
    pub title: String,
    /// From the top.
    pub categories: Vec<Category>,
}

#[derive(Debug, Default)]
pub(super) struct Category {
    pub label: String,
    pub share: f64,
    /// The shade and the share of each run of ribbons that have one colour, from the top.
    pub bands: Vec<(usize, f64)>,
}

/// The rows that have the same categories and the same colour.
#[derive(Debug)]
pub(super) struct Ribbon {
    pub shade: usize,
    pub share: f64,
    /// In each column: its category, and how far below the top of that it starts.
    pub course: Vec<(usize, f64)>,
}

pub(super) fn resolve(given: &figure::Parcats, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Parcats>> {
    let Some(flows) = context.once(slot, |context| flows(given, slot, context))? else { return Ok(None) };
    let (maps, key) = ((&given.line.map, &given.line.range), || slot.key("line"));
    // Every such trace has the first colour, whatever its place in the figure.
    let usual = context.colorway[0];
    Ok(Some(Parcats {
        domain: context.domain(&given.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        colors: Colors::resolve(flows.shades.as_ref(), maps, usual, key, &mut context.scales, context.base),
        flows,
        is_curved: given.line.shape == Some(RibbonShape::Spline),
        title_font: style::text(&given.labelfont, &context.font),
        tick_font: dimensions::tick_font(&given.tickfont, context),
    }))
}

fn flows(given: &figure::Parcats, slot: Slot, context: &DataContext<'_>) -> Result<Option<Rc<Flows>>> {
    let mut shown: Vec<_> = given.shown().collect();
    let Some(rows) = shown.iter().map(|(_, _, values)| values.len()).min() else { return Ok(None) };
    dimensions::check_count(shown.len(), slot)?;
    let seat = |(place, it, _): &(usize, &ParcatsDimension, &Data)| it.displayindex.map_or(*place, |at| at as usize);
    if (0..shown.len()).all(|wanted| shown.iter().any(|it| seat(it) == wanted)) {
        shown.sort_with_key(seat);
    } else if let Some((place, ..)) = shown.iter().find(|(_, it, _)| it.displayindex.is_some()) {
        let message = "the dimensions must have each number from 0 once, so they keep their own order";
        context.warn(WarningKind::Invalid, slot.key(&format!("dimensions[{place}].displayindex")), message);
    }
    let (mut columns, members): (Vec<Column>, Vec<Vec<usize>>) =
        shown.iter().map(|(_, dimension, values)| column(dimension, values, rows)).unzip();
    if columns.iter().map(|column| column.categories.len()).sum::<usize>() > limits::PARALLEL_CATEGORIES {
        return Err(Error::limit(format!("the dimensions have more than {} categories", limits::PARALLEL_CATEGORIES))
            .with_key(slot.key("dimensions"))
            .with_help("put rare categories together, or draw numbers as `parcoords`"));
    }
    let (shades, ranks) = shades(given, slot, context);

    // In the order of their first rows, which decides between those that sort alike.
    let mut counts: IndexMap<(Vec<usize>, usize), f64> = IndexMap::new();
    for row in 0..rows {
        cancel::check();
        let categories = members.iter().map(|members| members[row]).collect();
        let shade = if ranks.is_empty() { 0 } else { ranks[row % ranks.len()] };
        *counts.entry((categories, shade)).or_default() += given.count(row) / rows as f64;
        if counts.len() * columns.len() > limits::RIBBON_PIECES {
            let most = limits::RIBBON_PIECES / columns.len();
            return Err(Error::limit(format!("the rows have more than {most} combinations of categories and colour"))
                .with_key(slot.key("dimensions"))
                .with_help("put rare categories together, or round the numbers that stand for categories or colours"));
        }
    }
    let (bundles, is_backward) = (given.bundlecolors != Some(false), given.sortpaths == Some(PathOrder::Backward));
    counts.sort_by(|(one, one_shade), _, (other, other_shade), _| {
        let by_color = if bundles { one_shade.cmp(other_shade) } else { Ordering::Equal };
        by_color.then_with(|| if is_backward { one.iter().rev().cmp(other.iter().rev()) } else { one.cmp(other) })
    });

    let (total, mut ribbons) = (counts.values().sum::<f64>(), Vec::with_capacity(counts.len()));
    for ((categories, shade), count) in counts {
        let share = if total > 0.0 { count / total } else { 0.0 };
        let stacked = |(column, at): (&mut Column, usize)| (at, column.categories[at].stack(shade, share));
        ribbons.push(Ribbon { shade, share, course: columns.iter_mut().zip(categories).map(stacked).collect() });
    }
    ribbons.sort_with_key(|ribbon| ribbon.shade);
    Ok(Some(Rc::new(Flows { columns, ribbons, shades })))
}

impl Category {
    /// Adds a ribbon below the others, and returns where it starts.
    fn stack(&mut self, shade: usize, share: f64) -> f64 {
        match self.bands.last_mut() {
            Some((last, band)) if *last == shade => *band += share,
            _ => self.bands.push((shade, share)),
        }
        let start = self.share;
        self.share += share;
        start
    }
}

fn name(datum: Cow<'_, Datum>) -> Option<Cow<'_, str>> {
    match datum {
        Cow::Borrowed(datum) => datum.as_text(),
        Cow::Owned(datum) => datum.as_text().map(|text| text.into_owned().into()),
    }
}

/// A dimension's empty categories in their order, and the category of each row. Those that no row has are left out.
fn column(given: &ParcatsDimension, values: &Data, rows: usize) -> (Column, Vec<usize>) {
    cancel::check();
    let mut found = IndexSet::new();
    let firsts: Vec<usize> = values.iter().take(rows).map(|value| found.insert_full(name(value)).0).collect();
    let mut labels: Vec<String> = found.iter().map(|name| name.as_deref().unwrap_or_default().to_owned()).collect();
    let mut order: Vec<usize> = (0..found.len()).collect();
    match (given.categoryorder, &given.categoryarray) {
        (Some(sorted @ (CategoryOrder::CategoryAscending | CategoryOrder::CategoryDescending)), _) => {
            match labels.iter().map(|label| Datum::from(label.as_str()).as_number()).collect::<Option<Vec<f64>>>() {
                Some(numbers) => order.sort_with(|a, b| numbers[*a].total_cmp(&numbers[*b])),
                None => order.sort_with(|a, b| labels[*a].cmp(&labels[*b])),
            }
            if sorted == CategoryOrder::CategoryDescending {
                order.reverse();
            }
        }
        (None | Some(CategoryOrder::Array), Some(listed)) => {
            let mut first = IndexSet::new();
            for (place, value) in listed.iter().enumerate() {
                let Some(at) = found.get_index_of(&name(value)).filter(|at| first.insert(*at)) else { continue };
                if let Some(text) = given.ticktext.as_ref().and_then(|texts| name(texts.get(place))) {
                    labels[at] = text.into_owned();
                }
            }
            first.extend(order);
            order = first.into_iter().collect();
        }
        _ => {}
    }
    let mut seats = vec![0; order.len()];
    for (seat, at) in order.iter().enumerate() {
        seats[*at] = seat;
    }
    let categories = order.iter().map(|at| Category { label: std::mem::take(&mut labels[*at]), ..Category::default() });
    let column = Column { title: given.label.clone().unwrap_or_default(), categories: categories.collect() };
    (column, firsts.into_iter().map(|at| seats[at]).collect())
}

/// The distinct colours, with numbers by their size and then the others by their text; and which of them each item of
/// `line.color` is.
fn shades(given: &figure::Parcats, slot: Slot, context: &DataContext<'_>) -> (Option<PerPoint<Shade>>, Vec<usize>) {
    let shade = |text: &str| {
        let color = || Color::read(&text.into()).map(Shade::Color);
        let shade = Datum::from(text).as_number().map(Shade::Value).or_else(color);
        if shade.is_none() && !text.is_empty() {
            let message = format!("{} is neither a colour nor a number; the default is used", quoted(text));
            context.warn(WarningKind::Invalid, slot.key("line.color"), message);
        }
        shade
    };
    let items = match &given.line.color {
        Some(PerPoint::Each(items)) if !items.is_empty() => items,
        Some(PerPoint::One(one)) => {
            return (one.as_text().and_then(|text| shade(&text)).map(PerPoint::One), Vec::new());
        }
        _ => return (None, Vec::new()),
    };
    let mut found = IndexSet::new();
    let text = |item| Option::as_ref(item).and_then(Datum::as_text).unwrap_or_default();
    let firsts: Vec<usize> = items.iter().map(|item| found.insert_full(text(item)).0).collect();
    let shades: Vec<Option<Shade>> = found.iter().map(|text| shade(text)).collect();
    let value = |at: &usize| if let Some(Shade::Value(value)) = shades[*at] { value } else { f64::INFINITY };
    let mut order: Vec<usize> = (0..found.len()).collect();
    order.sort_with(|a, b| value(a).total_cmp(&value(b)).then_with(|| found[*a].cmp(&found[*b])));
    let mut ranks = vec![0; order.len()];
    for (rank, at) in order.iter().enumerate() {
        ranks[*at] = rank;
    }
    (
        Some(PerPoint::Each(order.iter().map(|at| shades[*at]).collect())),
        firsts.into_iter().map(|at| ranks[at]).collect(),
    )
}
