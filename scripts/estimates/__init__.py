"""The estimated inputs of the examples. Run one as `python -m scripts.estimates.kapt_2021`.

Each is fitted to base-case figures of the published report, and to nothing else.
"""
