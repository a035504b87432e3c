"""Turns section notebooks into a checked report. `build` names the stages in order."""
