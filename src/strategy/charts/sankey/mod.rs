//! The Sankey diagram: flows through the stages of a path, or from sources to targets.

mod network;

use indexmap::IndexMap;

use self::network::{Link, Network};
use super::others::Others;
use super::prelude::*;
use super::shares;
use crate::figure::summary::messages as alt;
use crate::figure::{Annotation, Arrangement, DataSummary, FontWeight, NodeAlign, SankeySort};
use crate::strategy::features::exclusion;

const NODE_THICKNESS: f64 = 14.0;
/// The space between nodes, and between those of a diagram that has more than so many.
const NODE_PAD: (f64, f64) = (18.0, 14.0);
const FEW_NODES: usize = 12;
/// A pale rim keeps thin flows from striking through names.
const HALO_OPACITY: f64 = 0.3;
const LINK_OPACITY: f64 = 0.32;
/// How far the colour of a node where flows end is from that of text towards the background.
const END_FADE: f64 = 0.25;
const HEADING_WEIGHT: FontWeight = FontWeight(600);
const HEADING_SHIFT: f64 = 6.0;

strategy! {
    /// Flows from node to node, each as wide as its value. It needs a path, or a source and a target.
    pub struct Sankey {
        required {
            /// The value of each flow. It must add up, as sums and counts do. Either none is negative, or all are.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The field of each stage, from left to right; two or more.
            path_variables as "path": Vec<Field> = CATEGORIES,
            /// In place of a path, the field of the node that each flow leaves.
            source_variable as "source": Option<Field> = CATEGORY,
            /// The field of the node that each flow enters. A target that is also a source is one node.
            target_variable as "target": Option<Field> = CATEGORY,
            /// Sorts the nodes of each stage by their value, from the top.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// Writes each node's value after its name.
            display_values: bool = Kind::Flag => true,
            /// What the default title calls the path.
            path_label: Option<String> = Kind::Text,
            /// What the default title calls the value.
            value_label: Option<String> = Kind::Text,
        }
        shared { others: Others }
    }
}

