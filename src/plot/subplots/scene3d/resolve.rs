//! A scene's box, its camera and its notes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::DVec3;

use super::view::{Bounds, Camera};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::json::Group;
use crate::figure::{self, AspectMode, CameraProjectionType, Datum, On, SceneDragMode, SceneId, Trace, Visible};
use crate::plot::axis::resolve::Axis;
use crate::plot::axis::resolve::scene::{SceneAxes, range};
use crate::plot::components::overlay::resolve::annotation::{self, Annotation};
use crate::plot::context::Context;
use crate::plot::data_context::DataContext;

const DEFAULT_EYE: [f64; 3] = [1.25; 3];

/// An automatic aspect follows the data while no side is more than this many times another.
const MOST_AUTOMATIC_ASPECT: f64 = 4.0;

/// Far beyond what a camera can see, and small enough to calculate with.
const FURTHEST: f64 = 1e9;

#[derive(Debug)]
pub(crate) struct Scene {
    pub id: SceneId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub background: Color,
    pub axes: [Axis; 3],
    /// The colour of the wall that stands across each axis, if it has one.
    pub walls: [Option<Color>; 3],
    /// The linear values at the start and at the end of each axis.
    pub ranges: [[f64; 2]; 3],
    /// The factors that make the data a unit long on each axis.
    pub scale: DVec3,
    /// The lengths of the box's sides.
    pub aspect: DVec3,
    /// Whether the figure gives those lengths.
    pub has_own_aspect: bool,
    pub camera: Camera,
    /// Whether the figure says where the camera stands.
    pub has_own_camera: bool,
    /// Each with the linear values of its point.
    pub annotations: Vec<(DVec3, Annotation)>,
}

