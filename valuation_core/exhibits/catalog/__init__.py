"""Every exhibit that a notebook can show. One that does not apply to a plan returns None.

Each function imported here is public, as `exhibits.<name>`.
"""
# ruff: noqa: F401

from valuation_core.exhibits.catalog.assets import (
    allocation,
    holdings,
    reconciliation,
    smoothing,
    smoothing_schedule,
)
from valuation_core.exhibits.catalog.assumptions import (
    assumed_growth,
    assumed_return,
    assumption_table,
    cancellation_rates,
    estimated_inputs,
    outcomes,
    payout_values,
    provisions,
    start_rates,
)
from valuation_core.exhibits.catalog.audit import audit_headlines, claims_reserves, results_compared
from valuation_core.exhibits.catalog.audit_assumptions import (
    bases_compared,
    consultant_returns,
    return_range_chart,
    return_ranges,
    select_price_chart,
    select_rates,
    time_invested,
    tuition_review,
)
from valuation_core.exhibits.catalog.audit_findings import (
    cost_chart,
    other_recommendations,
    ranked_recommendations,
    two_returns,
    two_returns_chart,
)
from valuation_core.exhibits.catalog.audit_prices import (
    bias_loads,
    expense_methods,
    tuition_weights,
)
from valuation_core.exhibits.catalog.common import require
from valuation_core.exhibits.catalog.contracts import (
    contracts_by_entrance,
    contracts_by_payment,
    entrance_chart,
    liability_by_payout,
    liability_by_type,
    supplied_years,
    type_chart,
)
from valuation_core.exhibits.catalog.data_review import (
    contract_reconciliation,
    control_totals,
    data_doubts,
    data_listing,
    data_tests,
)
from valuation_core.exhibits.catalog.experience import (
    study_bias_load,
    study_cancellations,
    study_data,
    study_economy,
    study_expenses,
    study_pace,
    study_proposals,
    study_refunds,
    study_refunds_paid,
    study_starts,
    study_summary,
)
from valuation_core.exhibits.catalog.experience_charts import (
    study_cancellation_chart,
    study_pace_chart,
    study_refund_chart,
    study_start_chart,
)
from valuation_core.exhibits.catalog.funded_status import (
    funded_history,
    present_values,
    principal_results,
    unfunded_payments,
)
from valuation_core.exhibits.catalog.funding_policy import (
    policy_provisions,
    premium_in_words,
    risk_premiums,
)
from valuation_core.exhibits.catalog.gain_loss import (
    amendments,
    changed_assumptions,
    gain_loss_chart,
    gain_loss_detail,
    gain_loss_summary,
    main_sources,
    payment_experience,
    tuition_experience,
)
from valuation_core.exhibits.catalog.pricing import (
    child,
    contract_in_words,
    example_contract,
    example_installments,
    expenses_in_words,
    installment_prices,
    lump_sum_prices,
    price_basis,
    price_steps,
)
from valuation_core.exhibits.catalog.pricing_studies import (
    billing,
    delinquency,
    future_sales,
    sales_chart,
)
from valuation_core.exhibits.catalog.projections import (
    experience_chart,
    experience_projections,
    outlook_chart,
    outlook_definitions,
    outlook_projections,
    payments_chart,
    projection,
    scenario_projections,
    solvency_projection,
)
from valuation_core.exhibits.catalog.replication import (
    has_published,
    replication_figures,
    replication_findings,
    replication_reconciliation,
    replication_series,
)
from valuation_core.exhibits.catalog.risk import break_even_in_words, risk_measures, risk_tests
from valuation_core.exhibits.catalog.sensitivity import (
    depletion_range,
    run_off_chart,
    scenario_definitions,
    scenario_range_chart,
    scenario_results,
    tornado_chart,
)
from valuation_core.exhibits.catalog.simulation import (
    chance,
    correlations,
    depletion_probability,
    fan_chart,
    fund_needed,
    required_fund_chart,
    simulation_variables,
    sufficiency,
)
from valuation_core.exhibits.catalog.summary import headlines, position_chart
from valuation_core.exhibits.catalog.tiers import (
    tier_basis,
    tier_changes,
    tier_chart,
    tier_doubts,
    tier_projection,
    tier_results,
    tier_scenarios,
)
from valuation_core.exhibits.catalog.tuition import (
    compound_increases,
    school_tables,
    tuition_chart,
    tuition_history,
    tuition_rates,
)
from valuation_core.exhibits.catalog.units import (
    unit_price,
    unit_roll_forward,
    unit_values,
    units_by_entrance,
)
