//! The sunburst: a ring for each field of a path.

use std::collections::BTreeMap;

use super::others::Others;
use super::prelude::*;
use super::shares;
use crate::base::limits::CHART_CATEGORIES;
use crate::base::sort::Sort;
use crate::figure::{BranchValues, SectorTextOrientation, TextInfo};
use crate::strategy::categories::{check_count, make_distinct};

/// How far the outermost ring's colour is blended towards the background.
const OUTER_FADE: f64 = 0.45;
/// Plotly starts a sunburst at three o'clock.
const TO_TWELVE_OCLOCK: f64 = 90.0;
/// With a sector below the first share, labels may turn to fit. Plotly then also turns that of a sector of more than
/// half the circle, so beside such a one the second share holds.
const LEVEL_TEXT_FROM: (f64, f64) = (0.06, 0.03);

strategy! {
    /// Rings of a hierarchy, in which each sector is the sum of those outside it.
    pub struct Sunburst {
        required {
            /// The field of each ring, innermost first.
            path_variables as "path": Vec<Field> = CATEGORIES,
            /// The value of each outermost sector. Either none is negative, or all are.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Sorts the sectors within each parent by their value, clockwise from the top.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// What the default title calls the path.
            path_label: Option<String> = Kind::Text,
            /// What the default title calls the value.
            value_label: Option<String> = Kind::Text,
        }
        shared { others: Others }
    }
}

/// A sector: its place among the categories of each ring from the innermost out, and its value.
type Sector = (Vec<usize>, f64);

impl Strategy for Sunburst {
    const NAME: &str = "sunburst";
    const TITLE: &str = "Sunburst chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        self.others.check()?;
        check_apart([("path_variables", &*self.path_variables)])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let cap = (!self.others.folds()).then(|| caps::categories(&self.path_variables));
        Ok(self.others.plan(fields, &self.path_variables, &self.aggregation)?.with_caps(cap))
    }

    fn default_title(&self, locale: &Locale) -> String {
        let value = given(self.value_label.as_ref()).map_or_else(|| self.aggregation.label(locale), String::from);
        let path = given(self.path_label.as_ref()).map(|label| vec![label.to_owned()]);
        naming::title(&value, &path.unwrap_or_else(|| naming::nouns(&self.path_variables, locale)), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (rows, function) = (plot.rows()?, self.aggregation.describe());
        let values = shares::sizes(self.aggregation.values(rows)?, plot);
        if !shares::check_parts(
            &plot.unlimited_categories(&self.path_variables)?.with_values(&values),
            "sunburst",
            plot,
        )? {
            return Ok(plot.no_data());
        }
        if self.path_variables.len() > 1 && !self.aggregation.adds_up() {
            plot.warn(format!(
                "each inner sector is the sum of those outside it, but values of {function} don't add up"
            ));
        }
        let rings = self.path_variables.iter().map(|field| Categories::of_field(rows, field, plot.locale));
        let mut rings = rings.collect::<Result<Vec<_>>>()?;
        for ring in &mut rings {
            ring.entries.extend(self.others.folds().then(|| self.others.entry(plot)));
            make_distinct(&mut ring.entries);
        }
        plot.unrank_marks(&rings[0].entries);

        let leaves = self.leaves(&rings, &[], &(0..rows.len()).collect::<Vec<_>>(), &values, plot)?;
        check_count(leaves.len(), CHART_CATEGORIES, "categories", &self.path_variables)?;
        let total: f64 = leaves.iter().map(|(_, value)| value).sum();
        let mut sectors = self.sectors(leaves, &rings);
        let colors = inner_colors(&sectors, &rings, plot)?;
        // Plotly lays a parent's children out anticlockwise.
        sectors.reverse();
        let fade = OUTER_FADE / rings.len().saturating_sub(1).max(2) as f64;
        let fill = |sector: &Sector| {
            let color = if entry(sector, &rings).is_others { plot.others_color() } else { colors[&sector.0[0]] };
            color.mix(plot.backdrop(), fade * (sector.0.len() - 1) as f64)
        };
        let fills: Vec<Color> = sectors.iter().map(fill).collect();
        let parts: Vec<Entry> = sectors.iter().map(|sector| entry(sector, &rings)).collect();

        let mut trace = figure::Sunburst {
            sectors: shares::sectors(&parts, total, &fills, plot),
            ids: Some(sectors.iter().map(|(path, _)| id(path, &rings)).collect()),
            parents: Some(sectors.iter().map(|(path, _)| id(&path[..path.len() - 1], &rings)).collect()),
            branchvalues: Some(BranchValues::Total),
            ..Default::default()
        };
        trace.leaf.opacity = Some(1.0);
        trace.sectors.rotation = Some(TO_TWELVE_OCLOCK);
        trace.sectors.textinfo = Some(TextInfo { label: true, ..TextInfo::default() });
        let has_majority = sectors.iter().any(|(_, value)| *value > total / 2.0 && *value < total);
        let least = total * if has_majority { LEVEL_TEXT_FROM.1 } else { LEVEL_TEXT_FROM.0 };
        let has_slivers = sectors.iter().any(|(_, value)| *value < least);
        trace.sectors.insidetextorientation =
            Some(if has_slivers { SectorTextOrientation::Auto } else { SectorTextOrientation::Horizontal });
        let mut figure = plot.figure();
        figure.data.push(trace.into());
        Ok(figure)
    }
}

