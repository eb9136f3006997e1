"""Values the book of pipelines/in-force.yaml with NumPy, settled monthly, in two processes.

Usage: numpy_value.py SETTINGS.json OUT.csv. It writes a row for each contract, and prints the sums by product.
Contracts of one product and anniversary are projected together, in chunks that fit the processor's cache.
"""

import csv
import json
import multiprocessing
import os
import sys
from collections import defaultdict

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402

CHUNK = 16
LAST_AGE = 120
SETTINGS = json.load(open(sys.argv[1]))
MARKET, CLAIM, PATHS = SETTINGS["market"], SETTINGS["claim"], SETTINGS["steps"]["value"]["paths"]
HORIZON = 12 * CLAIM["defaults"]["horizonYears"]


def discount_factors():
    """By month. Forwards are flat between the tenors, and the last goes on."""
    tenors, rates = np.array([(float(t), r) for t, r in MARKET["curve"]["zeroRates"].items()]).T
    tenors, logs = np.append(0, tenors), np.append(0, tenors * rates)
    far = logs[-1] + 200 * (logs[-1] - logs[-2]) / (tenors[-1] - tenors[-2])
    return np.exp(-np.interp(np.arange(12 * 150) / 12, np.append(tenors, tenors[-1] + 200), np.append(logs, far)))


def fund_growth():
    """[month, fund, path], before the funds' fees."""
    names = list(MARKET["assets"])
    correlations = np.eye(len(names))
    for name, others in MARKET["correlations"].items():
        for other, value in others.items():
            correlations[names.index(name), names.index(other)] = correlations[names.index(other), names.index(name)] = value
    deviations = np.array([[asset["volatility"]] for asset in MARKET["assets"].values()]) / np.sqrt(12)
    shocks = np.linalg.cholesky(correlations) @ np.random.default_rng(1).standard_normal((HORIZON, len(names), PATHS))
    cash = (DISCOUNTS[:HORIZON] / DISCOUNTS[1 : HORIZON + 1])[:, None, None]
    weights = np.array([[fund["weights"].get(name, 0) for name in names] for fund in CLAIM["funds"].values()])
    returns = weights @ (cash * np.exp(deviations * shocks - deviations**2 / 2))
    return np.concatenate([np.ones((1, *returns.shape[1:])), np.cumprod(returns, axis=0)])


def month_of(date):
    _, month, year = date.split("/")
    return 12 * int(year) + int(month)


def survival(rows, years):
    """[contract, time], under each contract's Gompertz-Makeham law."""
    laws = [CLAIM["mortalityByClass"][row["gender"]] for row in rows]
    scales = np.array([[law.get("scale", 2.7e-6)] for law in laws])
    ages = np.array([[row["age"]] for row in rows])
    return np.exp(-0.00022 * years - scales * 1.124**ages * (1.124**years - 1) / np.log(1.124))


def income_factor(row):
    """The value on the curve of the income that 1 of base buys at maturity."""
    years = np.arange(int(LAST_AGE - row["age"] - row["months"] / 12 + 1e-9) + 1)
    alive = survival([row], row["months"] / 12 + years)[0, 1:]
    on_curve = DISCOUNTS[row["months"] + 12 * years[1:]] / DISCOUNTS[row["months"]]
    return alive @ on_curve / (alive @ (1 + CLAIM["defaults"]["annuityInterest"]) ** -years[1:])


