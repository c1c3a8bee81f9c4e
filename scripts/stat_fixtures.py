"""Prints tests/fixtures/statistics.json: seeded data, and what SciPy, statsmodels, lifelines and
pingouin make of it."""

import json
from typing import Any

import numpy as np
import pandas as pd
import pingouin
import statsmodels.api as sm
import statsmodels.formula.api as smf
from lifelines import KaplanMeierFitter
from lifelines.statistics import logrank_test
from scipy import optimize, stats
from statsmodels.duration.survfunc import survdiff
from statsmodels.stats.contingency_tables import mcnemar
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import anova_oneway
from statsmodels.stats.proportion import proportion_confint
from statsmodels.tools.numdiff import approx_hess

Data = dict[str, Any]
Rows = list[dict[str, float]]


def make_data() -> Data:
    rng = np.random.default_rng(1)
    x = rng.integers(1, 30, 40).astype(float)
    size = np.repeat([8.0, 18, 32, 50, 72, 98], 10)
    in_first = np.arange(60) % 2 == 0
    cost = np.round(3 * size**1.7 * np.exp(0.4 * in_first + rng.normal(0, 0.5, 60)))
    return {
        "x": x,
        "y": np.round(20 + 2 * x - 0.05 * x**2 + rng.normal(0, 4, 40)),
        "few": np.round(rng.normal(0.5, 1, 20), 4),
        "few_tied": np.array([1.0, 2, 2, -1, 3, 0, 3, 4, -2, 5, 1]),
        "many_tied": np.round(rng.normal(0.6, 3, 120)),
        "size": size,
        "cost": cost,
        "in_first": in_first,
        "capped": np.minimum(cost, 5000),
        "censored": cost > 5000,
        "groups": [np.round(rng.normal(i, 1 + i / 2, 8 + 3 * i)) for i in range(4)],
        "tiny_groups": [[1.0, 2.0], [4.0, 6.0], [3.0, 9.0]],
        "blocks": np.round(rng.normal([0, 0.5, 1, 1], 1, (15, 4))),
        "cells": [
            [np.round(rng.normal(i * j / 2, 1, 3 + (i + 2 * j) % 5), 2) for j in range(4)]
            for i in range(3)
        ],
        "successes": [(rng.random(25) < p).astype(float) for p in (0.8, 0.6, 0.5, 0.2)],
        "p": [0.01, 0.04, 0.03, 0.005, 0.6, 0.55],
        "bent": np.round(np.exp(np.sqrt(size) + 0.4 * in_first + rng.normal(0, 0.2, 60))),
        "covariate": np.round(x / 3 + rng.normal(0, 2, 40), 1),
        "outcome": (rng.random(40) < x / 30).astype(float),
        "untied": [np.round(rng.normal(i, 1, 6 + 5 * i), 4) for i in range(2)],
        "lengths": [np.ceil(rng.exponential(6 + 5 * i, 40)) for i in range(2)],
    }


def tested(result: Any, **more: float) -> dict[str, float]:
    return {"statistic": result.statistic, "p": result.pvalue, **more}


def coefficient(fit: Any, index: int) -> dict[str, float]:
    low, high = fit.conf_int()[index]
    return {"estimate": fit.params[index], "low": low, "high": high}


def correlations(data: Data) -> dict[str, Rows]:
    pearson, spearman = stats.pearsonr(data["x"], data["y"]), stats.spearmanr(data["x"], data["y"])
    low, high = pearson.confidence_interval()
    cases = [(r, n, w) for r in (0.0, 0.15, -0.6, 0.95) for n in (5, 81) for w in (0.1, 1, 2)]
    return {
        "pearson": [{"estimate": pearson.statistic, "p": pearson.pvalue, "low": low, "high": high}],
        "spearman": [{"estimate": spearman.statistic, "p": spearman.pvalue}],
        "bayes": [
            {
                "r": r,
                "n": n,
                "width": width,
                "ln_bf10": np.log(pingouin.bayesfactor_pearson(r, n, kappa=width)),
            }
            for r, n, width in cases
        ],
    }


