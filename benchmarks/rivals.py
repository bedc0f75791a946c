"""statsforecast's forecasts, for `forecasts.py`, which runs this with the Python that has that library.

Reads a JSON list of series from standard input, and writes each model's forecast of the next value.
"""

import json
import sys
import warnings

import numpy as np
from statsforecast.models import AutoARIMA, AutoETS, Theta

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    series = [np.array(one) for one in json.load(sys.stdin)]
    forecasts = {
        model.__name__: [
            max(float(model().forecast(y / y.mean(), 1)["mean"][0] * y.mean()), 0) for y in series
        ]
        for model in (AutoETS, Theta, AutoARIMA)
    }
    json.dump(forecasts, sys.stdout)
