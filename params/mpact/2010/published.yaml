# Figures from the published report, for the replication appendix only.
format: 1
figures:
  principal results:
    - {label: "Weighted average tuition, universities", result: tuition.university, published: 5288}
    - {label: "Weighted average tuition, colleges", result: tuition.college, published: 2111}
    - {label: "Liability", result: liability, published: 344788063}
    - {label: "Future contract payments", result: pv_contract_payments, published: 48407172}
    - {label: "Surplus (deficit)", result: surplus, published: -84738956}
    - {label: "Funded ratio", result: funded_ratio, published: 75.42%, shown: percent}
    - label: "Fiscal year of depletion"
      result: depletion_year
      published: 2024
      shown: year
      reason: >-
        The published projection appears to leave out the expense and bias loads, which our payments
        include. With them it too runs out in fiscal 2022.
    - {label: "Depletion, from the printed cash flows", result: rerun.depletion_year, published: 2024, shown: year}
    - {label: "Liability, from the printed tuition with its loads", result: reconciled.liability, published: 344788063}
    - label: "Contract payments, from the printed cash flows"
      result: rerun.pv_contract_payments
      published: 48407172
      reason: >-
        We could not reproduce the published present value from the printed contract payments. It may
        allow for something that the report does not describe.
  scenarios and break-even rates:
    - label: "Tuition ¼ point higher: deficit"
      result: scenarios.tuition_up.surplus
      published: -90800000
      shown: millions
      reason: &both The published test is described as moving university tuition. Ours moves community college tuition too.
    - {label: "Tuition ¼ point lower: deficit", result: scenarios.tuition_down.surplus, published: -78800000, shown: millions, reason: *both}
    - {label: "Return ¼ point higher: deficit", result: scenarios.return_up.surplus, published: -78900000, shown: millions}
    - {label: "Return ¼ point lower: deficit", result: scenarios.return_down.surplus, published: -90700000, shown: millions}
    - {label: "Bias load 1 point higher: deficit", result: scenarios.bias_up.surplus, published: -88100000, shown: millions}
    - {label: "Bias load 1 point lower: deficit", result: scenarios.bias_down.surplus, published: -81400000, shown: millions}
    - label: "Break-even return"
      result: break_even.return
      published: 12.33%
      shown: percent
      reason: &sooner >-
        Our liability responds a little less to a change of rate than the published one does, so a
        larger change is needed to break even. The cause may be our estimate of when past-due years are paid.
    - {label: "Break-even university tuition growth", result: break_even.tuition, published: 2.21%, shown: percent, reason: *sooner}

series:
  - label: Tuition
    result: [tuition]
    reason: >-
      Ours include the bias load, which the printed payments appear not to. We could not reproduce
      their pattern from the published counts, which do not show how much of each contract is unused.
    published:
      2011: 18,812,396
      2012: 24,235,914
      2013: 38,048,099
      2014: 38,065,842
      2015: 30,703,190
      2016: 30,286,017
      2017: 31,587,648
      2018: 33,712,360
      2019: 34,425,600
      2020: 35,068,320
      2021: 35,617,919
      2022: 34,903,960
      2023: 33,098,000
      2024: 31,817,107
      2025: 29,977,120
      2026: 27,836,988
      2027: 24,912,384
      2028: 18,291,601
      2029: 12,413,322
      2030: 6,199,016
      2031: 654,080
  - label: Closing assets, from the printed flows
    result: [assets_end]
    of: rerun.projection
    reason: >-
      This tests the fund roll-forward alone, with the printed convention of simple interest from mid-year and no expense load.
    published:
      2011: 221,310,026
      2012: 224,899,165
      2013: 212,754,073
      2014: 198,066,113
      2015: 188,285,827
      2016: 176,113,007
      2017: 160,960,959
      2018: 141,826,093
      2019: 119,789,798
      2020: 94,658,106
      2021: 66,417,165
      2022: 36,422,856
      2023: 5,692,531
      2024: -26,293,474
      2025: -59,031,586
      2026: -92,258,698
      2027: -125,198,977
      2028: -153,956,925
      2029: -178,863,006
      2030: -199,255,099
      2031: -215,476,585

printed_flows:
  tuition: [
    18812396, 24235914, 38048099, 38065842, 30703190, 30286017, 31587648, 33712360,
    34425600, 35068320, 35617919, 34903960, 33098000, 31817107, 29977120, 27836988,
    24912384, 18291601, 12413322, 6199016, 654080,
  ]
  contract_payments: [
    12229163, 11076104, 9475214, 7957298, 6420762, 4435089, 3783160, 3212051,
    2569267, 1887092, 1330842, 1049438, 786828, 604381, 441778, 288722,
    134616, 12075, 0, 0, 0,
  ]
  set:
    timing: {tuition: [6], interest: simple}
    expenses: {tuition_load: 0%}
  reconciliation:
    - {label: "Tuition paid on July 1, with compound interest", set: {timing: {tuition: [0], interest: compound}}}
    - {label: "The stated expense load of 5%", set: {expenses: {tuition_load: 5%}}}
    - {label: "The stated bias load of 3%, on all tuition", load: 3%}

findings:
  The projection and the present values: >-
    The printed projection appears to show tuition before the expense and bias loads, paid at
    mid-year, while the liability includes both loads. We fitted our estimates to the present
    values, because the funded status rests on them.
  Bias load: >-
    It is described as applying to universities, and our valuation applies it so. The published
    sensitivity is matched by a load on the whole liability, so the reconciliation uses that.
  Tuition history: >-
    The community college increases printed for 2009 to 2011 match those of the university weighted
    average. Ours are computed from the amounts.
  Table of contracts: >-
    In our copy, four cells differ from what their row and column totals imply, and the percentages
    by year add up to 104.6%.
  Sources of data: >-
    The published report took its contracts from the records administrator, InTuition Solutions,
    and its assets from the program’s staff. Tuition and enrollment came from the Mississippi
    Institutions of Higher Learning and the State Board of Community and Junior Colleges. The
    enrollment is that of fall 2009 at universities, and the mean of fall 2008 and 2009 at colleges.
  Later documents: >-
    The published report does not describe the benefit at other schools, the time allowed for using
    a contract or the State’s backing. We took the first two from the program’s audit of 2013, and
    the third from its funding policy of 2014.
