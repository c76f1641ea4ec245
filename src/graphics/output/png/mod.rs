//! PNG files, compressed for speed or for size.

mod deflate;
mod fast;
mod matches;
mod palette;
mod sparse;

use std::io::Write;

use fearless_simd::Level;
use flate2::Compression;
use flate2::write::ZlibEncoder;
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
    with_stream(pixels, options, &[], &fast::compress(pixels, Level::new()))
}

fn smallest(pixels: Pixels<'_>, options: &OutputOptions) -> Result<Vec<u8>, EncodingError> {
    /// Only in a file this small can the palette take more than it saves.
    const TINY: usize = 4096;
    let mut files = Vec::new();
    if let Some(Indexed { palette, rows }) = Indexed::of(pixels, options.scale, Level::new()) {
        let mut stream = matches::compress(&rows, pixels.width as usize + 1);
        if !options.is_hurried {
            let mut general = ZlibEncoder::new(Vec::new(), Compression::best());
            general.write_all(&rows)?;
            stream = std::cmp::min_by_key(stream, general.finish()?, Vec::len);
        }
        let file = with_stream(pixels, options, &palette, &stream)?;
        if file.len() > TINY {
            return Ok(file);
        }
        files.push(file);
    } else {
        let samples = if pixels.is_opaque { pixels.to_rgb_on_white() } else { pixels.to_rgba() };
        // Unfiltered rows let deflate find repeated glyphs; filtered ones suit smooth shades.
        for filter in [Filter::NoFilter, Filter::Adaptive] {
            let mut out = Vec::new();
            let mut encoder = start(&mut out, pixels, options)?;
            encoder.set_deflate_compression(BEST_DEFLATE);
            encoder.set_filter(filter);
            write(encoder, &samples)?;
            files.push(out);
        }
    }
    let exact = fastest(pixels, options)?;
    Ok(files.into_iter().fold(exact, |best, file| if file.len() < best.len() { file } else { best }))
}

/// The file around rows that are compressed already.
fn with_stream(
    pixels: Pixels<'_>,
    options: &OutputOptions,
    palette: &[[u8; 4]],
    stream: &[u8],
) -> Result<Vec<u8>, EncodingError> {
    let mut out = Vec::with_capacity(stream.len() + 2048);
    let mut encoder = start(&mut out, pixels, options)?;
    if !palette.is_empty() {
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(palette.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect::<Vec<_>>());
        if !pixels.is_opaque {
            encoder.set_trns(palette.iter().map(|rgba| rgba[3]).collect::<Vec<_>>());
        }
    }
    let mut writer = encoder.write_header()?;
    writer.write_chunk(png::chunk::IDAT, stream)?;
    writer.finish()?;
    Ok(out)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graphics::output::{Encoder, samples};

    #[test]
    fn every_set_of_vector_instructions_gives_the_same_bytes() {
        let (best, least) = (Level::new(), Level::baseline());
        #[cfg(target_arch = "x86_64")]
        let others = [Some(least), best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let others = [Some(least)];
        let compare = |pixels: Pixels<'_>| {
            let made = |level| (fast::compress(pixels, level), Indexed::of(pixels, 2.0, level).map(|it| it.rows));
            let expected = made(best);
            expected.1.is_some() && others.into_iter().flatten().all(|level| made(level) == expected)
        };
        assert!(Encoder::default().paint(&samples::bars(), 0.7, compare).unwrap());
    }
}
