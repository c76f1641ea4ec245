//! 3D scenes.

use super::json::{attributes, keywords};
use super::{Annotation, Axis, Datum, Domain};
use crate::base::color::Color;

attributes! {
    /// A 3D subplot: a box with three axes, seen through a camera.
    pub struct Scene {
        groups {
            domain: Domain, camera: Camera, aspectratio: Vector3, xaxis: SceneAxis, yaxis: SceneAxis, zaxis: SceneAxis,
            annotationdefaults: Annotation,
        }
        lists { annotations: SceneAnnotation }
        values { bgcolor: Color, aspectmode: AspectMode, dragmode: SceneDragMode }
    }

    /// An axis of a scene, and the wall that stands across it.
    pub struct SceneAxis {
        shares { axis: Axis }
        values { showbackground: bool, backgroundcolor: Color }
    }

    /// A note at a point of a scene.
    pub struct SceneAnnotation {
        shares { annotation: Annotation }
        values { z: Datum }
    }

    /// How a scene is seen. The middle of its box is the origin, and the box's sides are as long as `aspectratio`.
    pub struct Camera {
        groups { eye: Vector3, center: Vector3, up: Vector3, projection: CameraProjection }
    }

    /// How a camera flattens a scene.
    pub struct CameraProjection {
        values { kind as "type": CameraProjectionType }
    }

    /// A point, a direction or a size in three dimensions.
    pub struct Vector3 {
        values { x: f64, y: f64, z: f64 }
    }
}

keywords! {
    /// What decides the lengths of a scene's axes.
    pub enum AspectMode { Auto = "auto", Cube = "cube", Data = "data", Manual = "manual" }

    /// Whether what is further away looks smaller.
    pub enum CameraProjectionType { Perspective = "perspective", Orthographic = "orthographic" }

    /// What dragging does in a browser. A turntable keeps the z axis up, whatever the camera's `up` is.
    pub enum SceneDragMode { Orbit = "orbit", Turntable = "turntable", Zoom = "zoom", Pan = "pan", Off = "false" }
}

impl Scene {
    /// Its x, y and z axes.
    pub(crate) fn axes(&self) -> [&SceneAxis; 3] {
        [&self.xaxis, &self.yaxis, &self.zaxis]
    }
}

impl Vector3 {
    pub(crate) fn or(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        [self.x.unwrap_or(x), self.y.unwrap_or(y), self.z.unwrap_or(z)]
    }
}

impl From<[f64; 3]> for Vector3 {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x: Some(x), y: Some(y), z: Some(z) }
    }
}
