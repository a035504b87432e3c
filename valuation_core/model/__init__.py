"""The actuarial mathematics: pure NumPy, no files. docs/methods.md gives the formulas.

`result.value` takes a `Case` through three steps:

1. `projection`: what the contracts are expected to claim, under the formulas in `benefits`.
2. `cash_flows`: those claims priced in dollars, on each path of an `economy`.
3. `fund`: the dollars discounted to a liability, and the assets rolled forward.
"""
