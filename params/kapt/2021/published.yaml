# Figures from the published report, for the replication appendix only.
format: 1
figures:
  principal results:
    - {label: "Liability", result: liability, published: 63026944}
    - {label: "Future contract payments", result: pv_contract_payments, published: 34690}
    - {label: "Surplus (deficit)", result: surplus, published: -29847576}
    - {label: "Funded ratio", result: funded_ratio, published: 52.6%, shown: percent}
    - {label: "Fiscal year of depletion", result: depletion_year, published: 2025, shown: year}
    - {label: "Payments after depletion", result: unfunded_payments, published: 33689733}
    - {label: "Money-weighted return", result: actual_return, published: 9.61%, shown: percent}
    - {label: "Liability, from the printed cash flows", result: rerun.liability, published: 63026944}
  gain and loss:
    - {label: "Interest", result: gain_loss.interest, published: -1120991}
    - {label: "Investment return", result: gain_loss.investment, published: 2243423}
    - {label: "Changes of assumption", result: gain_loss.assumptions, published: 1749030}
    - label: "Tuition increases"
      result: gain_loss.tuition
      published: 1220024
      reason: >-
        University tuition rose 1% where 4.75% was assumed, which lowers every payment that still
        follows tuition by 3.6%. We find the gain by revaluing, and cannot reproduce the smaller
        published figure.
    - label: "Other, with model differences"
      result: gain_loss.other
      published: 30345
      reason: >-
        This line is the remainder, so it takes up the difference in the tuition gain.
  scenarios:
    - {label: "Return 2 points higher: gain (loss)", result: scenarios.return_up.surplus_change, published: 2900000, shown: millions}
    - {label: "Return 2 points higher: depletion", result: scenarios.return_up.depletion_year, published: 2025, shown: year}
    - {label: "Return 2 points lower: gain (loss)", result: scenarios.return_down.surplus_change, published: -3200000, shown: millions}
    - {label: "Return 2 points lower: depletion", result: scenarios.return_down.depletion_year, published: 2024, shown: year}
    - {label: "Tuition 1 point higher: gain (loss)", result: scenarios.tuition_up.surplus_change, published: -1200000, shown: millions}
    - {label: "Tuition 1 point higher: depletion", result: scenarios.tuition_up.depletion_year, published: 2024, shown: year}
    - {label: "Tuition 1 point lower: gain (loss)", result: scenarios.tuition_down.surplus_change, published: 1200000, shown: millions}
    - {label: "Tuition 1 point lower: depletion", result: scenarios.tuition_down.depletion_year, published: 2025, shown: year}
    - {label: "Frozen refunds next year: gain (loss)", result: scenarios.refunds_now.surplus_change, published: -1100000, shown: millions}
    - {label: "Frozen refunds next year: depletion", result: scenarios.refunds_now.depletion_year, published: 2024, shown: year}
    - label: "All refunds at closure: gain (loss)"
      result: scenarios.refunds_at_closure.surplus_change
      published: 2300000
      shown: millions
      reason: >-
        By the method that reproduces the liability, we value the published cash flows for this
        scenario at about $2.14 million. The printed $2.3 million is closer to the discounted
        difference in final balances, and may have been measured that way. The rest arises because we project somewhat more tuition and
        fewer refunds.
    - {label: "All refunds at closure: depletion", result: scenarios.refunds_at_closure.depletion_year, published: 2030, shown: year}

series:
  - label: Tuition and refunds
    result: [tuition, refunds]
    reason: >-
      The unused hours of each contract are not published, so ours rest on the estimated inputs.
    published:
      2022: 13,147,682
      2023: 11,022,041
      2024: 9,415,153
      2025: 8,780,051
      2026: 7,443,969
      2027: 4,693,178
      2028: 3,217,447
      2029: 932,741
      2030: 8,191,149
  - label: Closing assets, from the printed flows
    result: [assets_end]
    of: rerun.projection
    reason: >-
      This tests the fund roll-forward alone.
    published:
      2022: 20,578,717
      2023: 9,696,880
      2024: 209,503
      2025: -8,806,053
      2026: -16,632,887
      2027: -21,821,583
      2028: -25,609,282
      2029: -27,152,158
      2030: -36,043,739

printed_flows:
  tuition: [
    10615814, 8192998, 5832141, 3451992, 1557071, 487073, 58122, 0,
    0,
  ]
  refunds: [
    2531868, 2829043, 3583012, 5328059, 5886898, 4206105, 3159325, 932741,
    8191149,
  ]
  contract_payments: [30292, 5108]

findings:
  Tuition growth: >-
    The sensitivity summary labels long-term growth as 4.75%, but the assumptions and projections use 4.25%, as
    we do.
  Seven-year payment plan: >-
    It is described as 96 payments in one place and 84 in another. We take 84.
  Last year’s market value: >-
    It is $44,715,027 in the summary and $44,841,181 in the asset statement, which includes
    receivables. Each of our tables follows its source.
  Expenses: >-
    The projections label $177,222 as the expense for 2021; it is the expense for fiscal 2022.
    That year’s printed total is a further $21,000 higher, and we have not found why.
