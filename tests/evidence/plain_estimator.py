"""The estimate of docs/evidence.md, written plainly and with other tools. It shares no code with the product."""

import numpy as np
import statsmodels.api as sm
from scipy import linalg, optimize, stats


def slope_of_xi(z):
    return 1 / ((z - 1) * np.log(1 - z)) - 1 / z


def relative_sizes(z, kept, segments):
    levels = np.column_stack([segments[kept] == one for one in np.unique(segments[kept])]).astype(float)
    sizes = z[kept] / (levels @ np.linalg.lstsq(levels, z[kept])[0])
    terms = np.column_stack([levels, np.flatnonzero(kept)])
    trends = [
        sm.OLS(sizes, terms).fit().fittedvalues,
        sm.GLM(sizes, terms, family=sm.families.Poisson()).fit(tol=1e-13).fittedvalues,
    ]
    relative = np.full(len(z), np.nan)
    relative[kept] = sizes / min(trends, key=lambda trend: sm.families.Gamma().deviance(sizes, trend))
    return relative


class Region:
    def __init__(self, z, counts, disrupted, segments, m):
        kept = ~np.isnan(z) & ~disrupted
        self.m = m
        self.segments = segments
        self.relative = relative_sizes(z, kept, segments)
        self.noise = np.nan_to_num(self.relative**2 / counts)
        self.rho_per_a = 1 / slope_of_xi(z[kept].mean())
        self.rows = [
            t for t in range(m, len(z)) if kept[t - m : t + 1].all() and segments[t - m] == segments[t]
        ]

    def terms(self, rows):
        return np.column_stack(
            [rows, *(self.segments[rows] == one for one in np.unique(self.segments[rows]))]
        )

    def matrices(self, without):
        """The rows, their residual maker, and the sums of products with their part that is noise."""
        rows = np.array([t for t in self.rows if t != without])
        terms = self.terms(rows)
        maker = np.eye(len(rows)) - terms @ np.linalg.pinv(terms)
        picks = [np.eye(len(self.relative))[rows - lag] for lag in range(self.m + 1)]
        series = np.column_stack([pick @ np.nan_to_num(self.relative) for pick in picks])
        noise = [[np.trace(a.T @ maker @ b @ np.diag(self.noise)) for b in picks] for a in picks]
        return rows, maker, series.T @ maker @ series, np.array(noise)

    def degrees_of_freedom(self):
        return len(self.rows) - self.terms(np.array(self.rows)).shape[1]

    def equation(self, a, without):
        rows, maker, products, noise = self.matrices(without)
        rho = self.rho_per_a * a
        signal = products - noise
        contrast = np.append(1, -rho)
        variance = contrast @ signal @ contrast / np.trace(maker)
        companion = linalg.companion(contrast)
        bias = np.zeros(self.m)
        for i, t in enumerate(rows):
            for k, s in enumerate(rows):
                if s < t and set(range(s, t)) <= set(self.rows):
                    for lag in range(1, min(self.m, t - s) + 1):
                        bias[lag - 1] += maker[i, k] * np.linalg.matrix_power(companion, t - lag - s)[0, 0]
        return self.rho_per_a * (signal[1:] @ contrast - variance * bias)


def estimate(z, counts, disrupted, segments, m):
    """Rows of estimate, lower and upper limit, by lag, for all the regions of `z` together."""
    regions = [Region(*one, disrupted, segments, m) for one in zip(z, counts, strict=True)]
    total, noise = (
        np.array([one.matrices(None)[part][1, 1] / one.degrees_of_freedom() for one in regions])
        for part in (2, 3)
    )
    weights = 1 / (1 + noise / np.median(total))

    def solved(without):
        root = optimize.root(lambda a: weights @ [one.equation(a, without) for one in regions], np.zeros(m))
        assert root.success
        return root.x

    seasons = sorted({t for one in regions for t in one.rows})
    left_out = np.array([solved(season) for season in seasons])
    terms = max(len(one.rows) - one.degrees_of_freedom() for one in regions)
    margin = stats.t.ppf(0.975, len(seasons) - terms - m) * np.sqrt((len(seasons) - 1) * left_out.var(axis=0))
    return solved(None) + np.outer([0, -1, 1], margin)
