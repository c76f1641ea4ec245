"""A figure as JSON text, with NumPy's arrays of numbers beside it and not in it.

`Figure.to_json` copies the whole figure, and writes each array in base64. That takes far longer than drawing it.
"""

import json
import sys
from collections.abc import Callable, Mapping
from typing import Any

from ._values import to_json

# In a dict, a shorter array may be a range or a colour scale, and gains nothing.
FEWEST_IN_A_DICT = 256


def text_and_arrays(fig: Any) -> tuple[str | bytes, list[Any]]:
    """In the text, `{"bdata": 0}` stands for the first array."""
    if isinstance(fig, str | bytes):
        return fig, []
    loan = _Loan()
    # A subclass may write itself otherwise.
    if type(fig) is getattr(sys.modules.get("plotly.graph_objs._figure"), "Figure", None):
        traces, layout = getattr(fig, "_data", None), getattr(fig, "_layout", None)
        if isinstance(traces, list) and isinstance(layout, dict):
            from plotly.utils import PlotlyJSONEncoder

            data = [loan.of_trace(trace, lambda _: True) for trace in traces]
            # Plotly's encoder knows all that a Figure can hold, such as PIL images. The extension reads NaN as null.
            return json.dumps({"data": data, "layout": layout}, default=PlotlyJSONEncoder().default), loan.arrays
    if hasattr(fig, "to_json"):
        return fig.to_json(), []
    if isinstance(fig, Mapping) and isinstance(fig.get("data"), list | tuple):
        fig = {**fig, "data": [loan.of_trace(trace, _is_long_and_bounded) for trace in fig["data"]]}
    return to_json(fig), loan.arrays


def _is_long_and_bounded(array: Any) -> bool:
    """An infinity in a dict is written as a gap, which gives no warning."""
    return bool(array.size >= FEWEST_IN_A_DICT and not sys.modules["numpy"].isinf(array).any())


class _Loan:
    def __init__(self) -> None:
        self.numpy: Any = sys.modules.get("numpy")
        self.arrays: list[Any] = []

    def of_trace(self, value: Any, takes: Callable[[Any], bool], depth: int = 4) -> Any:
        """A shallow copy with a stand-in for each array of numbers that it `takes`. GeoJSON is read as it is written."""
        if self.numpy is None:
            return value
        if type(value) is self.numpy.ndarray:
            if value.dtype.kind in "fiu" and value.ndim > 0 and value.size > 0 and takes(value):
                self.arrays.append(self.numpy.require(value, "float64", "CA"))
                return {"bdata": len(self.arrays) - 1}
        elif type(value) is dict and depth > 0:
            return {key: it if key == "geojson" else self.of_trace(it, takes, depth - 1) for key, it in value.items()}
        elif type(value) is list and depth > 0 and value and type(value[0]) is dict:
            return [self.of_trace(item, takes, depth - 1) for item in value]
        return value
