"""The actuarial mathematics: pure NumPy, no files. docs/methods.md gives the formulas.

`valuation.value` takes a `Case` through three steps:

1. `projection`: what the contracts are expected to draw, in years of tuition. `purchasers`
   covers the time before entrance and `students` the time after it.
2. `cash_flows`: those years priced in dollars, on each path of an `economy`.
3. `fund`: the dollars discounted to a liability, and the assets rolled forward.
"""