/// The axes of each scene that a trace lies in.
pub(super) fn axes(traces: &[Cow<'_, Trace>], context: &Context<'_>) -> Result<BTreeMap<SceneId, SceneAxes>> {
    let mut scenes: BTreeMap<SceneId, Vec<_>> = BTreeMap::new();
    for trace in traces {
        if let On::Scene { id, values } = trace.model().subplot() {
            let is_shown = trace.common().entry.visible != Some(Visible::No);
            scenes.entry(id).or_default().extend(is_shown.then_some(values));
        }
    }
    if scenes.len() > limits::SCENES {
        return Err(Error::limit(format!("the figure has more than {} scenes", limits::SCENES))
            .with_help("split it into several figures"));
    }
    let axes = |(id, data): (SceneId, Vec<_>)| {
        let mut axes = SceneAxes::new(id, &data, context);
        // Notes count as data. Those at a category's name add nothing, since a trace brings that.
        for note in context.scene(id).annotations.iter().filter(|note| note.annotation.visible != Some(false)) {
            let point = note_point(note, &axes.axes);
            (0..3).for_each(|dimension| axes.include(dimension, &[point[dimension]]));
        }
        (id, axes)
    };
    Ok(scenes.into_iter().map(axes).collect())
}

/// Without domains they stand side by side. `bounds` tells how far the marks of each reach.
pub(super) fn scenes(
    axes: BTreeMap<SceneId, SceneAxes>,
    bounds: &dyn Fn(SceneId) -> Bounds,
    context: &DataContext<'_>,
) -> Result<Vec<Scene>> {
    let (share, mut scenes) = (1.0 / axes.len() as f64, Vec::new());
    for (turn, (id, axes)) in axes.into_iter().enumerate() {
        let (given, scale) = (context.scene(id), DVec3::from(axes.scale()));
        let (annotations, mut bounds) = (annotations(id, &given, &axes.axes, context)?, bounds(id));
        annotations.iter().for_each(|(_, point, _)| bounds.include(*point));
        let ranges = [0, 1, 2].map(|it| range(&axes.axes[it], [bounds.low[it], bounds.high[it]]));
        let wall = |axis: &figure::SceneAxis| {
            let color = axis.backgroundcolor.unwrap_or(Color::hex(0xcccccc).with_alpha(0.5));
            (axis.showbackground == Some(true) && axis.axis.visible != Some(false)).then_some(color)
        };
        let is_in_box = |(index, point, note): (usize, DVec3, Annotation)| {
            let is_in_box = Bounds::of_ranges(ranges).contains(point);
            if !is_in_box {
                let message = "it has no place within the ranges of its axes, and is left out";
                context.warn(WarningKind::Data, format!("layout.{id}.annotations[{index}]"), message);
            }
            is_in_box.then_some((point, note))
        };
        scenes.push(Scene {
            id,
            domain: context.domain(&given.domain, Rect::new(turn as f64 * share, 0.0, (turn + 1) as f64 * share, 1.0)),
            background: given.bgcolor.unwrap_or(Color::TRANSPARENT),
            walls: given.axes().map(wall),
            ranges,
            scale,
            aspect: aspect(&given, &axes.axes, scale),
            has_own_aspect: given.aspectratio != figure::Vector3::default(),
            camera: camera(id, &given)?,
            has_own_camera: given.camera.eye != figure::Vector3::default(),
            annotations: annotations.into_iter().filter_map(is_in_box).collect(),
            axes: axes.axes,
        });
    }
    Ok(scenes)
}

/// NaN where it names no value of the axis.
fn note_point(note: &figure::SceneAnnotation, axes: &[Axis; 3]) -> DVec3 {
    let value = |given: &Option<Datum>, axis: &Axis| given.as_ref().map_or(f64::NAN, |it| axis.range_value(it));
    DVec3::new(value(&note.annotation.x, &axes[0]), value(&note.annotation.y, &axes[1]), value(&note.z, &axes[2]))
}

/// Those that are shown, each with its place in the list and its point.
fn annotations(
    id: SceneId,
    given: &figure::Scene,
    axes: &[Axis; 3],
    context: &DataContext<'_>,
) -> Result<Vec<(usize, DVec3, Annotation)>> {
    if given.annotations.len() > limits::OVERLAYS {
        return Err(Error::limit(format!("{} annotations are too many to draw", given.annotations.len()))
            .with_key(format!("layout.{id}.annotations"))
            .with_help(format!("a scene may have {}; draw the rest as a trace", limits::OVERLAYS)));
    }
    let resolve = |(index, note): (usize, &figure::SceneAnnotation)| {
        let mut styled = note.annotation.clone();
        styled.inherit(&given.annotationdefaults);
        Some((index, note_point(note, axes), annotation::unplaced(styled, index, context)?))
    };
    Ok(given.annotations.iter().enumerate().filter_map(resolve).collect())
}

fn aspect(given: &figure::Scene, axes: &[Axis; 3], scale: DVec3) -> DVec3 {
    let manual = Some(DVec3::from(given.aspectratio.or([0.0; 3]))).filter(|sides| sides.min_element() > 0.0);
    // A unit is equally long on axes of one kind, and the geometric mean of their sides is 1.
    let of_data = DVec3::from([0, 1, 2].map(|own| {
        let kin = || (0..3).filter(move |other| axes[*other].kind == axes[own].kind);
        libm::exp(kin().map(|other| libm::log(scale[other])).sum::<f64>() / kin().count() as f64) / scale[own]
    }));
    let is_even = of_data.max_element() <= MOST_AUTOMATIC_ASPECT * (1.0 + 1e-12) * of_data.min_element();
    let sides = match (given.aspectmode, manual) {
        (None | Some(AspectMode::Manual), Some(sides)) => sides,
        (Some(AspectMode::Cube), _) => DVec3::ONE,
        (mode, _) if is_even || mode == Some(AspectMode::Data) => of_data,
        _ => DVec3::ONE,
    };
    sides.clamp(DVec3::splat(FURTHEST.recip()), DVec3::splat(FURTHEST))
}

fn camera(id: SceneId, given: &figure::Scene) -> Result<Camera> {
    /// The cosine of the tilt below which Plotly takes `up` for the z axis.
    const NEARLY_UPRIGHT: f64 = 0.999;
    let point = |given: &figure::Vector3, default| {
        DVec3::from(given.or(default)).clamp(DVec3::splat(-FURTHEST), DVec3::splat(FURTHEST))
    };
    let (eye, center) = (point(&given.camera.eye, DEFAULT_EYE), point(&given.camera.center, [0.0; 3]));
    let Some(backwards) = (eye - center).try_normalize() else {
        return Err(Error::invalid("the camera has no direction, since its `eye` is at its `center`")
            .with_key(format!("layout.{id}.camera.eye"))
            .with_help(r#"move the eye away from the centre; the usual one is {"x": 1.25, "y": 1.25, "z": 1.25}"#));
    };
    let Some(asked) = point(&given.camera.up, [0.0, 0.0, 1.0]).try_normalize() else {
        return Err(Error::invalid("the camera's `up` has no direction")
            .with_key(format!("layout.{id}.camera.up"))
            .with_help(r#"give it a length; the usual one is {"x": 0, "y": 0, "z": 1}"#));
    };
    // Unless `dragmode` says otherwise, Plotly keeps an `up` only if that is level, or leans along both x and y.
    let leans = asked.z == 0.0 || (asked.x != 0.0 && asked.y != 0.0 && asked.z <= NEARLY_UPRIGHT);
    let up = if given.dragmode.map_or(leans, |mode| mode != SceneDragMode::Turntable) { asked } else { DVec3::Z };
    // Looking along `up`, any side could be the top.
    let up = [up, DVec3::X].into_iter().find(|up| up.cross(backwards).length() > 1e-6).unwrap_or(DVec3::Z);
    let is_orthographic = given.camera.projection.kind == Some(CameraProjectionType::Orthographic);
    Ok(Camera { eye, center, up, is_orthographic })
}
