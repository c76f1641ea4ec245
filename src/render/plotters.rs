//! Any plotters chart, with our text and in our formats.

use std::cell::RefCell;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::drawing::DrawingArea;

use super::{CanvasSize, Rendered, Renderer};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::Size;
use crate::base::warning::Warnings;
use crate::graphics::output::Format;
use crate::graphics::scene::PlottersBackend;

impl Renderer {
    /// Gives `draw` an empty, transparent [plotters](https://docs.rs/plotters) drawing area, and encodes what it draws.
    /// The renderer's fonts, scale and options of the format apply.
    ///
    /// ```
    /// use stillplot::plotters::prelude::*;
    /// use stillplot::{CanvasSize, Format, Renderer};
    ///
    /// let image = Renderer::new().render_plotters(CanvasSize::new(200.0, 100.0)?, Format::Svg, |area| {
    ///     area.fill(&WHITE)?;
    ///     area.draw(&Text::new("Hello", (20, 40), ("sans-serif", 24)))?;
    ///     Ok(())
    /// })?;
    /// assert!(image.bytes.starts_with(b"<svg"));
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    ///
    /// # Errors
    /// When `draw` fails, the image is past a limit, or there are warnings in strict mode.
    pub fn render_plotters(
        &self,
        size: CanvasSize,
        format: Format,
        draw: impl FnOnce(&DrawingArea<PlottersBackend<'_>, Shift>) -> Result<(), Box<dyn std::error::Error>>,
    ) -> Result<Rendered> {
        let (size, warnings) = (Size::new(size.width(), size.height()), Warnings::default());
        let mut scene = {
            let text = self.typesetter(&warnings);
            let backend = Rc::new(RefCell::new(PlottersBackend::in_whole_pixels(size, &text)));
            draw(&(&backend).into()).map_err(|cause| Error::invalid(format!("the plotters chart failed: {cause}")))?;
            backend.borrow_mut().take_scene(Color::TRANSPARENT)
        };
        if self.preset.is_some() {
            scene.background = Color::WHITE;
        }
        let warnings = self.admit(warnings.into_vec())?;
        Ok(Rendered { bytes: self.shared.encoder.encode(&scene, format, &self.output_options(size))?, warnings })
    }
}
