//! JPEG and lossless WebP.

use image_webp::WebPEncoder;
use jpeg_encoder::{PixelDensity, SamplingFactor};

use super::{Format, OutputOptions, Pixels, refusal};
use crate::base::error::{Error, Result};

/// High enough that small text shows no ringing.
const JPEG_QUALITY: u8 = 92;
/// The longest sides that decoders take.
const JPEG_LONGEST: u32 = 65_500;
const WEBP_LONGEST: u32 = 16_383;

pub(super) fn jpeg(pixels: Pixels<'_>, options: &OutputOptions) -> Result<Vec<u8>> {
    check_sides(pixels, Format::Jpeg, JPEG_LONGEST)?;
    let mut out = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut out, JPEG_QUALITY);
    // Halving the colour's resolution, as photographs do, would smear thin coloured lines.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    if let Some(dpi) = options.dpi {
        encoder.set_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
    }
    encoder
        .encode(&pixels.to_rgb_on_white(), pixels.width as u16, pixels.height as u16, jpeg_encoder::ColorType::Rgb)
        .map_err(|cause| refusal(Format::Jpeg, cause))?;
    Ok(out)
}

pub(super) fn webp(pixels: Pixels<'_>) -> Result<Vec<u8>> {
    check_sides(pixels, Format::Webp, WEBP_LONGEST)?;
    let (bytes, layout) = if pixels.is_opaque {
        (pixels.to_rgb_on_white(), image_webp::ColorType::Rgb8)
    } else {
        (pixels.to_rgba(), image_webp::ColorType::Rgba8)
    };
    let mut out = Vec::new();
    WebPEncoder::new(&mut out)
        .encode(&bytes, pixels.width, pixels.height, layout)
        .map_err(|cause| refusal(Format::Webp, cause))?;
    Ok(out)
}

fn check_sides(Pixels { width, height, .. }: Pixels<'_>, format: Format, longest: u32) -> Result<()> {
    if width.max(height) <= longest {
        return Ok(());
    }
    Err(Error::limit(format!("a .{format} file holds at most {longest} pixels a side, not {width} x {height}"))
        .with_help("choose a smaller size or scale, or write PNG"))
}
