# What each cell of release 1.0's standard notebooks has become: its id, and then the ids of the
# paragraphs that now say the same. An edited cell takes the place of those, and a deleted one
# keeps them out. A * stands for any ending. A cell that shows the same exhibit needs no entry.
# A | parts the old cell's paragraphs, each of which goes with any headings above it.

# Exhibits whose id is not the name of their function.
ids:
  contracts_by_entrance: by-entrance
  contracts_by_payment: by-payment
  example_installments: installments
  experience_chart: outlooks-chart
  experience_projections: outlook-projections
  installment_prices: installments
  lump_sum_prices: prices
  outlook_chart: outlooks-chart
  scenario_results: sensitivity-table

sections:
  assets:
    2: heading value* receivables
  assumptions:
    2: heading method* discounting* return-* assets-*
  audit_assumptions:
    2: heading introduction
    3: bases
    5: return-heading return-outlooks
    8: return-median return-horizon return-longer return-inside return-outside return-gross
    10: select-heading select-why select-effect
  audit_briefing:
    2: agree differ
    5: return-heading
    9: reserve-heading
    11: decision-heading
  audit_pricing:
    2: heading introduction
    4: expenses-heading expenses-own expenses-as-valued
    5: expenses-faults
    7: late-heading late-example late-remedy
    9: billing-heading billing billing-more billing-less billing-same
  audit_recommendations:
    2: heading introduction
    3: reconcile
    4: return
    5: return-keep
    6: select
    7: expenses
    8: bias
    9: weights
    10: late
    11: billing
    12: reserve
  audit_results:
    2: heading reported computed agree differ
    4: reserve-heading reserve
  audit_summary:
    2: heading
    4: agree differ
    5: return-high return-fair
    7: billing
    9: reserve
  audit_tuition:
    2: heading recomputed not-recomputed
    3: weights
    4: bias-heading bias
    5: bias-elsewhere
  briefing:
    2: position-heading
    5: year-* first-year-heading
    7: pays-all-heading runs-out-heading exhausted-heading projection
    9: risk-heading risk
    10: risk-tests
    11: simulation*
    13: decide-target-* decide-premium-* decide-request decide-repayment
  contracts:
    2: contracts-heading* contracts-ahead contracts-past contracts-adjustments
  data_review:
    2: review-heading review-scope
    3: review-no-faults review-faults-*
    5: review-totals-*
    7: review-reconciled review-partly-reconciled
    8: review-not-reconciled
  discussion:
    2: heading standing-* | ratio-meaning
    3: smoothed
    4: sound
    5: shortfall shortfall-exhausted shortfall-overdrawn
    7: year-heading year-gain year-loss year-even
    8: year-model year-mixed-models
    9: year-heading year-first
    10: year-contributions
    11: ratio-fell
    12: investment-gain investment-loss
    13: investment-gain-smoothed investment-loss-smoothed
    14: tuition-gain tuition-loss
    16: payments
    18: changes-heading unchanged assumptions-changed terms-changed
    21: outlook-*
    22: close-call
    23: depletion-moved
  financial_statements:
    2: heading lead | position* pays-all* runs-out exhausted guarantee
  funded_status:
    2: heading meaning
    3: median
    4: schedule
    6: present-values-lead
  funding_policy:
    2: heading none
    3: heading target-*
    4: premium*
    6: request*
    7: repayment*
  gain_loss:
    2: heading none meaning method*
    5: remainder
    6: behavior* strays
  glide_path:
    2: heading purpose | comparison
  letter:
    2: opening | result-* guarantor
    3: revision
    4: changed-draft
    5: illustration*
    6: purpose | data data-illustration | model | uncertainty
    7: certification
  outlooks:
    2: heading lead
  pricing:
    2: heading
    3: illustrative
    4: method-* | steps-heading steps bias
    6: implicit
    10: installments-heading installments
    12: late-heading late
    14: billing-heading billing
    16: sales-heading sales sales-ratio sales-depletion
  program:
    2: heading introduction
  projections:
    2: heading lead
    3: projection-lead* equivalent-return
    4: solvency-lead
    5: deferred-losses*
  replication:
    2: heading
    3: illustration
    4: comparison no-comparison
    5: estimates
  risk:
    2: heading | investment* | tuition* | behavior
    5: maturity-outflow maturity-heavy-outflow
    6: maturity-inflow
    7: low-risk*
  sensitivity:
    2: heading lead
    5: range-lead
    6: range-chart
  simulation:
    2: heading lead
    3: depletion-heading depletion-table-lead depletion depletion-sooner
    6: enough-heading enough
    7: median
    10: varies-heading varies
  smoothing:
    2: heading method corridor pool*
    3: limited
  summary:
    2: heading
    4: position-surplus position-deficit position-no-assets position-overdrawn
    6: decide-appropriation* decide-source decide-now decide-one-year
    8: pays-all*
    9: decide-target-* decide-premium-*
    10: first-year*
    11: year-gain year-loss year-even
    12: risk
    13: risk
    14: risk-simulated
  tuition:
    2: heading average given
