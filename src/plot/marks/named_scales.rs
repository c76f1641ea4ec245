//! The colour scales that plotly.js knows by name.

use crate::base::color::Color;

#[rustfmt::skip]
const SCALES: &[(&str, &[(f64, u32)])] = &[
    ("Blackbody", &[
        (0.0, 0x000000), (0.2, 0xe60000), (0.4, 0xe6d200), (0.7, 0xffffff), (1.0, 0xa0c8ff),
    ]),
    ("Bluered", &[
        (0.0, 0x0000ff), (1.0, 0xff0000),
    ]),
    ("Blues", &[
        (0.0, 0x050aac), (0.35, 0x283cbe), (0.5, 0x4664f5), (0.6, 0x5a78f5), (0.7, 0x6a89f7),
        (1.0, 0xdcdcdc),
    ]),
    ("Cividis", &[
        (0.0, 0x00204c), (0.058824, 0x002a66), (0.117647, 0x00346e), (0.176471, 0x273f6c), (0.235294, 0x3c4a6b),
        (0.294118, 0x4c556b), (0.352941, 0x5b5f6d), (0.411765, 0x686a70), (0.470588, 0x757575), (0.529412, 0x838178),
        (0.588235, 0x928c78), (0.647059, 0xa19876), (0.705882, 0xb0a572), (0.764706, 0xc0b16d), (0.823529, 0xd1bf66),
        (0.882353, 0xe1cc5c), (0.941176, 0xf3db4f), (1.0, 0xffe945),
    ]),
    ("Earth", &[
        (0.0, 0x000082), (0.1, 0x00b4b4), (0.2, 0x28d228), (0.4, 0xe6e632), (0.6, 0x784614),
        (1.0, 0xffffff),
    ]),
    ("Electric", &[
        (0.0, 0x000000), (0.15, 0x1e0064), (0.4, 0x780064), (0.6, 0xa05a00), (0.8, 0xe6c800),
        (1.0, 0xfffadc),
    ]),
    ("Greens", &[
        (0.0, 0x00441b), (0.125, 0x006d2c), (0.25, 0x238b45), (0.375, 0x41ab5d), (0.5, 0x74c476),
        (0.625, 0xa1d99b), (0.75, 0xc7e9c0), (0.875, 0xe5f5e0), (1.0, 0xf7fcf5),
    ]),
    ("Greys", &[
        (0.0, 0x000000), (1.0, 0xffffff),
    ]),
    ("Hot", &[
        (0.0, 0x000000), (0.3, 0xe60000), (0.6, 0xffd200), (1.0, 0xffffff),
    ]),
    ("Jet", &[
        (0.0, 0x000083), (0.125, 0x003caa), (0.375, 0x05ffff), (0.625, 0xffff00), (0.875, 0xfa0000),
        (1.0, 0x800000),
    ]),
    ("Picnic", &[
        (0.0, 0x0000ff), (0.1, 0x3399ff), (0.2, 0x66ccff), (0.3, 0x99ccff), (0.4, 0xccccff),
        (0.5, 0xffffff), (0.6, 0xffccff), (0.7, 0xff99ff), (0.8, 0xff66cc), (0.9, 0xff6666),
        (1.0, 0xff0000),
    ]),
    ("Portland", &[
        (0.0, 0x0c3383), (0.25, 0x0a88ba), (0.5, 0xf2d338), (0.75, 0xf28f38), (1.0, 0xd91e1e),
    ]),
    ("Rainbow", &[
        (0.0, 0x96005a), (0.125, 0x0000c8), (0.25, 0x0019ff), (0.375, 0x0098ff), (0.5, 0x2cff96),
        (0.625, 0x97ff00), (0.75, 0xffea00), (0.875, 0xff6f00), (1.0, 0xff0000),
    ]),
    ("RdBu", &[
        (0.0, 0x050aac), (0.35, 0x6a89f7), (0.5, 0xbebebe), (0.6, 0xdcaa84), (0.7, 0xe6915a),
        (1.0, 0xb20a1c),
    ]),
    ("Reds", &[
        (0.0, 0xdcdcdc), (0.2, 0xf5c39d), (0.4, 0xf5a069), (1.0, 0xb20a1c),
    ]),
    ("Viridis", &[
        (0.0, 0x440154), (0.062745, 0x48186a), (0.12549, 0x472d7b), (0.188235, 0x424086), (0.25098, 0x3b528b),
        (0.313725, 0x33638d), (0.376471, 0x2c728e), (0.439216, 0x26828e), (0.501961, 0x21918c), (0.564706, 0x1fa088),
        (0.627451, 0x28ae80), (0.690196, 0x3fbc73), (0.752941, 0x5ec962), (0.815686, 0x84d44b), (0.878431, 0xaddc30),
        (0.941176, 0xd8e219), (1.0, 0xfde725),
    ]),
    ("YlGnBu", &[
        (0.0, 0x081d58), (0.125, 0x253494), (0.25, 0x225ea8), (0.375, 0x1d91c0), (0.5, 0x41b6c4),
        (0.625, 0x7fcdbb), (0.75, 0xc7e9b4), (0.875, 0xedf8d9), (1.0, 0xffffd9),
    ]),
    ("YlOrRd", &[
        (0.0, 0x800026), (0.125, 0xbd0026), (0.25, 0xe31a1c), (0.375, 0xfc4e2a), (0.5, 0xfd8d3c),
        (0.625, 0xfeb24c), (0.75, 0xfed976), (0.875, 0xffeda0), (1.0, 0xffffcc),
    ]),
];

pub(crate) fn stops(name: &str) -> Option<Vec<(f64, Color)>> {
    let (_, stops) = SCALES.iter().find(|(known, _)| *known == name)?;
    Some(stops.iter().map(|(at, rgb)| (*at, Color::hex(*rgb))).collect())
}

/// The known name that differs from `name` only in case.
pub(crate) fn spelling(name: &str) -> Option<&'static str> {
    SCALES.iter().map(|(known, _)| *known).find(|known| known.eq_ignore_ascii_case(name))
}

pub(crate) fn diverging() -> Vec<(f64, Color)> {
    stops("RdBu").unwrap_or_default()
}

pub(crate) fn sequential() -> Vec<(f64, Color)> {
    stops("Reds").unwrap_or_default()
}

pub(crate) fn sequential_minus() -> Vec<(f64, Color)> {
    stops("Blues").unwrap_or_default()
}
