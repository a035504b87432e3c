"""An administrator's heading is matched to ours, and an ordinary extra column to nothing."""

import pytest

from valuation_core.files.tables.layout.resemblance import resembled

MEANT = {
    "id": "Acct No|Contract Number|ACCOUNT_ID|Contract #",
    "type": "Plan Type|Product|Contract Type|PROD_CD|tpye",
    "status": "Acct Status|Contract Status|ACCTSTATUS|Stauts|STAT_CD",
    "purchase_date": "Date Purchased|PURCH_DT|Sale Date|Contract Date|purchse_date",
    "entrance_year": "Projected Enrollment Year|Matric Yr|PEY|HS Grad Year|entrance_yaer",
    "birth_date": "DOB|Beneficiary D.O.B.|Date of Birth|Birthdate|BENE_BIRTH_DT",
    "grade": "Current Grade|Grade Level",
    "payment_plan": "Pay Option|PMT_PLAN|Payment Schedule",
    "count": "Number of Contracts|Contracts|Qty",
    "units_bought": "Units Purchased|Semesters Sold|Units|LS Units Purchased|unit_bougth",
    "units_used": "Semesters Used|Units Distributed|CreditHoursRedeemed|Years Used|units_usd",
    "units_remaining": "Unit Balance|Unused Credits|Semesters Left",
    "paid_in": "Total Paid|Amount Paid to Date|Contributions",
    "account_balance": "Balance|Acct Bal|Account Value",
    "frozen_value": "Frozen Amount",
    "installment": "Monthly Payment|Instalment|Payment Amount",
    "payments_remaining": "Payments Left|No. of Remaining Installments|PMTS_REM",
}
ORDINARY = (
    "Name|Purchaser|Beneficiary Name|First Name|Address|City|State|County|Country|Zip|Phone|Email|"
    "SSN|Marital Status|Purchaser DOB|Phone Type|Phone Number|Unit Price|Last Payment Date|Notes|"
    "Gender|Status Date|Discount|Comments|Agent|Region|Account Owner|Student|Apt Unit|Run Date|"
    "School|Plan Administrator|Updated|User|Payer|Holder"
)


@pytest.mark.parametrize("name", MEANT)
def test_a_heading_resembles_the_column_that_it_means(name):
    headings = MEANT[name].split("|")
    assert {h: resembled(h, MEANT) for h in headings} == dict.fromkeys(headings, name)


def test_an_ordinary_column_resembles_nothing():
    assert {h: name for h in ORDINARY.split("|") if (name := resembled(h, MEANT))} == {}
