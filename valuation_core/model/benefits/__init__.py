"""What a formula pays. Tuition, refunds and cancellations all go through these steps.

1. `stakes`: the units being paid, and each amount of a formula as facts times prices.
2. `claims`: a single amount is summed over contracts at once. A greater or lesser of several
   depends on each contract, and is kept in `parcels`.
3. `prices`: on each path of an economy, those prices turn the claims into dollars.
"""