impl Strategy for Sankey {
    const NAME: &str = "sankey";
    const TITLE: &str = "Sankey diagram";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[Feature::ValueFormat];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        let lacking = match (self.path_variables.len(), &self.source_variable, &self.target_variable) {
            (2.., None, None) | (0, Some(_), Some(_)) => None,
            (1.., Some(_), _) => return Err(exclusion("source_variable", "path_variables")),
            (1.., _, Some(_)) => return Err(exclusion("target_variable", "path_variables")),
            (_, None, None) => Some("path_variables"),
            (_, None, _) => Some("source_variable"),
            _ => Some("target_variable"),
        };
        if let Some(key) = lacking {
            return Err(Error::invalid("a Sankey diagram needs a field for each end of its flows")
                .with_key(key)
                .with_help(
                    "give two or more `path_variables` (--path), or `source_variable` (--source) and `target_variable` \
                 (--target)",
                ));
        }
        shares::check_adds_up(&self.aggregation, "Sankey diagram")?;
        self.others.check()?;
        check_apart([
            ("path_variables", &*self.path_variables),
            ("source_variable", self.source_variable.as_slice()),
            ("target_variable", self.target_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let caps = self.stages().filter(|_| !self.others.folds()).map(|field| caps::categories([field]));
        Ok(plan(fields, self.stages(), &self.aggregation)?.with_caps(caps))
    }

    fn default_title(&self, locale: &Locale) -> String {
        let value = given(self.value_label.as_ref()).map_or_else(|| self.aggregation.label(locale), String::from);
        let path = given(self.path_label.as_ref()).map(|label| vec![label.to_owned()]);
        naming::title(&value, &path.unwrap_or_else(|| naming::nouns(self.stages(), locale)), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let Some(network) = self.network(plot)? else { return Ok(plot.no_data()) };
        let Network { nodes, links, .. } = &network;
        let (numbers, colors) = (Numbers::of_measure(&self.aggregation, plot), colors(&network, plot)?);
        let values = || nodes.iter().filter_map(Entry::value);
        let write = numbers.for_labels(values()).labeller(Extent::of(values()).including(0.0), plot);
        let label = |node: &Entry| match node.value.filter(|_| self.display_values) {
            Some(value) => format!("<b>{}</b> {}", escape(node.label()), escape(&format!("({})", write(value)))),
            None => escape(node.label()),
        };

        let mut trace = figure::Sankey { arrangement: Some(Arrangement::Fixed), ..Default::default() };
        trace.textfont = plot.font(FontRole::Annotation, plot.style.text);
        trace.textfont.shadow = Some(style::halo(plot.backdrop().with_alpha(HALO_OPACITY)));
        let (node, pad) = (&mut trace.node, if nodes.len() <= FEW_NODES { NODE_PAD.0 } else { NODE_PAD.1 });
        (node.label, node.color) = (Some(nodes.iter().map(label).collect()), Some(colors.iter().copied().collect()));
        (node.thickness, node.pad, node.line.width) = (Some(NODE_THICKNESS), Some(pad), Some(0.0.into()));
        node.align = Some(if network.has_stages { NodeAlign::Justify } else { NodeAlign::Left });
        node.sort = (network.has_stages || self.sort_by_value != SortOrder::None).then_some(SankeySort::Input);
        let link = &mut trace.link;
        [link.source, link.target] = [0, 1].map(|end| Some(links.iter().map(|link| link.ends[end] as f64).collect()));
        link.value = Some(links.iter().map(|link| link.value).collect());
        link.color = Some(links.iter().map(|link| colors[link.ends[0]].faded(LINK_OPACITY)).collect());

        plot.set_data_summary(self.summary(&network, &numbers, plot));
        let mut figure = plot.figure();
        figure.data.push(trace.into());
        if network.has_stages {
            figure.layout.annotations = self.headings(plot);
        }
        Ok(figure)
    }
}

impl Sankey {
    fn stages(&self) -> impl Iterator<Item = &Field> {
        self.path_variables.iter().chain(&self.source_variable).chain(&self.target_variable)
    }

    fn headings(&self, plot: &Plot<'_>) -> Vec<Annotation> {
        let last = self.stages().count() - 1;
        let heading = |(index, field): (usize, &Field)| {
            let side = match index {
                0 => XAnchor::Left,
                _ if index == last => XAnchor::Right,
                _ => XAnchor::Center,
            };
            let mut note = plot.note(&plot.label(None, [field]), plot.style.muted_text);
            (note.font.weight, note.yshift, note.align) = (Some(HEADING_WEIGHT), Some(HEADING_SHIFT), Some(side));
            (note.borderpad, note.borderwidth) = (Some(0.0), Some(0.0));
            let note = note.at_x(Reference::Paper, index as f64 / last as f64, side);
            note.at_y(Reference::Paper, 1.0, YAnchor::Bottom)
        };
        self.stages().enumerate().map(heading).collect()
    }

    /// The CSV has a row for each flow, with its two ends in the columns of their stages.
    fn summary(&self, network: &Network, numbers: &Numbers, plot: &Plot<'_>) -> DataSummary {
        let kind = plot.locale.translate(alt::SANKEY_DIAGRAM).to_owned();
        let mut summary = DataSummary { kind, ..DataSummary::default() };
        summary.columns.extend(self.stages().map(|field| plot.label(None, [field])));
        summary.columns.push(self.aggregation.label(plot.locale));
        let names = |link: &Link| link.ends.map(|node| network.nodes[node].label());
        for link in &network.links {
            let mut row = vec![Datum::Null; summary.columns.len() - 1];
            [row[link.stage], row[link.stage + 1]] = names(link).map(Datum::from);
            row.push(link.value.into());
            summary.rows.push(row);
        }
        let ranked = network.links.iter().filter(|link| link.ends.iter().all(|node| !network.nodes[*node].is_others));
        if let Some(ends) = shares::extremes(ranked.map(|link| (link.value, link))) {
            let [low, high] = ends.map(|(value, link)| {
                let [source, target] = names(link);
                let route = plot.locale.format(alt::ROUTE, &[("source", source), ("target", target)]);
                naming::located(numbers.write(value, plot), [route], plot.locale)
            });
            summary.findings.push(plot.locale.format(alt::FLOWS, &[("low", &low), ("high", &high)]));
        }
        summary
    }
}

/// Nodes of one name have one colour, which the flows that leave them take. Nodes where flows only end are neutral,
/// unless each has one source, whose colour it then takes.
fn colors(network: &Network, plot: &Plot<'_>) -> Result<Vec<Color>> {
    let mut leads_on = vec![!plot.rules.is_empty(); network.nodes.len()];
    for link in &network.links {
        leads_on[link.ends[0]] = true;
    }
    let mut named: IndexMap<&str, Entry> = IndexMap::new();
    for (node, _) in network.nodes.iter().zip(leads_on).filter(|(node, leads_on)| *leads_on && !node.is_others) {
        named.entry(node.label()).or_insert_with(|| node.clone());
    }
    let colors = plot.series_colors(&named.values().cloned().collect::<Vec<_>>())?;
    let color = |node: &Entry| match named.get_index_of(node.label()) {
        _ if node.is_others => plot.others_color(),
        Some(index) => colors[index],
        None => plot.style.text.mix(plot.backdrop(), END_FADE),
    };
    let mut colors: Vec<Color> = network.nodes.iter().map(color).collect();
    let mut sources = vec![Vec::new(); colors.len()];
    for link in &network.links {
        sources[link.ends[1]].push(link.ends[0]);
    }
    let is_end = |index: &usize| !network.nodes[*index].is_others && !named.contains_key(network.nodes[*index].label());
    let ends: Vec<usize> = (0..colors.len()).filter(is_end).collect();
    if ends.iter().all(|end| sources[*end].len() == 1) {
        for end in ends {
            colors[end] = colors[sources[end][0]];
        }
    }
    Ok(colors)
}
