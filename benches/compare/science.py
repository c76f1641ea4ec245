"""Plotly traces of science, maps and 3D, for compare.py: a usual one of each type, and large ones of any size."""

import math
import random
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]
Traces = list[Json]

FLAT = [
    *("contour", "histogram2d", "histogram2dcontour", "image", "splom", "parcoords", "parcats", "quiver", "barpolar"),
    *("scatterternary", "scattersmith", "carpet", "scattercarpet", "contourcarpet", "formula", "choropleth"),
    *("scattermap", "choroplethmap", "densitymap"),
]
SOLID = ["scatter3d", "mesh3d", "cone", "streamtube", "isosurface", "volume"]


def hills(side: int, phase: float = 0) -> list[list[float]]:
    """The same few hills, on a grid of any fineness."""
    at = [6 * step / (side - 1) for step in range(side)]
    return [[round(math.sin(x + phase) * math.cos(1.5 * y) + 0.1 * x, 4) for x in at] for y in at]


def districts(count: int, corners: int = 20) -> Json:
    """GeoJSON of wavy polygons, on a grid over western Europe."""
    side = math.ceil(math.sqrt(count))

    def feature(number: int) -> Json:
        x, y, radius = 20 * (number % side) / side, 40 + 12 * (number // side) / side, 5.5 / side
        turns = [math.tau * corner / corners for corner in range(corners)]
        reach = [radius * (1 + 0.1 * math.sin(5 * turn + number)) for turn in turns]
        ring = [
            [round(x + 1.6 * r * math.cos(t), 4), round(y + r * math.sin(t), 4)]
            for r, t in zip(reach, turns, strict=True)
        ]
        return {
            "type": "Feature",
            "id": f"D{number}",
            "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
        }

    return {"type": "FeatureCollection", "features": [feature(number) for number in range(count)]}


def shaded(kind: str, count: int, rng: random.Random) -> Json:
    places = {"locations": [f"D{number}" for number in range(count)], "geojson": districts(count)}
    return {"type": kind, "z": [round(rng.random(), 3) for _ in range(count)], **places}


def usual(kind: str, rng: random.Random) -> Traces:
    """About as much data as plotly.py's documented examples have."""
    phase = rng.uniform(0, 3)

    def normal(count: int, mean: float = 0, spread: float = 1) -> list[float]:
        return [round(rng.gauss(mean, spread), 3) for _ in range(count)]

    def uniform(count: int, low: float = 0, high: float = 1) -> list[float]:
        return [round(rng.uniform(low, high), 3) for _ in range(count)]

    def dimensions() -> Traces:
        return [{"label": label, "values": normal(150)} for label in ("Length", "Width", "Height", "Mass")]

    def choices() -> Traces:
        return [{"label": label, "values": rng.choices("ABC", k=200)} for label in ("Plan", "Region", "Channel")]

    def lattice(side: int, names: str) -> Json:
        at = [round(2 * step / (side - 1) - 1, 3) for step in range(side)]
        strides = {name: side**power for power, name in enumerate(names)}
        return {name: [at[n // stride % side] for n in range(side ** len(names))] for name, stride in strides.items()}

    def swirl(side: int, names: str) -> Json:
        at = lattice(side, names)
        rise = {"w": [0.3 + phase / 10] * len(at["x"])} if "z" in at else {}
        return {**at, "u": [phase / 10 - y for y in at["y"]], "v": at["x"], **rise}

    def ball() -> Json:
        at = lattice(15, "xyz")
        values = [round(x * x + y * y + (1 + phase / 10) * z * z, 3) for x, y, z in zip(*at.values(), strict=True)]
        return {**at, "value": values, "isomin": 0.2, "isomax": 0.9}

    steps = list(range(6))
    x, y = (
        [[round(place(a, b), 3) for a in steps] for b in steps]
        for place in (lambda a, b: a + 0.3 * b, lambda a, b: b + (0.05 + phase / 50) * a * a)
    )
    carpet = {"type": "carpet", "a": steps, "b": steps, "x": x, "y": y}
    on_land = {"lon": normal(200, 10, 3), "lat": normal(200, 48, 2)}
    traces: dict[str, Callable[[], Json]] = {
        "contour": lambda: {"z": hills(25, phase)},
        "histogram2d": lambda: {"x": normal(500), "y": normal(500)},
        "histogram2dcontour": lambda: {"x": normal(500), "y": normal(500)},
        "image": lambda: {
            "z": [[[rng.randrange(256), 4 * row, 4 * column] for column in range(64)] for row in range(64)]
        },
        "splom": lambda: {"dimensions": dimensions()},
        "parcoords": lambda: {"dimensions": dimensions()},
        "parcats": lambda: {"dimensions": choices()},
        "quiver": lambda: swirl(12, "xy"),
        "barpolar": lambda: {"r": uniform(16), "theta": [22.5 * step for step in range(16)]},
        "scatterternary": lambda: {"mode": "markers", "a": uniform(50), "b": uniform(50), "c": uniform(50)},
        "scattersmith": lambda: {"real": sorted(uniform(20, 0, 3)), "imag": sorted(uniform(20, -2, 2))},
        "carpet": lambda: carpet,
        "scattercarpet": lambda: {"a": sorted(uniform(10, 0, 5)), "b": uniform(10, 0, 5)},
        "contourcarpet": lambda: {"a": steps, "b": steps, "z": hills(6, phase)},
        "formula": lambda: {
            "type": "scatter",
            "y": normal(20),
            "name": rf"$\frac{{\alpha}}{{{phase:.3f}}}$",
            "showlegend": True,
        },
        "choropleth": lambda: shaded(kind, 50, rng),
        "scattermap": lambda: on_land,
        "choroplethmap": lambda: shaded(kind, 50, rng),
        "densitymap": lambda: {**on_land, "radius": 15},
        "scatter3d": lambda: {"mode": "markers", "x": normal(150), "y": normal(150), "z": normal(150)},
        "surface": lambda: {"z": hills(100, phase)},
        "mesh3d": lambda: {"x": uniform(100), "y": uniform(100), "z": uniform(100)},
        "cone": lambda: swirl(5, "xyz"),
        "streamtube": lambda: swirl(6, "xyz"),
        "isosurface": ball,
        "volume": lambda: {**ball(), "opacity": 0.2, "surface": {"count": 5}},
    }
    trace = {"type": kind, **traces[kind]()}
    return [carpet, trace] if kind in ("scattercarpet", "contourcarpet") else [trace]


def layout(kind: str) -> Json:
    """Kaleido would fetch the tiles of any other style."""
    if kind == "choropleth":
        return {"geo": {"fitbounds": "locations"}}
    return {"map": {"style": "white-bg", "center": {"lon": 10, "lat": 46}, "zoom": 3.5}} if kind.endswith("map") else {}


def with_matplotlib(figure: Json, axes: Any) -> None:
    """Draws a large figure's like, with its colour bar."""
    import numpy as np
    from matplotlib.collections import PolyCollection

    [trace] = figure["data"]
    z = np.array(trace["z"])
    if trace["type"] == "contour":
        drawn = axes.contourf(z, levels=12)
        axes.contour(drawn, colors="black", linewidths=0.5)
    elif trace["type"] == "surface":
        x, y = np.meshgrid(range(len(z)), range(len(z)))
        drawn = axes.plot_surface(x, y, z, rstride=1, cstride=1, cmap="plasma")
    else:
        rings = [feature["geometry"]["coordinates"][0] for feature in trace["geojson"]["features"]]
        drawn = axes.add_collection(PolyCollection(rings, array=z, edgecolors="#444"))
        axes.autoscale_view()
    axes.figure.colorbar(drawn, ax=axes)
