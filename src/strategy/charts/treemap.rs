//! The treemap: a tile for each category, within the tile of the one above it.

use std::collections::BTreeMap;

use super::others::Others;
use super::prelude::*;
use super::shares;
use crate::base::limits::CHART_CATEGORIES;
use crate::base::sort::Sort;
use crate::figure::summary::messages as alt;
use crate::figure::{BranchValues, ColorRange, DataSummary, Shade, TextPosition, TilePadding};
use crate::strategy::categories::{check_count, make_distinct};
use crate::strategy::style::ColorKey;

/// The space between two tiles, and what a parent adds round its own.
const GAP: f64 = 2.0;
const PARENT_PAD: f64 = 1.5;
/// The height of the strip for a parent's name, in font sizes.
const HEADING: f64 = 1.75;
/// How far the colour of a parent below the top level is blended towards the background.
const PARENT_FADE: f64 = 0.82;
/// The same for the innermost tiles, whose names would be hard to read on the palette's full colours.
const LEAF_FADE: f64 = 0.42;
const ROOT: &str = "all";

strategy! {
    /// Nested tiles, each with an area in proportion to its value.
    pub struct Treemap {
        required {
            /// The field of each level, outermost first.
            path_variables as "path": Vec<Field> = CATEGORIES,
            /// The value of each innermost tile. Either none is negative, or all are.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Colours each innermost tile by this value, with a colour bar.
            color_aggregation as "color": Option<Measure> = Kind::Aggregation,
            /// Sorts the tiles within each parent by their value, from the top left.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::Descending,
            /// Writes each tile's value with its name, where there is room.
            display_values: bool = Kind::Flag => true,
            /// What the default title calls the path.
            path_label: Option<String> = Kind::Text,
            /// What the default title calls the value.
            value_label: Option<String> = Kind::Text,
            /// The title of the colour bar.
            color_label: Option<String> = Kind::Text,
        }
        shared { others: Others }
    }
}

#[derive(Debug, Clone)]
struct Tile {
    /// Its value is the area of the tile.
    entry: Entry,
    /// The tiles that it lies within, from the outermost.
    above: Vec<usize>,
    rows: Vec<usize>,
    is_leaf: bool,
    /// Whether its area is its own value, and not just the sum of the tiles that are shown within it.
    is_whole: bool,
}

/// The tiles, each after its parent and after the siblings before it.
struct Tree<'a> {
    levels: Vec<Categories>,
    /// The size of each row.
    sizes: &'a [Option<f64>],
    tiles: Vec<Tile>,
}

impl Tree<'_> {
    /// Gives the last tile one of its kind at each level below. With no heading, it would seem part of its neighbour.
    fn fill_others(&mut self) {
        while let Some(last) = self.tiles.last().filter(|last| !last.is_leaf) {
            let above = [&last.above[..], &[self.tiles.len() - 1]].concat();
            self.tiles.push(Tile { is_leaf: above.len() + 1 == self.levels.len(), above, ..last.clone() });
        }
    }
}

impl Strategy for Treemap {
    const NAME: &str = "treemap";
    const TITLE: &str = "Treemap";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[Feature::ValueFormat];

    fn check(&self, rules: &[ColorRule]) -> Result<()> {
        let sets_scale = |rule: &ColorRule| {
            rule.selector.kind() == Some(SelectorKind::All) && rule.assigner.kind() == Some(AssignerKind::ByValue)
        };
        if self.color_aggregation.is_some() && (rules.len() > 1 || !rules.iter().all(sets_scale)) {
            return Err(Error::invalid(
                "with `color_aggregation`, a treemap takes one colour rule, which sets its scale",
            )
            .with_key(format!("color_rules[{}]", rules.len() - 1))
            .with_help("keep one rule, with a `by_value` assigner for all tiles"));
        }
        self.others.check()?;
        check_apart([("path_variables", &*self.path_variables)])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let colors = self.color_aggregation.iter().map(Measure::aggregation);
        let query = if self.others.folds() {
            Query::new(fields, names(&self.path_variables), self.aggregation.mergeable().into_iter().chain(colors))
        } else {
            Query::new(fields, names(&self.path_variables), [self.aggregation.aggregation()].into_iter().chain(colors))
        };
        let cap = (!self.others.folds()).then(|| caps::categories(&self.path_variables));
        Ok(QueryPlan::new(query.map_err(|error| error.below("aggregation"))?).with_caps(cap))
    }

