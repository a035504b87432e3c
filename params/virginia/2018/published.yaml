# Figures from the published report, for the replication appendix only.
format: 1
figures:
  principal results:
    - {label: "Weighted average tuition, universities", result: tuition.university, published: 13210}
    - {label: "Weighted average tuition, colleges", result: tuition.college, published: 5569}
    - label: "Liability (median required fund)"
      result: liability
      published: 2135300000
      shown: millions
      reason: &median >-
        We could not reproduce the published median. It rests on 1,000 simulations, which in our model
        would give a standard error of about $11 million, and on details that are not printed, such
        as how the rollover floor is valued at public schools.
    - label: "Administrative expenses"
      result: present_values.administration.total
      published: 25900000
      shown: millions
      reason: >-
        Our count of contracts lacks those that combine both tiers.
    - {label: "Future contract payments", result: pv_contract_payments, published: 194222426}
    - {label: "Surplus", result: surplus, published: 784600000, shown: millions, reason: *median}
    - {label: "Equivalent level return", result: stochastic.equivalent_return, published: 5.36%, shown: percent, reason: *median}
    - {label: "Money-weighted return", result: actual_return, published: 5.09%, shown: percent}
  probability of sufficiency:
    - label: "At 80% of the median"
      result: stochastic.table.80.probability_sufficient
      published: 6%
      shown: percent
      reason: &sampling >-
        A probability from 1,000 simulations has a standard error of up to 1.6 points, and is printed
        to the nearest point.
    - {label: "At 90% of the median", result: stochastic.table.90.probability_sufficient, published: 24%, shown: percent, reason: *sampling}
    - {label: "At 100% of the median", result: stochastic.table.100.probability_sufficient, published: 50%, shown: percent}
    - {label: "At 105% of the median", result: stochastic.table.105.probability_sufficient, published: 65%, shown: percent, reason: *sampling}
    - {label: "At 110% of the median", result: stochastic.table.110.probability_sufficient, published: 76%, shown: percent, reason: *sampling}
    - {label: "At 120% of the median", result: stochastic.table.120.probability_sufficient, published: 90%, shown: percent}
    - {label: "At 130% of the median", result: stochastic.table.130.probability_sufficient, published: 96%, shown: percent}
    - {label: "At 140% of the median", result: stochastic.table.140.probability_sufficient, published: 99%, shown: percent}
    - {label: "At 150% of the median", result: stochastic.table.150.probability_sufficient, published: 99%, shown: percent}
    - {label: "At the actual fund", result: stochastic.probability_sufficient, published: 98%, shown: percent}
  gain and loss:
    - {label: "Interest", result: gain_loss.interest, published: 49000000, shown: millions}
    - label: "Investment return"
      result: gain_loss.investment
      published: -30300000
      shown: millions
      reason: >-
        We date tuition a quarter of the way into the year, as the valuation does. The published
        loss fits cash flows at mid-year.
    - label: "Tuition increases"
      result: gain_loss.tuition
      published: -8700000
      shown: millions
      reason: >-
        We revalue with estimated account balances, and have not found the rest of the difference.
    - label: "Assumed investment return"
      result: gain_loss_detail.assumptions_investment_return.surplus
      published: -48200000
      shown: millions
      reason: &simulated >-
        Each is the difference between two simulated medians, from a model that is close to the
        published one but not the same.
    - {label: "Assumed college tuition growth", result: gain_loss_detail.assumptions_tuition_growth_college.surplus, published: 900000, shown: millions, reason: *simulated}

series:
  - label: Benefits
    result: [tuition, refunds]
    reason: >-
      Account balances are estimated, and the published amounts are rounded to $100,000.
    published:
      2019: 281,400,000
      2020: 239,500,000
      2021: 232,600,000
      2022: 237,800,000
      2023: 215,600,000
      2024: 210,700,000
      2025: 201,700,000
      2026: 181,600,000
      2027: 165,200,000
      2028: 151,000,000
      2029: 136,900,000
      2030: 122,300,000
      2031: 108,600,000
      2032: 93,800,000
      2033: 79,100,000
      2034: 67,200,000
      2035: 56,900,000
      2036: 49,100,000
      2037: 37,400,000
      2038: 25,900,000
      2039: 16,200,000
      2040: 7,900,000
      2041: 3,500,000
      2042: 1,500,000
      2043: 300,000
  - label: Expenses
    result: [expenses]
    reason: >-
      Our count of contracts is incomplete, and the published amounts are rounded to $100,000.
    published:
      2019: 4,300,000
      2020: 4,000,000
      2021: 3,700,000
      2022: 3,500,000
      2023: 2,900,000
      2024: 2,600,000
      2025: 2,300,000
      2026: 2,000,000
      2027: 1,700,000
      2028: 1,500,000
      2029: 1,300,000
      2030: 1,100,000
      2031: 900,000
      2032: 700,000
      2033: 600,000
      2034: 500,000
      2035: 300,000
      2036: 300,000
      2037: 200,000
      2038: 100,000
      2039: 100,000
      2040: 0
      2041: 0
      2042: 0
      2043: 0

findings:
  College tuition growth: >-
    In our model the printed mean and standard deviation compound to 5.88% a year, against the 6.0%
    stated. We simulate with the printed ones.
  Last year’s tuition assumption: >-
    The report mentions both 5.0% and 6.5%. We read them as 5.0% for the first year and 6.5% afterward.
  Out-of-state benefits: >-
    The plan description caps them, and the summary of assumptions does not mention the cap. We apply it.
  Tuition history: >-
    Three printed increases for community colleges are a tenth of a point from those that the
    amounts give. The college figures are weighted by enrollment only from 2011–12.
  Return: >-
    The report also gives a time-weighted return of 5.18%, which we could not check without monthly
    values.
