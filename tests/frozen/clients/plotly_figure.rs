//! A program that builds a Plotly figure, reads one from JSON, and draws a plotters chart.
//!
//! Written against release 0.1. Never edit this file: every later release must run it as it is.

use stillplot::figure::{Bar, BarMode, Template, Trace};
use stillplot::{CanvasSize, Color, Figure, FigureView, Format, Renderer, Result, SvgText, WarningKind};

fn png_size(png: &[u8]) -> [u32; 2] {
    [16, 20].map(|at| u32::from_be_bytes(png[at..at + 4].try_into().unwrap()))
}

#[test]
fn builds_a_figure() -> Result<()> {
    let mut figure = Figure::default();
    for (name, values, color) in [("Tea", [3.0, 5.0], "teal"), ("Coffee", [4.0, 2.0], "#8b4513")] {
        let mut bars = Bar::default();
        bars.common.entry.name = Some(name.into());
        bars.at.x = Some(["Monday", "Tuesday"].into_iter().collect());
        bars.at.y = Some(values.into_iter().collect());
        bars.style.marker.color = Some(color.parse::<Color>()?.into());
        figure.data.push(bars.into());
    }
    figure.layout.barmode = Some(BarMode::Stack);
    figure.layout.yaxis.entry(1).title.text = Some("Cups".into());
    figure.template = Some(Template::named("plotly_white")?);
    assert_eq!(FigureView::from_plotly_json(&figure.to_plotly_json())?.figure.data, figure.data);

    let view = FigureView::from(figure);
    let renderer = Renderer::new().size(CanvasSize::new(400.0, 300.0)?).scale(2.0).svg_text(SvgText::Live);
    let drawing = renderer.draw(&view)?;
    assert_eq!((drawing.size(), drawing.warnings().len()), ((400.0, 300.0), 0));
    assert_eq!(png_size(&drawing.encode(Format::Png)?), [800, 600]);
    assert!(String::from_utf8_lossy(&drawing.encode(Format::Svg)?).contains("Cups"));
    assert!(drawing.encode(Format::Pdf)?.starts_with(b"%PDF") && drawing.alt_text().contains("Coffee"));
    Ok(())
}

#[test]
fn reads_a_figure_and_its_warnings() -> Result<()> {
    let view = FigureView::from_plotly_json(r#"{"data": [{"y": [1, 3, 2], "line": {"color": "no colour"}}]}"#)?;
    assert!(matches!(view.figure.data[..], [Trace::Scatter(_)]));
    let image = Renderer::new().render(&view, Format::Png)?;
    let warnings: Vec<_> = image.warnings.iter().map(|warning| (warning.kind(), warning.key())).collect();
    assert_eq!(warnings, [(WarningKind::Invalid, Some("data[0].line.color"))]);
    assert_eq!(png_size(&image.bytes), [700, 500]);
    Ok(())
}

#[test]
fn draws_with_plotters() -> Result<()> {
    use stillplot::plotters::prelude::{Circle, Color, RGBColor};

    let image = Renderer::new().render_plotters(CanvasSize::new(80.0, 60.0)?, Format::Svg, |area| {
        Ok(area.draw(&Circle::new((40, 30), 20, RGBColor(1, 2, 3).filled()))?)
    })?;
    assert!(String::from_utf8_lossy(&image.bytes).contains("#010203"));
    Ok(())
}
