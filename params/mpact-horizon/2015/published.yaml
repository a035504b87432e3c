# Figures from the published report, for the replication appendix only.
format: 1
figures:
  principal results:
    - {label: "Liability", result: liability, published: 13961773}
    - {label: "Tuition, without expenses", result: present_values.tuition.total, published: 13296927}
    - {label: "Future contract payments", result: pv_contract_payments, published: 8311265}
    - {label: "Smoothed assets", result: assets, published: 7830100}
    - {label: "Surplus", result: surplus, published: 2179592}
    - {label: "Funded ratio", result: funded_ratio, published: 115.6%, shown: percent}
    - {label: "Funded ratio at market value", result: market_funded_ratio, published: 115.3%, shown: percent}
    - {label: "Smoothed value of the pool", result: smoothing.value, published: 331686951}
    - {label: "Smoothed return", result: smoothing.recognized_return, published: 5.50%, shown: percent}
  gain and loss:
    - {label: "New contracts", result: gain_loss.new_sales, published: 1907971}
    - label: "Investment return"
      result: gain_loss.investment
      published: -57093
      reason: >-
        We date the year’s cash flows as the valuation does and compound the interest on them. The
        published figure is reproduced by half a year’s simple interest on a slightly different net flow.
    - label: "Tuition increases"
      result: gain_loss.tuition
      published: 322934
      reason: >-
        Last year’s tuition is not printed, so we work it back from increases that are rounded to
        a tenth of a point. That can explain about half of the difference; we have not found the
        rest.
    - {label: "Changes of assumption", result: gain_loss.assumptions, published: 60358}
    - label: "Other experience"
      result: gain_loss.other
      published: -54577
      reason: >-
        This line is the remainder. Ours is mostly the change in payables, which the published
        report gives as $67,269 in one exhibit and $52,732 in another.
  scenarios:
    - {label: "Tuition 1 point higher: liability", result: scenarios.tuition_up.liability, published: 15984983}
    - {label: "Tuition 1 point higher: contract payments", result: scenarios.tuition_up.pv_contract_payments, published: 8311265}
    - {label: "Return 1 point higher: liability", result: scenarios.return_up.liability, published: 12188655}
    - {label: "Return 1 point higher: contract payments", result: scenarios.return_up.pv_contract_payments, published: 8033299}
    - {label: "Return 1 point lower: liability", result: scenarios.return_down.liability, published: 16056416}
    - {label: "Return 1 point lower: contract payments", result: scenarios.return_down.pv_contract_payments, published: 8610390}
    - {label: "Tuition 1 point lower: liability", result: scenarios.tuition_down.liability, published: 12212130}
    - {label: "Tuition higher, return lower: liability", result: scenarios.tuition_up_return_down.liability, published: 18430082}
    - {label: "Tuition lower, return higher: liability", result: scenarios.tuition_down_return_up.liability, published: 10691365}

series:
  - label: Tuition, valued at the start of the year
    result: [benefits_at_year_start]
    published:
      2016: 178,549
      2017: 226,043
      2018: 302,877
      2019: 333,207
      2020: 427,514
      2021: 322,248
      2022: 368,091
      2023: 402,788
      2024: 564,712
      2025: 566,623
      2026: 708,895
      2027: 828,836
      2028: 1,043,969
      2029: 1,206,560
      2030: 1,558,356
      2031: 2,139,984
      2032: 3,179,090
      2033: 5,129,364
      2034: 4,819,301
      2035: 4,665,206
      2036: 4,207,324
      2037: 2,646,208
      2038: 18,057
  - label: Closing assets
    result: [assets_end]
    published:
      2016: 10,501,062
      2017: 12,269,282
      2018: 13,995,781
      2019: 15,734,084
      2020: 17,209,411
      2021: 18,672,795
      2022: 20,181,719
      2023: 21,704,387
      2024: 23,050,255
      2025: 24,447,176
      2026: 25,678,740
      2027: 26,797,795
      2028: 27,574,683
      2029: 28,206,338
      2030: 28,479,560
      2031: 28,102,966
      2032: 26,505,467
      2033: 22,551,797
      2034: 18,672,210
      2035: 14,703,472
      2036: 10,980,071
      2037: 8,755,158
      2038: 9,325,891

findings:
  Deferred losses: >-
    We can reproduce the published balances only by deducting $57,093, this year’s recognized loss,
    again at the end of both fiscal 2016 and 2017. We keep that deduction so that the two reports
    can be compared, although it is about three times the gap between smoothed and market value.
  Revision: >-
    The published report is a revised one. It replaced an earlier version in order to describe the
    plan’s provisions more exactly, and says that no result changed.
  Market value: >-
    Several exhibits label $7,830,100 as the market value. It is the smoothed value; the market
    value is $7,793,555.
  Asset exhibits: >-
    The reconciliation and the smoothing exhibit give different amounts for the pool’s payments ($27,050,883 and
    $26,643,528) and its income ($6,301,127 and $8,029,754). Each of our tables follows its
    source.
  Sensitivity summary: >-
    Its funded ratios appear to be worked from amounts rounded to $100,000, so they differ from those in
    the detailed projections.
  Short-term liability: >-
    The published $178,549 is next year’s tuition alone. Its expense load is in the long-term part.
  Bias load: >-
    The 2% is derived from a 2.6% university bias. The 2013 audit recommended that figure, but its
    tables measure 1.6% for universities and −2.6% for community colleges.