    fn default_title(&self, locale: &Locale) -> String {
        let value = given(self.value_label.as_ref()).map_or_else(|| self.aggregation.label(locale), String::from);
        let path = given(self.path_label.as_ref()).map(|label| vec![label.to_owned()]);
        naming::title(&value, &path.unwrap_or_else(|| naming::nouns(&self.path_variables, locale)), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let rows = plot.rows()?;
        let sizes = shares::sizes(self.aggregation.values(rows)?, plot);
        if !shares::check_parts(&plot.unlimited_categories(&self.path_variables)?.with_values(&sizes), "treemap", plot)?
        {
            return Ok(plot.no_data());
        }
        if self.path_variables.len() > 1 && !self.aggregation.adds_up() {
            plot.warn(format!(
                "each outer tile is the sum of those within it, but values of {} don't add up",
                self.aggregation.describe()
            ));
        }
        let levels = self.path_variables.iter().map(|field| Categories::of_field(rows, field, plot.locale));
        let mut tree = Tree { levels: levels.collect::<Result<_>>()?, sizes: &sizes, tiles: Vec::new() };
        self.add_tiles(&mut tree, &[], &(0..rows.len()).collect::<Vec<_>>(), plot)?;
        let tiles = tree.tiles;
        check_count(tiles.iter().filter(|tile| tile.is_leaf).count(), CHART_CATEGORIES, "tiles", &self.path_variables)?;

        let color_values = self.color_values(&tiles, plot)?;
        let mut trace = self.trace(&tiles, plot);
        let fills = match &self.color_aggregation {
            Some(measure) => self.add_scale(&mut trace, &tiles, &color_values, measure, plot)?,
            None => add_colors(&mut trace, &tiles, plot)?,
        };
        let text = &mut trace.tiles.sectors.text;
        let ink =
            |(tile, fill): (&Tile, &Color)| if tile.is_leaf { plot.style.text_on(*fill) } else { plot.style.text };
        text.insidetextfont.color = Some(tiles.iter().zip(&fills).map(ink).chain([plot.style.muted_text]).collect());
        text.outsidetextfont.color = Some(plot.style.muted_text.into());
        plot.set_data_summary(self.summary(&tiles, &sizes, &color_values, plot));
        let mut figure = plot.figure();
        figure.data.push(trace.into());
        Ok(figure)
    }
}

impl Treemap {
    /// Adds the tiles of `members`, within those `above`. Returns their area, and whether none is left out.
    fn add_tiles(
        &self,
        tree: &mut Tree<'_>,
        above: &[usize],
        members: &[usize],
        plot: &Plot<'_>,
    ) -> Result<(f64, bool)> {
        let level = &tree.levels[above.len()];
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for row in members {
            groups.entry(level.of_row[*row]).or_default().push(*row);
        }
        let size = |rows: &[usize]| rows.iter().filter_map(|row| tree.sizes[*row]).reduce(|a, b| a + b).map(denoised);
        let sizes: Vec<Option<f64>> = groups.values().map(|rows| size(rows)).collect();
        let (mut kept, mut rest) = (Vec::new(), Vec::new());
        for (((place, rows), value), is_kept) in groups.into_iter().zip(&sizes).zip(self.others.keeps(&sizes)) {
            if !is_kept {
                rest.extend(rows);
            } else if value.is_some() {
                kept.push((Entry { value: *value, ..level.entries[place].clone() }, rows));
            }
        }
        kept.sort_with(|a, b| self.sort_by_value.compare(a.0.value, b.0.value));
        let mut is_complete = size(&rest).is_none();
        if !is_complete && self.others.display_others {
            let value = self.aggregation.combined(plot.rows()?, &rest, plot)?.map(f64::abs);
            kept.push((Entry { value, ..self.others.entry(plot) }, rest));
            is_complete = true;
        }

        let (mut entries, all_rows): (Vec<Entry>, Vec<Vec<usize>>) = kept.into_iter().unzip();
        make_distinct(&mut entries);
        let mut area = 0.0;
        for (entry, rows) in entries.into_iter().zip(all_rows) {
            let (index, is_leaf) = (tree.tiles.len(), above.len() + 1 == tree.levels.len());
            tree.tiles.push(Tile { entry, above: above.to_vec(), rows: rows.clone(), is_leaf, is_whole: true });
            if tree.tiles[index].entry.is_others {
                tree.fill_others();
            } else if !is_leaf {
                let (inner, has_all) = self.add_tiles(tree, &[above, &[index]].concat(), &rows, plot)?;
                let tile = &mut tree.tiles[index];
                (tile.entry.value, tile.is_whole) = (Some(inner), has_all && self.aggregation.adds_up());
                is_complete &= has_all;
            }
            area += tree.tiles[index].entry.value.unwrap_or_default();
        }
        Ok((denoised(area), is_complete))
    }

