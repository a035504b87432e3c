"""What a build imports. The process that command.py forks from imports this, and nothing else."""

from valuation_core.outputs.pdf.libraries import loading_pango
from valuation_core.run.startup import collector_paused, preload

with collector_paused(), loading_pango():
    preload("valuation_core.inputs.consistency.checks", "papermill", "nbconvert", "weasyprint")
    preload(
        "valuation_core.cli",
        "valuation_core.publish.build",
        "valuation_core.publish.setting",
        "valuation_core.outputs.pdf.printing",
        "valuation_core.outputs.word.writer",
        "valuation_core.outputs.workbook.writer",
    )
