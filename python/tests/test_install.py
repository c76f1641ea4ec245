"""`stillplot.install()`, in a process of its own for each major version of plotly."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

# Folders that each hold another version of plotly; .ci/run fills them.
OTHER_VERSIONS = sorted((Path(__file__).parents[2] / "target/plotly").glob("*"))

START = """
import sys
import plotly.graph_objects as go, plotly.io as pio, pytest, stillplot
fig = go.Figure(go.Bar(x=["a", "b"], y=[1, 2]))
"""


@pytest.fixture(params=[None, *OTHER_VERSIONS], ids=lambda folder: folder.name if folder else "installed")
def run(request, tmp_path):
    paths = [str(path) for path in (request.param, os.environ.get("PYTHONPATH")) if path]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    return lambda script: subprocess.run(
        [sys.executable, "-c", START + textwrap.dedent(script)], cwd=tmp_path, env=environment, check=True
    )


def test_every_way_to_export_draws_with_us(run):
    run("""
        from plotly.io import to_image as imported_before
        stillplot.install()
        ours = stillplot.to_image(fig, "png", 300, 200)
        assert fig.to_image(width=300, height=200) == imported_before(fig, "png", 300, 200) == ours
        fig.write_image("a.png", width=300, height=200)
        assert open("a.png", "rb").read() == ours
        if hasattr(pio, "write_images"):
            pio.write_images([fig, fig], ["b.png", "c.svg"], width=300, height=200)
            assert open("b.png", "rb").read() == ours and open("c.svg").read().startswith("<svg")
        assert pio.renderers["svg"].to_mimebundle(fig.to_dict())["image/svg+xml"].startswith("<svg")
        if hasattr(pio.kaleido, "scope"):
            pio.kaleido.scope.mathjax, pio.kaleido.scope.default_format = None, "svg"
            assert fig.to_image().startswith(b"<svg")
        assert "kaleido" not in sys.modules
        stillplot.uninstall()
        with pytest.raises((ValueError, RuntimeError), match="(?i)kaleido"):
            fig.to_image()
    """)


def test_what_is_refused_goes_to_kaleido_only_when_asked(run):
    run("""
        import plotly.io._kaleido as theirs
        theirs.to_image = lambda fig, format, *arguments: f"by Kaleido as {format}".encode()
        unknown = {"data": [{"type": "hologram"}]}
        stillplot.install()
        with pytest.raises(stillplot.InputError, match="hologram"):
            pio.to_image(unknown, validate=False)
        stillplot.install(fallback=True)
        with pytest.warns(stillplot.ChartWarning, match="Kaleido draws this figure.*hologram"):
            pio.write_image(unknown, "a.svg", validate=False)
        assert open("a.svg").read() == "by Kaleido as svg"
        with pytest.warns(stillplot.ChartWarning, match="eps"):
            assert fig.to_image("eps") == b"by Kaleido as eps"
        assert fig.to_image()[1:4] == b"PNG"
        with pytest.raises(stillplot.InputError):
            fig.to_image("bmp")
    """)