    /// Those of the innermost tiles. "Others" are grey, and have none.
    fn color_values(&self, tiles: &[Tile], plot: &Plot<'_>) -> Result<Vec<Option<f64>>> {
        let Some(measure) = &self.color_aggregation else { return Ok(vec![None; tiles.len()]) };
        let values = measure.values(plot.rows()?)?;
        let is_coloured = |tile: &&Tile| tile.is_leaf && !tile.entry.is_others;
        let value = |tile: &Tile| values[*Some(tile).filter(is_coloured)?.rows.first()?];
        let lacking = tiles.iter().filter(is_coloured).filter(|tile| value(tile).is_none());
        let lacking: Vec<&str> = lacking.map(|tile| tile.entry.label()).collect();
        if !lacking.is_empty() {
            plot.warn_at("color_aggregation", format!("there is no value to colour {} by", naming::mention(&lacking)));
        }
        Ok(tiles.iter().map(value).collect())
    }

    /// Its last row is a root with no colour. Under a colour scale, Plotly would paint its own root dark.
    fn trace(&self, tiles: &[Tile], plot: &Plot<'_>) -> figure::Treemap {
        let numbers = Numbers::of_measure(&self.aggregation, plot);
        let values = || tiles.iter().filter_map(|tile| tile.entry.value);
        let write = numbers.for_labels(values()).labeller(Extent::of(values()).including(0.0), plot);
        let value = |tile: &Tile| {
            let value = tile.entry.value.filter(|_| self.display_values && tile.is_whole);
            value.map(|value| escape(&write(value)))
        };
        // Plotly writes nothing but its label in a parent's strip.
        let label = |tile: &Tile| match (tile.is_leaf, escape(tile.entry.label()), value(tile)) {
            (true, name, _) => name,
            (false, name, Some(value)) => format!("<b>{name}</b>\u{a0}\u{a0}{value}"),
            (false, name, None) => format!("<b>{name}</b>"),
        };
        let id = |index: Option<&usize>| index.map_or_else(|| ROOT.to_owned(), |index| format!("tile {index}"));

        let mut trace = figure::Treemap::default();
        trace.tiling.pad = Some(GAP);
        let given = &mut trace.tiles;
        given.ids = Some((0..tiles.len()).map(|index| id(Some(&index))).chain([id(None)]).collect());
        given.parents = Some(tiles.iter().map(|tile| id(tile.above.last())).chain([String::new()]).collect());
        (given.branchvalues, given.textposition) = (Some(BranchValues::Total), Some(TextPosition::TopLeft));
        given.pathbar.visible = Some(false);

        let sectors = &mut given.sectors;
        let total: f64 = tiles.iter().filter(|tile| tile.above.is_empty()).filter_map(|tile| tile.entry.value).sum();
        // The root has a strip as every parent does.
        let has_total = self.display_values && self.aggregation.adds_up() && self.others.display_others;
        let root = format!("{}\u{a0}\u{a0}{}", plot.locale.translate(messages::TOTAL), write(total));
        sectors.labels = Some(tiles.iter().map(label).chain([escape(if has_total { &root } else { "" })]).collect());
        sectors.values = Some(style::numbers(tiles.iter().map(|tile| tile.entry.value).chain([Some(total)])));
        sectors.sort = Some(false);
        let font = plot.font(FontRole::Annotation, plot.style.text);
        let (heading, side) = match self.path_variables.len() {
            1 => (0.0, 0.0),
            _ => ((HEADING * font.size.unwrap_or_default()).round(), PARENT_PAD),
        };
        sectors.marker.pad =
            TilePadding { t: Some(heading), l: Some(side), r: Some(side), b: Some(side), ..TilePadding::default() };
        sectors.marker.line = plot.separator(0.0);
        sectors.text.textfont = font.into();
        sectors.text.text = Some(tiles.iter().map(|tile| Datum::from(value(tile).unwrap_or_default())).collect());
        let template = if self.display_values { "%{label}<br>%{text}" } else { "%{label}" };
        sectors.text.texttemplate = Some(tiles.iter().map(|_| template.to_owned()).collect());
        trace
    }