impl Sunburst {
    /// The outermost sectors that `members` make beyond the sector at `path`. "Others" have none beyond them.
    fn leaves(
        &self,
        rings: &[Categories],
        path: &[usize],
        members: &[usize],
        values: &[Option<f64>],
        plot: &Plot<'_>,
    ) -> Result<Vec<Sector>> {
        let size = |rows: &[usize]| rows.iter().filter_map(|row| values[*row]).reduce(|a, b| a + b);
        let Some(ring) = rings.get(path.len()) else {
            return Ok(size(members).map(|value| (path.to_vec(), value)).into_iter().collect());
        };
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for row in members {
            groups.entry(ring.of_row[*row]).or_default().push(*row);
        }
        let sizes: Vec<Option<f64>> = groups.values().map(|rows| size(rows).map(denoised)).collect();
        let (mut leaves, mut rest) = (Vec::new(), Vec::new());
        for ((place, rows), is_kept) in groups.into_iter().zip(self.others.keeps(&sizes)) {
            if is_kept {
                leaves.extend(self.leaves(rings, &[path, &[place]].concat(), &rows, values, plot)?);
            } else {
                rest.extend(rows);
            }
        }
        if size(&rest).is_some() && self.others.display_others {
            let value = self.aggregation.combined(plot.rows()?, &rest, plot)?;
            leaves.extend(value.map(|value| ([path, &[ring.len() - 1]].concat(), value.abs())));
        } else if size(&rest) > Some(0.0) {
            plot.warn_at("display_others", "the shares are those of the sectors that are shown, and not of the whole");
        }
        Ok(leaves)
    }

    /// Every sector of every ring, with the children of each parent in clockwise order.
    fn sectors(&self, leaves: Vec<Sector>, rings: &[Categories]) -> Vec<Sector> {
        let mut totals: BTreeMap<Vec<usize>, f64> = BTreeMap::new();
        for (path, value) in leaves {
            (1..=path.len()).for_each(|depth| *totals.entry(path[..depth].to_vec()).or_default() += value);
        }
        let mut sectors: Vec<Sector> = totals.into_iter().collect();
        sectors.sort_with(|a, b| self.sort_by_value.compare(Some(denoised(a.1)), Some(denoised(b.1))));
        sectors.sort_with_key(|sector| entry(sector, rings).is_others);
        sectors
    }
}

fn entry((path, value): &Sector, rings: &[Categories]) -> Entry {
    let depth = path.len() - 1;
    Entry { value: Some(*value), ..rings[depth].entries[path[depth]].clone() }
}

/// The labels along a path, joined so that no two paths give the same text.
fn id(path: &[usize], rings: &[Categories]) -> String {
    let step =
        |(ring, &place): (&Categories, &usize)| ring.entries[place].label.replace('%', "%25").replace('/', "%2F");
    rings.iter().zip(path).map(step).collect::<Vec<_>>().join("/")
}

/// The colour of each category of the innermost ring, by its place.
fn inner_colors(sectors: &[Sector], rings: &[Categories], plot: &Plot<'_>) -> Result<BTreeMap<usize, Color>> {
    let inner = || sectors.iter().filter(|(path, _)| path.len() == 1);
    let entries: Vec<Entry> = inner().map(|(path, value)| entry(&(path.clone(), denoised(*value)), rings)).collect();
    Ok(inner().map(|(path, _)| path[0]).zip(plot.series_colors(&entries)?).collect())
}
