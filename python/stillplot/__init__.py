"""Plotly-quality static charts from tables or Plotly figures, with no browser.

stillplot.write_image(fig, "chart.png")
stillplot.chart({"strategy": "bar", "category_variables": ["region"]}, sales).save("chart.pdf")
"""

from . import _native
from ._chart import Chart
from ._errors import ChartWarning, Error, FileError, InputError
from ._golden import assert_golden
from ._install import install, uninstall
from ._options import DrawOptions
from ._plotly import figure, to_image, write_image, write_images
from ._report import Report, Reports, report
from ._sources import chart

__version__ = _native.VERSION

__all__ = [
    "Chart",
    "ChartWarning",
    "DrawOptions",
    "Error",
    "FileError",
    "InputError",
    "Report",
    "Reports",
    "assert_golden",
    "chart",
    "figure",
    "install",
    "report",
    "to_image",
    "uninstall",
    "write_image",
    "write_images",
]

# Tracebacks and pickles then have the names that stay.
for _class in (Chart, ChartWarning, Error, FileError, InputError, Report, Reports):
    _class.__module__ = __name__