def project(rows):
    """Rows of one product and anniversary, with the longest term first. Gives each one's figures."""
    code, column = rows[0]["productType"], lambda name: np.array([[float(row[name])] for row in rows])
    renews, pays_income, withdraws = ("AB" in code, "IB" in code, "WB" in code)
    insures_death, ratchets = code.startswith("DB"), code[2:] not in ("RP", "RU")
    first, term = column("months")[:, 0], column("term")[:, 0]
    ends = np.maximum(first, HORIZON) if renews else first
    months = np.arange(int(ends[0]) + 1)
    alive, all_fees = survival(rows, months / 12), column("riderFee") + column("baseFee")
    fee_weights = alive[:, :-1] * DISCOUNTS[months[1:]] * column("riderFee") / all_fees * np.expm1(all_fees / 12)
    death_weights = (alive[:, :-1] - alive[:, 1:]) * DISCOUNTS[months[1:]]
    money = np.hstack([column(name) for name in CLAIM["funds"]])
    fees = np.hstack([column(fund["fee"]) for fund in CLAIM["funds"].values()]) + all_fees
    holdings = money * np.exp(-fees * months[:, None, None] / 12)
    roll_up = (1 + column("rollUpRate")) ** (months / 12)
    ones = np.ones((len(rows), PATHS))
    base, balance, units = column("gbAmt") * ones, column("gmwbBalance") * ones, ones
    rate = column("wbWithdrawalRate")
    benefits, income, account, scratch = (np.zeros_like(ones) for _ in range(4))

    for month in months[1:]:
        n = np.count_nonzero(ends >= month)
        held, work = account[:n], scratch[:n]
        np.matmul(holdings[month, :n], GROWTH[month], out=held)
        if renews or withdraws:
            held *= units[:n]
        income[:n] += np.multiply(held, fee_weights[:n, month - 1, None], out=work)
        grown = roll_up[:n, month, None]
        if insures_death:
            owed = balance[:n] if withdraws else np.multiply(base[:n], grown, out=work) if code == "DBRU" else base[:n]
            np.maximum(np.subtract(owed, held, out=work), 0, out=work)
            benefits[:n] += np.multiply(work, death_weights[:n, month - 1, None], out=work)
        is_anniversary = (month - first[0]) % 12 == 0
        if not is_anniversary and month != HORIZON:
            continue
        weight = alive[:n, month, None] * DISCOUNTS[month]
        if withdraws:
            withdrawal = np.minimum(rate[:n] * grown * base[:n], balance[:n])
            benefits[:n] += weight * np.maximum(withdrawal - held, 0)
            left = np.maximum(held - withdrawal, 0)
            units[:n] *= left / (held + 1e-100)
            held[:], balance[:n] = left, balance[:n] - withdrawal
        is_due = (ends[:n] == month) | (renews & (month >= first[:n]) & ((month - first[:n]) % term[:n] == 0))
        for k in np.flatnonzero(is_due) if code not in ("DBRP", "DBRU", "DBSU") else []:
            owed = balance[k] if withdraws else base[k] * grown[k] * (income_factor(rows[k]) if pays_income else 1)
            top_up = np.maximum(owed - held[k], 0)
            benefits[k] += weight[k] * top_up
            if renews:
                units[k] *= 1 + top_up / held[k]
                held[k] += top_up
                base[k] = held[k] / grown[k]
        if ratchets and is_anniversary:
            np.maximum(base[:n], held, out=base[:n])

    net = benefits - income
    figures = zip(benefits.mean(1), income.mean(1), net.mean(1), net.std(1, ddof=1) / np.sqrt(PATHS))
    return [(row["recordID"], code, *each) for row, each in zip(rows, figures)]


def chunks():
    with open(CLAIM["file"]) as file:
        next(file)
        alike = defaultdict(list)
        for row in csv.DictReader(file):
            today, maturity = month_of(row["currentDate"]), month_of(row["matDate"])
            row.update(months=maturity - today, term=maturity - month_of(row["issueDate"]))
            row["age"] = (today - month_of(row["birthDate"])) / 12
            alike[row["productType"], row["months"] % 12].append(row)
    for rows in alike.values():
        rows.sort(key=lambda row: -row["months"])
        yield from (rows[start : start + CHUNK] for start in range(0, len(rows), CHUNK))


DISCOUNTS = discount_factors()
GROWTH = fund_growth()
sums = defaultdict(float)
with multiprocessing.get_context("fork").Pool(2) as pool, open(sys.argv[2], "w", newline="") as out:
    for valued in pool.imap(project, chunks(), 8):
        csv.writer(out).writerows(valued)
        for _, code, _, _, value, _ in valued:
            sums[code] += value
print(json.dumps(sums))
