//! Fills a figure's unset attributes from its template.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::json::Group;
use crate::figure::{Annotation, Figure, Image, Layout, Shape, Slider, Splom, Trace, UpdateMenu, Visible};

/// `traces` are the figure's, with their template. A matrix among them brings axes, which the template styles too.
pub(crate) fn layout<'a>(figure: &'a Figure, traces: &[Cow<'_, Trace>]) -> Result<Cow<'a, Layout>> {
    let mut layout = Cow::Borrowed(&figure.layout);
    let matrices: Vec<_> = traces.iter().filter_map(|trace| trace.matrix()).collect();
    check_matrices(traces)?;
    if !matrices.is_empty() {
        Splom::default_layout(&matrices, figure.version.rules().matches_matrix_axes, layout.to_mut());
    }
    let Some(template) = figure.template.as_ref().map(|template| &template.layout) else { return Ok(layout) };
    let mut layout = layout.into_owned();
    layout.inherit(&template.base);
    inherit_items(&mut layout.annotations, &template.base.annotations, &template.annotationdefaults);
    inherit_items(&mut layout.shapes, &template.base.shapes, &template.shapedefaults);
    inherit_items(&mut layout.images, &template.base.images, &template.imagedefaults);
    inherit_items(&mut layout.updatemenus, &template.base.updatemenus, &template.updatemenudefaults);
    inherit_items(&mut layout.sliders, &template.base.sliders, &template.sliderdefaults);
    inherit_items(&mut layout.selections, &template.base.selections, &template.selectiondefaults);
    Ok(Cow::Owned(layout))
}

/// A matrix's cells are the square of its dimensions, so they are counted before any is made.
fn check_matrices(traces: &[Cow<'_, Trace>]) -> Result<()> {
    let mut cells = 0;
    for (index, side) in
        traces.iter().enumerate().filter_map(|(index, it)| Some((index, it.matrix()?.dimensions.len())))
    {
        cells += side.min(limits::MATRIX_SIDE).pow(2);
        let message = if side > limits::MATRIX_SIDE {
            format!("a scatter plot matrix may have {} dimensions, and this has {side}", limits::MATRIX_SIDE)
        } else if cells > limits::MATRIX_CELLS {
            format!("the figure's scatter plot matrices have more than {} cells in all", limits::MATRIX_CELLS)
        } else {
            continue;
        };
        let error = Error::limit(message).with_key(format!("data[{index}].dimensions"));
        return Err(error.with_help("split them among several figures"));
    }
    Ok(())
}

/// Traces of one kind take the template's traces of that kind in turn.
pub(crate) fn traces(figure: &Figure) -> Vec<Cow<'_, Trace>> {
    let styles = figure.template.as_ref().map_or(&[][..], |template| &template.data);
    let mut turns = BTreeMap::new();
    let styled = figure.data.iter().map(|trace| {
        let kind = trace.json_type();
        let of_kind = || styles.iter().filter(move |style| style.json_type() == kind).cycle();
        let mut trace = Cow::Borrowed(trace);
        if let Some(style) = turns.entry(kind).or_insert_with(of_kind).next() {
            let trace = trace.to_mut();
            let has_colorbar = !trace.model_mut().color_maps().is_empty();
            trace.inherit(style);
            // A template that styles a marker's colour bar doesn't ask for one.
            for map in trace.model_mut().color_maps().into_iter().filter(|_| !has_colorbar) {
                map.showscale.get_or_insert(false);
            }
        }
        trace.with_universal_dates(figure).map_or(trace, Cow::Owned)
    });
    let mut styled: Vec<_> = styled.collect();
    Trace::follow_carpets(&mut styled);
    styled
}

/// Every trace gets its own copy of a template's arrays, so their cost is the product of the two.
pub(crate) fn check_copies(figure: &Figure) -> Result<()> {
    /// So few copies cost no more than reading the template did.
    const FEW_TRACES: usize = 32;
    fn items(value: &Value) -> usize {
        match value {
            Value::Array(all) => all.len() + all.iter().map(items).sum::<usize>(),
            Value::Object(object) => object.values().map(items).sum(),
            _ => 0,
        }
    }
    let Some(template) = figure.template.as_ref().filter(|_| figure.data.len() > FEW_TRACES) else { return Ok(()) };
    let mut largest = BTreeMap::new();
    for style in &template.data {
        let most = largest.entry(style.json_type()).or_insert(0);
        *most = items(&style.to_object().into()).max(*most);
    }
    if figure.data.iter().filter_map(|trace| largest.get(trace.json_type())).sum::<usize>() <= limits::TEMPLATE_VALUES {
        return Ok(());
    }
    let message = format!("the template's arrays would give the traces over {} values", limits::TEMPLATE_VALUES);
    Err(Error::limit(message)
        .with_key("layout.template.data")
        .with_help("keep styles in a template, and data in traces"))
}

/// An item of a layout's list, which can refer to one of the template's by name.
trait NamedItem: Group + Clone {
    fn name(&self) -> Option<&str>;
    fn template_name(&self) -> Option<&str>;
    fn hide(&mut self);
}

macro_rules! named_item {
    ($kind:ty, $($name:ident).+, $($visible:ident).+ = $hidden:expr) => {
        impl NamedItem for $kind {
            fn name(&self) -> Option<&str> {
                self.$($name).+.as_deref()
            }

            fn template_name(&self) -> Option<&str> {
                self.templateitemname.as_deref()
            }

            fn hide(&mut self) {
                self.$($visible).+.get_or_insert($hidden);
            }
        }
    };
}

named_item!(Annotation, name, visible = false);
named_item!(Image, name, visible = false);
named_item!(UpdateMenu, name, place.visible = false);
named_item!(Slider, name, place.visible = false);
named_item!(Shape, entry.name, entry.visible = Visible::No);

/// The template's named items that nothing refers to are drawn as well.
fn inherit_items<T: NamedItem>(items: &mut Vec<T>, named: &[T], defaults: &T) {
    for item in items.iter_mut() {
        match item.template_name().map(|wanted| named.iter().find(|other| other.name() == Some(wanted))) {
            None => item.inherit(defaults),
            Some(Some(original)) => item.inherit(original),
            Some(None) => item.hide(),
        }
    }
    let is_unused =
        |original: &&T| original.name().is_some_and(|name| items.iter().all(|item| item.template_name() != Some(name)));
    let unused: Vec<T> = named.iter().filter(is_unused).cloned().collect();
    items.extend(unused);
}