def paired(data: Data) -> dict[str, Rows]:
    t_test = stats.ttest_1samp(data["few"], 0)
    low, high = t_test.confidence_interval()
    expected = {"paired_t": [tested(t_test, low=low, high=high, df=t_test.df)]}
    for name in ("few", "few_tied", "many_tied"):
        walsh = np.add.outer(data[name], data[name])[np.triu_indices(len(data[name]))] / 2
        result = stats.wilcoxon(data[name])
        expected[f"wilcoxon_{name}"] = [
            tested(result, estimate=np.median(walsh), equal=np.sum(data[name] == 0))
        ]
    return expected


def regressions(data: Data) -> dict[str, Rows]:
    def terms(fit: Any, **common: float) -> Rows:
        return [{**coefficient(fit, i), "p": p, **common} for i, p in enumerate(fit.pvalues)]

    def ols(y: Any, design: Any) -> Rows:
        fit = sm.OLS(y, design).fit()
        return terms(fit, r_squared=fit.rsquared)

    both = sm.add_constant(np.column_stack([data["x"], data["covariate"]]))
    sizes, means = np.unique(data["size"]), data["bent"].reshape(6, 10).mean(axis=1)
    misfit = lack_of_fit(data["bent"], sm.add_constant(data["size"]), data["size"])
    return {
        "line": ols(data["y"], sm.add_constant(data["x"])),
        "parabola": ols(data["y"], np.vander(data["x"], 3, increasing=True)),
        "covariates": ols(data["y"], both),
        "bent_line": terms(sm.OLS(means, sm.add_constant(sizes)).fit(), **misfit),
        "logistic": terms(sm.Logit(data["outcome"], both).fit(disp=0)),
    }


def lack_of_fit(y: Any, design: Any, sizes: Any) -> dict[str, float]:
    free = sm.OLS(y, pd.get_dummies(sizes).to_numpy(float)).fit()
    f, p, _ = free.compare_f_test(sm.OLS(y, design).fit())
    return {"lack_of_fit_f": f, "lack_of_fit_p": p}


def bent_growth(data: Data) -> dict[str, Rows]:
    """No curve fits, so each is fitted to the sizes' means."""
    ln_y, x, first = np.log(data["bent"]), data["size"], data["in_first"].astype(float)
    sizes, means = np.unique(x), ln_y.reshape(6, 10).mean(axis=1)

    def curve(scale: Any) -> dict[str, float]:
        fit = sm.OLS(means, sm.add_constant(scale(sizes))).fit()
        misfit = lack_of_fit(ln_y, sm.add_constant(scale(x)), x)
        return {**coefficient(fit, 1), "aic": fit.aic + 2, **misfit}

    cells = pd.DataFrame({"y": ln_y, "u": np.log(x), "g": first}).groupby(["u", "g"]).mean()
    apart = smf.ols("y ~ u * g", cells.reset_index()).fit()
    low, high = apart.conf_int().loc["u:g"]
    return {
        "bent_growth": [curve(np.log), curve(lambda size: size)],
        "bent_slopes": [{"estimate": apart.params["u:g"], "low": low, "high": high}],
    }


def solver_comparisons(data: Data) -> dict[str, Rows]:
    wins, losses = (int(np.sum(sign * data["many_tied"] < 0)) for sign in (1, -1))
    sign = stats.binomtest(wins, wins + losses)
    low, high = sign.proportion_ci()
    first, second = data["successes"][0], data["successes"][2]
    exact = mcnemar(pd.crosstab(first, second).to_numpy())
    expected = {
        "sign": [{"estimate": sign.statistic, "p": sign.pvalue, "low": low, "high": high}],
        "mcnemar": [tested(exact, estimate=first.mean() - second.mean())],
    }
    for name, (a, b) in (("untied", data["untied"]), ("groups", data["groups"][2:])):
        result = stats.mannwhitneyu(a, b)
        share = result.statistic / (len(a) * len(b))
        expected[f"mann_whitney_{name}"] = [tested(result, estimate=share)]
    return expected


