# Figures from the published report, for the replication appendix only.
format: 1
figures:
  investment return:
    - {label: "Mean return at 3% inflation", result: audit.mean_return, published: 7.8%, shown: percent}
    - {label: "20 years: 25th percentile", result: audit.horizons.20.average.lower, published: 5.2%, shown: percent}
    - {label: "20 years: median", result: audit.horizons.20.average.median, published: 7.0%, shown: percent}
    - {label: "20 years: 75th percentile", result: audit.horizons.20.average.upper, published: 9.0%, shown: percent}
    - {label: "20 years: chance of 7.8% or more", result: audit.horizons.20.average.probability, published: 39.6%, shown: percent}
    - {label: "8 years: 25th percentile", result: audit.horizons.8.average.lower, published: 4.1%, shown: percent}
    - {label: "8 years: median", result: audit.horizons.8.average.median, published: 7.0%, shown: percent}
    - {label: "8 years: 75th percentile", result: audit.horizons.8.average.upper, published: 10.1%, shown: percent}
    - {label: "8 years: chance of 7.8% or more", result: audit.horizons.8.average.probability, published: 43.3%, shown: percent}
  prices:
    - {label: "Grade 12, no expenses", result: audit.expense_methods.No expenses.grade_12, published: 25708}
    - {label: "Grade 2, no expenses", result: audit.expense_methods.No expenses.grade_2, published: 22771}
    - {label: "Grade 12, current method", result: audit.expense_methods.Current method.grade_12, published: 25886}
    - {label: "Grade 2, current method", result: audit.expense_methods.Current method.grade_2, published: 24020}
    - {label: "Grade 12, 5% load", result: audit.expense_methods.Expense load.grade_12, published: 26993}
    - {label: "Grade 2, 5% load", result: audit.expense_methods.Expense load.grade_2, published: 23909}
    - label: "Grade 5, before fees"
      result: pricing.prices.university_4.grade_5.before_fees
      published: 24564
      reason: The formula that gives the six prices above to the dollar gives a dollar more here.
    - {label: "Grade 5, monthly installment", result: pricing.delinquency.installment, published: 493}
    - {label: "Grade 5, price grown to entrance", result: pricing.delinquency.price_accumulated, published: 41556}
    - label: "Late payments grown to entrance"
      result: pricing.delinquency.as_paid
      published: 38435
      reason: >-
        We could not reproduce the printed figure from the payments that the example states, grown at
        7.8%. At 7.3% they come close to it, so the example may have used the
        pricing rate.
    - label: "Income lost"
      result: pricing.delinquency.lost_income
      published: 3121
      reason: >-
        The published loss is the grown price less the figure above, and inherits its difference.
        Ours compares the late payments with the same payments made on time.
  tuition:
    - {label: "Select rates: increase after 6 years", result: audit.select_rates.university.cumulative.6, published: 77.2%, shown: percent}
    - {label: "Select rates: increase after 12 years", result: audit.select_rates.university.cumulative.12, published: 151.3%, shown: percent}
    - {label: "Select rates: increase after 18 years", result: audit.select_rates.university.cumulative.18, published: 218.0%, shown: percent}
    - {label: "Universities: all students", result: audit.tuition.university.all_students, published: 6145.23, shown: cents}
    - label: "Universities: participants"
      result: audit.tuition.university.participants
      published: 6243.83
      shown: cents
      reason: &weights >-
        The published tables round each school’s weight to 0.01% and do not rescale. We use exact
        weights.
    - {label: "Colleges: all students", result: audit.tuition.college.all_students, published: 2230.49, shown: cents}
    - {label: "Colleges: latest year only", result: audit.tuition.college.latest_year, published: 2230.29, shown: cents}
    - label: "Colleges: participants"
      result: audit.tuition.college.participants
      published: 2172.49
      shown: cents
      reason: *weights
    - {label: "Universities: measured bias", result: audit.tuition.university.bias, published: 1.6%, shown: percent}
    - {label: "Colleges: measured bias", result: audit.tuition.college.bias, published: -2.6%, shown: percent}
    - label: "Universities: load recommended for pricing"
      result: audit.tuition.university.pricing_load
      published: 2.6%
      shown: percent
      reason: &load >-
        The published audit measures a bias of 1.6% at universities and −2.6% at colleges, and
        recommends 2.6% for universities, with three quarters of that in the valuation. We could not
        derive that load, and recommend what was measured.
    - label: "Universities: load recommended for valuation"
      result: audit.tuition.university.valuation_load
      published: 2.0%
      shown: percent
      reason: *load
  the two actuaries’ results:
    - {label: "Retained actuary: surplus (deficit)", result: audit.retained.surplus, published: -94424020}
    - {label: "Retained actuary: funded ratio", result: audit.retained.funded_ratio, published: 76.82%, shown: percent}
    - {label: "Reviewing actuary: surplus (deficit)", result: audit.reviewing.surplus, published: -92318962}
    - {label: "Reviewing actuary: funded ratio", result: audit.reviewing.funded_ratio, published: 77.24%, shown: percent}
    - {label: "Difference in contract payments", result: audit.difference.pv_contract_payments, published: 0.45%, shown: percent}
    - {label: "Difference in liability", result: audit.difference.liability, published: -0.46%, shown: percent}
    - {label: "Difference in deficit", result: audit.difference.surplus, published: -2.23%, shown: percent}
findings:
  Chance of 7.8%: >-
    The published summary’s 43% is the figure for 8 years. Its text also gives 39.6% for 20 years.
  Late charge: >-
    The published final payment of $17,748 is described as 36 installments and a $15 late charge,
    but equals the installments alone. We too leave the charge out of the accumulation.
  Installment rate: >-
    The $493 installment fits interest of 7.8%, although the price that it finances was discounted
    at 7.3%. We use 7.8%.
  Consultant 8: >-
    A return of 7.8% less inflation of 2.2% is printed as 5.7%, which suggests that unrounded
    figures lie behind the table.
  Counts of participants: >-
    The published audit counts a participant once for each fall or spring term attended, over all
    years. Our tables repeat those counts, which are therefore of terms and not of people.
  Projections: >-
    The published projections at 7.8% and 7.0% are pictures that are not in the text that we worked
    from, so we cannot compare ours with them. Its text says that a point of return is worth four to
    five points of funded ratio, and that the median return takes the deficit above $100 million.
    Ours were fitted to neither statement. They agree with the second, and give 3.8 points for the
    first, so our estimated payments probably fall somewhat early and understate the cost of a lower return.
  Our own additions: >-
    The published audit states no tolerance, does not rank its recommendations, and does not say what
    schools’ billing means for the liability. It gives the range for college tuition growth without
    recommending a change in the long-term rate.
