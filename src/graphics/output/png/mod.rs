//! PNG files, compressed for speed or for size.

mod deflate;
mod fast;
mod palette;

use png::{BitDepth, ColorType, DeflateCompression, EncodingError, Filter, PixelDimensions, Unit};

use super::{Format, OutputOptions, Pixels, PngCompression, refusal};
use crate::base::error::Result;
use palette::Indexed;

const INCHES_IN_A_METRE: f64 = 1.0 / 0.0254;
const BEST_DEFLATE: DeflateCompression = DeflateCompression::Level(9);

type Encoder<'a> = png::Encoder<'static, &'a mut Vec<u8>>;

impl Pixels<'_> {
    pub(crate) fn to_png(self, options: &OutputOptions) -> Result<Vec<u8>> {
        let file = match options.png {
            PngCompression::Fast => fastest(self, options),
            PngCompression::Smallest => smallest(self, options),
        };
        file.map_err(|cause| refusal(Format::Png, cause))
    }
}

/// A picture that is to be embedded in another file. `rgba` is not premultiplied.
pub(crate) fn embedded(width: u32, height: u32, rgba: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    let mut encoder = png::Encoder::new(&mut out, width, height);
    encoder.set_color(ColorType::Rgba);
    write(encoder, rgba).map_err(|cause| refusal(Format::Svg, cause))?;
    Ok(out)
}

fn fastest(pixels: Pixels<'_>, options: &OutputOptions) -> Result<Vec<u8>, EncodingError> {
    let stream = fast::compress(pixels);
    let mut out = Vec::with_capacity(stream.len() + 1024);
    let mut writer = start(&mut out, pixels, options)?.write_header()?;
    writer.write_chunk(png::chunk::IDAT, &stream)?;
    writer.finish()?;
    Ok(out)
}

fn smallest(pixels: Pixels<'_>, options: &OutputOptions) -> Result<Vec<u8>, EncodingError> {
    let indexed = Indexed::of(pixels, options.scale);
    let direct = || if pixels.is_opaque { pixels.to_rgb_on_white() } else { pixels.to_rgba() };
    let (palette, samples) = indexed.map_or_else(|| (Vec::new(), direct()), |found| (found.palette, found.indices));
    let mut best = fastest(pixels, options)?;
    // Unfiltered rows let deflate find repeated glyphs; filtered ones suit tall bars and smooth shades.
    for filter in [Filter::NoFilter, if palette.is_empty() { Filter::Adaptive } else { Filter::Up }] {
        let mut out = Vec::new();
        let mut encoder = start(&mut out, pixels, options)?;
        if !palette.is_empty() {
            encoder.set_color(ColorType::Indexed);
            encoder
                .set_palette(palette.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect::<Vec<_>>());
            if !pixels.is_opaque {
                encoder.set_trns(palette.iter().map(|rgba| rgba[3]).collect::<Vec<_>>());
            }
        }
        encoder.set_deflate_compression(BEST_DEFLATE);
        encoder.set_filter(filter);
        write(encoder, &samples)?;
        if out.len() < best.len() {
            best = out;
        }
    }
    Ok(best)
}

fn start<'a>(out: &'a mut Vec<u8>, pixels: Pixels<'_>, options: &OutputOptions) -> Result<Encoder<'a>, EncodingError> {
    let mut encoder = png::Encoder::new(out, pixels.width, pixels.height);
    encoder.set_color(if pixels.is_opaque { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_depth(BitDepth::Eight);
    encoder.set_pixel_dims(options.dpi.map(|dpi| {
        let density = ((dpi * INCHES_IN_A_METRE).round() as i32).max(1) as u32;
        PixelDimensions { xppu: density, yppu: density, unit: Unit::Meter }
    }));
    for (keyword, text) in [("Title", &options.title), ("Description", &options.alt)] {
        if let Some(text) = text {
            encoder.add_itxt_chunk(keyword.to_owned(), text.replace('\0', ""))?;
        }
    }
    Ok(encoder)
}

fn write(encoder: Encoder<'_>, samples: &[u8]) -> Result<(), EncodingError> {
    let mut writer = encoder.write_header()?;
    writer.write_image_data(samples)?;
    writer.finish()
}