def survival(data: Data) -> dict[str, Rows]:
    """The first group's limit is 9, and the second's 14."""
    limits, lengths = np.repeat([9, 14], 40), np.concatenate(data["lengths"])
    time, done, first = np.minimum(lengths, limits), lengths <= limits, np.arange(80) < 40
    plain = logrank_test(time[first], time[~first], done[first], done[~first])
    pairs = np.arange(80) % 40
    statistic, p = survdiff(time, done, first, strata=pairs)

    def ratio(strata: Any) -> float:
        fit = sm.PHReg(time, first[:, None].astype(float), done, strata=strata).fit()
        return float(np.exp(fit.params[0]))

    medians = [KaplanMeierFitter().fit(time[g], done[g]) for g in (first, ~first)]
    return {
        "log_rank": [
            {"statistic": plain.test_statistic, "p": plain.p_value, "estimate": ratio(None)},
            {"statistic": statistic, "p": p, "estimate": ratio(pairs)},
        ],
        "km_median": [{"estimate": curve.median_survival_time_} for curve in medians],
    }


def far_tails(_: Data) -> dict[str, Rows]:
    """With two groups Tukey's test is Student's. Far out, three pairs are three times one."""
    q = 30.0
    one = [2 * stats.t.sf(q / np.sqrt(2), df) for df in (6, 200, 3000)]
    return {"tukey_far": [{"p": one[0]}, {"p": one[1]}, {"p": 3 * one[2]}]}


def growth(data: Data) -> dict[str, Rows]:
    x, ln_y, first = data["size"], np.log(data["cost"]), data["in_first"].astype(float)
    n = len(x)

    def ols(*columns: Any) -> Any:
        return sm.OLS(ln_y, sm.add_constant(np.column_stack(columns))).fit()

    def straight(fit: Any) -> dict[str, float]:
        # statsmodels does not count the error variance as a parameter.
        return {**coefficient(fit, 1), "a": np.exp(fit.params[0]), "aic": fit.aic + 2}

    def residuals(p: Any) -> Any:
        return np.log(p[0] + p[1] * x) - ln_y

    line = optimize.least_squares(residuals, [1.0, 30.0], xtol=1e-14, ftol=1e-14, gtol=1e-14)
    line_aic = n * np.log(2 * np.pi * np.mean(line.fun**2)) + n + 6
    shared = ols(np.log(x), first)

    def deviance(p: Any) -> float:
        errors = stats.norm(p[0] + p[1] * np.log(x), np.exp(p[2]))
        seen = np.log(data["capped"])
        return float(-np.where(data["censored"], errors.logsf(seen), errors.logpdf(seen)).sum())

    options = {"xatol": 1e-10, "fatol": 1e-12, "maxiter": 9999}
    tobit = optimize.minimize(deviance, [1, 1.5, 0], method="Nelder-Mead", options=options)
    variance = np.linalg.inv(approx_hess(tobit.x, deviance))[1, 1] * n / (n - 2)
    low = tobit.x[1] - stats.t.ppf(0.975, n - 2) * np.sqrt(variance)
    return {
        "growth": [
            {"estimate": line.x[1], "a": line.x[0], "aic": line_aic},
            straight(ols(np.log(x))),
            # The exponential does not fit, so its interval is not that of the rows.
            {key: straight(ols(x))[key] for key in ("estimate", "a", "aic")},
        ],
        "two_growths": [
            coefficient(ols(np.log(x), first, first * np.log(x)), 3),
            coefficient(shared, 1),
            {key: np.exp(value) for key, value in coefficient(shared, 2).items()},
        ],
        "censored_growth": [{"estimate": tobit.x[1], "low": low, "aic": 2 * tobit.fun + 6}],
    }


