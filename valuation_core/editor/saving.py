"""A Jupyter server extension: our notebooks are saved as words and code, without their outputs.

Installing the package enables it, so a save with no edit changes no file, however Lab was started.
"""

from typing import Any

from valuation_core.editor.stripping import stripped


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_saving)


def _before_saving(model: dict[str, Any], **_: object) -> None:
    if model["type"] == "notebook" and "prepaid" in model["content"].get("metadata", {}):
        model["content"] = stripped(model["content"])
