"""Notebooks made in memory."""

from typing import Any

from nbformat import NotebookNode, from_dict

from valuation_core.narrative.drafting.stored import KERNELSPEC


def notebook(cells: list[dict[str, Any]]) -> NotebookNode:
    content = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": KERNELSPEC}}
    node: NotebookNode = from_dict({**content, "cells": cells})  # type: ignore[no-untyped-call]
    return node


def code_cell(source: str, id: str, **metadata: object) -> dict[str, Any]:
    cell = {"cell_type": "code", "id": id, "source": source, "metadata": metadata}
    return {**cell, "outputs": [], "execution_count": None}