def tukey(groups: Any) -> Rows:
    result = stats.tukey_hsd(*groups)
    interval = result.confidence_interval()
    figures = {
        "estimate": result.statistic,
        "p": result.pvalue,
        "low": interval.low,
        "high": interval.high,
    }
    pairs = zip(*np.triu_indices(len(groups), 1), strict=True)
    return [{key: table[pair] for key, table in figures.items()} for pair in pairs]


def several_groups(data: Data) -> dict[str, Rows]:
    groups = data["groups"]
    values = np.concatenate(groups)
    levels = np.repeat(range(len(groups)), [len(group) for group in groups])
    eta = sm.OLS(values, np.eye(len(groups))[levels]).fit().rsquared
    welch = anova_oneway(groups, use_var="unequal")
    rows = [
        (i, j, y) for i, row in enumerate(data["cells"]) for j, cell in enumerate(row) for y in cell
    ]
    frame = pd.DataFrame(rows, columns=["a", "b", "y"])
    table = sm.stats.anova_lm(smf.ols("y ~ C(a) * C(b)", frame).fit(), typ=2)
    tau = stats.kendalltau(levels, values, method="asymptotic")
    counts = np.array([[len(level) - level.sum(), level.sum()] for level in data["successes"]])
    ordinal = sm.stats.Table(counts).test_ordinal_association()
    return {
        "anova": [tested(stats.f_oneway(*groups), estimate=eta)],
        "welch": [tested(welch, df_residual=welch.df_denom)],
        "two_way": [
            {"statistic": row["F"], "p": row["PR(>F)"], "df": row["df"]}
            for _, row in table.iloc[:3].iterrows()
        ],
        "tukey_groups": tukey(groups),
        "tukey_tiny_groups": tukey(data["tiny_groups"]),
        "kruskal": [tested(stats.kruskal(*groups))],
        "friedman": [tested(stats.friedmanchisquare(*data["blocks"].T))],
        "trend": [{"estimate": tau.statistic, "p": tau.pvalue}],
        "rate_trend": [{"statistic": ordinal.zscore, "p": ordinal.pvalue}],
    }


def intervals(data: Data) -> dict[str, Rows]:
    def bounds(pair: Any) -> dict[str, float]:
        return {"low": pair[0], "high": pair[1]}

    trials = [(0, 10), (6, 20), (133, 133)]
    cost = data["cost"]
    n, skew = len(cost), stats.skew(cost)
    reach = stats.t.ppf(0.975, n - 1) / np.sqrt(n)

    def hall(point: float) -> float:
        def cubic(t: float) -> float:
            return float(t + skew * t**2 / 3 + skew**2 * t**3 / 27 + skew / (6 * n) - point)

        return float(optimize.brentq(cubic, -9, 9, xtol=1e-14))

    ends = cost.mean() - cost.std(ddof=1) * np.array([reach, hall(-reach)])
    return {
        "wilson": [bounds(proportion_confint(k, n, method="wilson")) for k, n in trials],
        "mean": [bounds(ends)],
        "holm": [{"p": p} for p in multipletests(data["p"], method="holm")[1]],
    }


def main() -> None:
    data = make_data()
    expected: dict[str, Rows] = {}
    parts = [correlations, paired, regressions, growth, bent_growth, several_groups, intervals]
    for part in (*parts, solver_comparisons, survival, far_tails):
        expected |= part(data)

    def section(entries: Data) -> str:
        dump = json.JSONEncoder(default=lambda value: value.tolist()).encode
        return ",\n".join(f'  "{name}": {dump(value)}' for name, value in entries.items())

    print(f'{{"data": {{\n{section(data)}\n}}, "expected": {{\n{section(expected)}\n}}}}')


if __name__ == "__main__":
    main()
