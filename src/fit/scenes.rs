//! Moves each scene's camera back until its box and the text of its axes are all in the picture.

use glam::DVec3;

use super::{Trial, Work};
use crate::figure::{AspectMode, Vector3};
use crate::plot::subplots::scene3d::fitted;

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    for scene in &work.given_subplots.scenes.subplots {
        let Some((camera, aspect)) = fitted::framed(scene, trial.laid_out.frame.area(scene.domain), work.text) else {
            continue;
        };
        let vector = |vector: DVec3| Vector3::from(vector.to_array());
        let attributes = work.figure.layout.scene.entry(scene.id.0);
        (attributes.camera.eye, attributes.camera.center) = (vector(camera.eye), vector(camera.center));
        if camera.is_orthographic {
            (attributes.aspectmode, attributes.aspectratio) = (Some(AspectMode::Manual), vector(aspect));
        }
    }
}