    /// Returns each tile's colour.
    fn add_scale(
        &self,
        trace: &mut figure::Treemap,
        tiles: &[Tile],
        values: &[Option<f64>],
        measure: &Measure,
        plot: &Plot<'_>,
    ) -> Result<Vec<Color>> {
        let numbers = Numbers::of_second_measure(measure, plot);
        let key = ColorKey::new(Extent::of(values.iter().flatten().copied()), &numbers, plot)?.off_the_background(plot);
        let fill = |(tile, value): (&Tile, &Option<f64>)| match (value, tile.is_leaf, tile.above.is_empty()) {
            (Some(value), ..) => key.color(*value),
            (None, true, _) => plot.others_color().mix(plot.backdrop(), LEAF_FADE),
            (None, false, true) => plot.backdrop(),
            (None, false, false) => plot.style.no_data,
        };
        let fills: Vec<Color> = tiles.iter().zip(values).map(fill).collect();
        let marker = &mut trace.tiles.sectors.marker;
        let shade = |(value, fill): (&Option<f64>, &Color)| value.map_or(Shade::Color(*fill), Shade::Value);
        marker.colors = Some(values.iter().zip(&fills).map(shade).chain([Shade::Color(Color::TRANSPARENT)]).collect());
        marker.map = key.color_map(&numbers, &measure.label_or(self.color_label.as_deref(), plot.locale), plot);
        marker.map.showscale = Some(true);
        let range = key.z_range();
        marker.range = ColorRange { cmin: range.zmin, cmax: range.zmax, ..ColorRange::default() };
        Ok(fills)
    }

    fn summary(
        &self,
        tiles: &[Tile],
        sizes: &[Option<f64>],
        color_values: &[Option<f64>],
        plot: &Plot<'_>,
    ) -> DataSummary {
        let mut summary =
            DataSummary { kind: plot.locale.translate(alt::TREEMAP).to_owned(), ..DataSummary::default() };
        summary.columns.extend(self.path_variables.iter().map(|field| plot.label(None, [field])));
        let color = self.color_aggregation.as_ref();
        summary.columns.extend([&self.aggregation].into_iter().chain(color).map(|measure| measure.label(plot.locale)));
        let path = |tile: &'_ Tile| -> Vec<String> {
            let above = tile.above.iter().map(|index| &tiles[*index]);
            above.chain([tile]).map(|tile| tile.entry.label.clone()).collect()
        };
        let number = |value: Option<f64>| value.map_or(Datum::Null, Datum::from);
        for (tile, color_value) in tiles.iter().zip(color_values).filter(|(tile, _)| tile.is_leaf) {
            let mut row: Vec<Datum> = path(tile).into_iter().map(Datum::from).collect();
            row.push(number(tile.entry.value));
            row.extend(color.map(|_| number(*color_value)));
            summary.rows.push(row);
        }

