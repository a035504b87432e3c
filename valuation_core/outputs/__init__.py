"""Each form that a report takes. Knows no actuarial mathematics."""
