//! Fills a figure's unset attributes from its template.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::figure::json::Group;
use crate::figure::{Annotation, Figure, Image, Layout, Shape, Trace, Visible};

pub(crate) fn layout(figure: &Figure) -> Cow<'_, Layout> {
    let Some(template) = figure.template.as_ref().map(|template| &template.layout) else {
        return Cow::Borrowed(&figure.layout);
    };
    let mut layout = figure.layout.clone();
    layout.inherit(&template.base);
    inherit_items(&mut layout.annotations, &template.base.annotations, &template.annotationdefaults);
    inherit_items(&mut layout.shapes, &template.base.shapes, &template.shapedefaults);
    inherit_items(&mut layout.images, &template.base.images, &template.imagedefaults);
    Cow::Owned(layout)
}

/// Traces of one kind take the template's traces of that kind in turn.
pub(crate) fn traces(figure: &Figure) -> Vec<Cow<'_, Trace>> {
    let styles = figure.template.as_ref().map_or(&[][..], |template| &template.data);
    let mut turns = BTreeMap::new();
    let styled = figure.data.iter().map(|trace| {
        let kind = trace.type_name();
        let of_kind = || styles.iter().filter(move |style| style.type_name() == kind).cycle();
        let mut trace = Cow::Borrowed(trace);
        if let Some(style) = turns.entry(kind).or_insert_with(of_kind).next() {
            trace.to_mut().inherit(style);
        }
        trace
    });
    styled.collect()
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