        let ranked = || tiles.iter().zip(color_values).filter(|(tile, _)| !tile.entry.is_others);
        let extremes = |measure: &Measure, numbers: Numbers, values: Vec<(f64, &Tile)>| {
            let [low, high] = shares::extremes(values)?
                .map(|(value, tile)| naming::located(numbers.write(value, plot), path(tile), plot.locale));
            let measure = measure.label(plot.locale);
            Some(plot.locale.format(alt::EXTREMES, &[("measure", &measure), ("low", &low), ("high", &high)]))
        };
        if self.aggregation.adds_up() {
            let total: f64 = sizes.iter().flatten().sum();
            let share = |tile: &Tile| tile.rows.iter().filter_map(|row| sizes[*row]).sum::<f64>() / total;
            let outermost = ranked().filter(|(tile, _)| tile.above.is_empty()).map(|(tile, _)| (share(tile), tile));
            if let Some(ends) = shares::extremes(outermost) {
                let [low, high] = ends.map(|(share, tile)| {
                    naming::located(Numbers::fine_fractions().write(share, plot), path(tile), plot.locale)
                });
                summary.findings.push(plot.locale.format(alt::SHARES, &[("low", &low), ("high", &high)]));
            }
        }
        let leaves = ranked().filter(|(tile, _)| tile.is_leaf).filter_map(|(tile, _)| Some((tile.entry.value?, tile)));
        let numbers = Numbers::of_measure(&self.aggregation, plot);
        summary.findings.extend(extremes(&self.aggregation, numbers, leaves.collect()));
        if let Some(measure) = color {
            let values = ranked().filter_map(|(tile, value)| Some(((*value)?, tile)));
            summary.findings.extend(extremes(measure, Numbers::of_second_measure(measure, plot), values.collect()));
        }
        summary
    }
}

/// Each outermost tile hands its colour down. Returns each tile's colour.
fn add_colors(trace: &mut figure::Treemap, tiles: &[Tile], plot: &Plot<'_>) -> Result<Vec<Color>> {
    let outermost: Vec<usize> = (0..tiles.len()).filter(|index| tiles[*index].above.is_empty()).collect();
    let entries: Vec<Entry> = outermost.iter().map(|index| tiles[*index].entry.clone()).collect();
    // With one level each tile has its name, and colours would tell nothing.
    let is_flat = tiles.iter().all(|tile| tile.is_leaf);
    let colors = if is_flat { plot.colors(&entries, None)? } else { plot.series_colors(&entries)? };
    let colors: BTreeMap<usize, Color> = outermost.into_iter().zip(colors).collect();
    let fade = if plot.rules.is_empty() { LEAF_FADE } else { 0.0 };
    let fill = |(index, tile): (usize, &Tile)| match (tile.is_leaf, tile.above.first()) {
        (true, None) => colors[&index].mix(plot.backdrop(), fade),
        (true, Some(_)) if tile.entry.is_others => plot.others_color().mix(plot.backdrop(), fade),
        (true, Some(top)) => colors[top].mix(plot.backdrop(), fade),
        (false, None) => plot.backdrop(),
        (false, Some(top)) => colors[top].mix(plot.backdrop(), PARENT_FADE),
    };
    let fills: Vec<Color> = tiles.iter().enumerate().map(fill).collect();
    trace.tiles.sectors.marker.colors = Some(fills.iter().copied().chain([Color::TRANSPARENT]).collect());
    Ok(fills)
}
