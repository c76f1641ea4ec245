//! Decodes PNG, JPEG and WebP files.

use std::fmt::Display;
use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::PixelBudget;
use crate::base::error::{Error, Result};
use crate::graphics::scene::Bitmap;

#[derive(Debug, Clone, Copy)]
pub(super) enum Format {
    Png,
    Jpeg,
    WebP,
}

impl Format {
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Self::WebP),
            _ => None,
        }
    }

    pub(super) fn size(self, bytes: &[u8]) -> Option<[usize; 2]> {
        let (width, height) = match self {
            Self::Png => png::Decoder::new(Cursor::new(bytes)).read_header_info().ok()?.size(),
            Self::Jpeg => {
                let mut decoder = JpegDecoder::new(Cursor::new(bytes));
                decoder.decode_headers().ok()?;
                let (width, height) = decoder.info().map(|info| (info.width.into(), info.height.into()))?;
                let is_turned = matches!(decoder.exif().and_then(|exif| orientation(exif)), Some(5..=8));
                if is_turned { (height, width) } else { (width, height) }
            }
            Self::WebP => image_webp::WebPDecoder::new(Cursor::new(bytes)).ok()?.dimensions(),
        };
        Some([width as usize, height as usize])
    }

    /// The size in its header is charged to `budget` before any pixel is decoded.
    pub(super) fn decode(self, bytes: &[u8], budget: &PixelBudget) -> Result<Bitmap> {
        match self {
            Self::Png => png(bytes, budget),
            Self::Jpeg => jpeg(bytes, budget),
            Self::WebP => webp(bytes, budget),
        }
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::invalid(format!("its file is damaged ({})", cause.to_string().trim()))
}

fn png(bytes: &[u8], budget: &PixelBudget) -> Result<Bitmap> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    budget.spend(reader.info().width, reader.info().height)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    samples.truncate(frame.buffer_size());
    from_samples(frame.width, frame.height, samples)
}

fn jpeg(bytes: &[u8], budget: &PixelBudget) -> Result<Bitmap> {
    // The safe routines give the same pixels on every processor.
    let options = DecoderOptions::new_safe().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.info().map_or((0, 0), |info| (info.width.into(), info.height.into()));
    budget.spend(width, height)?;
    let bitmap = from_samples(width, height, decoder.decode().map_err(damaged)?)?;
    Ok(match decoder.exif().and_then(|exif| orientation(exif)) {
        Some(orientation @ 2..=8) => upright(&bitmap, orientation),
        _ => bitmap,
    })
}

fn webp(bytes: &[u8], budget: &PixelBudget) -> Result<Bitmap> {
    let mut decoder = image_webp::WebPDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    budget.spend(width, height)?;
    let mut samples = vec![0; decoder.output_buffer_size().unwrap_or(0)];
    decoder.read_image(&mut samples).map_err(damaged)?;
    from_samples(width, height, samples)
}

/// From grey or RGB pixels, with or without opacity.
fn from_samples(width: u32, height: u32, samples: Vec<u8>) -> Result<Bitmap> {
    let rgba = match samples.len().checked_div(width as usize * height as usize) {
        Some(1) => samples.iter().flat_map(|&grey| [grey, grey, grey, u8::MAX]).collect(),
        Some(2) => samples.as_chunks().0.iter().flat_map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect(),
        Some(3) => samples.as_chunks().0.iter().flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect(),
        Some(4) => samples,
        _ => return Err(damaged("it has no pixels")),
    };
    Ok(Bitmap { width, height, rgba })
}

/// The orientation tag in the first directory of Exif data, which browsers heed.
fn orientation(exif: &[u8]) -> Option<usize> {
    const TAG: usize = 0x0112;
    const ENTRY_BYTES: usize = 12;
    const VALUE_OFFSET: usize = 8;
    let number = |at: usize, length: usize| {
        let (bytes, append) =
            (exif.get(at..)?.get(..length)?.iter(), |sum: usize, byte: &u8| sum << 8 | *byte as usize);
        Some(if exif.starts_with(b"MM") { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + index * ENTRY_BYTES);
    number(entries.find(|&entry| number(entry, 2) == Some(TAG))? + VALUE_OFFSET, 2)
}

fn upright(stored: &Bitmap, orientation: usize) -> Bitmap {
    let (swapped, mirrored, flipped) =
        (orientation >= 5, matches!(orientation, 2 | 3 | 7 | 8), matches!(orientation, 3 | 4 | 6 | 7));
    let (width, height) = if swapped { (stored.height, stored.width) } else { (stored.width, stored.height) };
    let pixel = |x: u32, y: u32| {
        let (x, y) = if swapped { (y, x) } else { (x, y) };
        let (x, y) = (if mirrored { stored.width - 1 - x } else { x }, if flipped { stored.height - 1 - y } else { y });
        stored.rgba.as_chunks::<4>().0[(y * stored.width + x) as usize]
    };
    Bitmap { width, height, rgba: (0..height).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_photo_taken_on_its_side_is_turned_clockwise() {
        let exif = b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0";
        assert_eq!(orientation(exif), Some(6));
        let turned = upright(&from_samples(3, 2, vec![1, 2, 3, 4, 5, 6]).unwrap(), 6);
        let greys: Vec<u8> = turned.rgba.iter().step_by(4).copied().collect();
        assert_eq!((turned.width, greys), (2, vec![4, 1, 5, 2, 6, 3]));
    }

    #[test]
    fn a_jpeg_comes_back_in_its_colour() {
        let mut file = Vec::new();
        let encoder = jpeg_encoder::Encoder::new(&mut file, 100);
        encoder.encode(&[200, 40, 40].repeat(64), 8, 8, jpeg_encoder::ColorType::Rgb).unwrap();
        let bitmap = Format::of(&file).unwrap().decode(&file, &PixelBudget::default()).unwrap();
        assert!(bitmap.rgba.iter().zip([200, 40, 40, 255]).all(|(got, wanted)| got.abs_diff(wanted) <= 3));
    }
}
