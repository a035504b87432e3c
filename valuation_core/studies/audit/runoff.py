"""The fund under audit as a case that the model can value again, with or without a census."""

from dataclasses import replace

import numpy as np

from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.params.assumptions import Expenses
from valuation_core.inputs.params.audit import Reported, Runoff
from valuation_core.model.case import Case
from valuation_core.model.result import value
from valuation_core.studies.base_case import with_schedule


def scaled_to(reported: Reported, runoff: Runoff, case: Case) -> Case:
    """The pattern of payments, in the amounts that give the reported present values.

    The pattern includes expenses, and all of it moves with the first payout's tuition.
    """
    plain = Case(case.plan, case.date, case.terms, case.assumptions, case.tuition, reported.assets)
    plain = plain.assuming(expenses=Expenses(), outcomes=())

    def times(outgo: float, income: float) -> Case:
        payments = outgo * np.array(runoff.payments, float)
        receipts = income * np.array(runoff.contract_payments or (0,), float)
        schedule = Schedule({}, {}, payments, np.zeros_like(payments))
        return with_schedule(replace(plain, contract_payments=receipts), schedule)

    unscaled = value(times(1, 1))
    return times(
        reported.liability / unscaled.liability,
        reported.pv_contract_payments / (unscaled.pv_contract_payments or 1),
    )
