"""Where a workspace keeps its params, notebooks, templates, reports and issued revisions."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.standard import STANDARD

WORKSPACE_VARIABLE = "PREPAID_WORKSPACE"
NAME = re.compile(r"[a-z0-9][a-z0-9_-]*")
_KEPT_STANDARD = re.compile(r"^issued/[^/]+/\d+/revision-\d+/sources/(?=standard/)")


@dataclass(frozen=True)
class Workspace:
    """A folder that holds `params/`."""

    root: Path

    @classmethod
    def find(cls, folder: Path | None = None) -> "Workspace":
        """The given folder, else $PREPAID_WORKSPACE, else the current one or one above it."""
        named = folder or os.environ.get(WORKSPACE_VARIABLE)
        start = Path(named or ".").resolve()
        for candidate in [start] if named else [start, *start.parents]:
            if (candidate / "params").is_dir():
                return cls(candidate)
        raise UserError.at(
            str(start),
            "has no params folder. Pass --workspace DIR, or create one with `prepaid init DIR`.",
        )

    @property
    def params(self) -> Path:
        return self.root / "params"

    @property
    def notebooks(self) -> Path:
        return self.root / "notebooks"

    def drafts(self, plan: str, year: int) -> Path:
        """The notebooks of one year alone."""
        return self.notebooks / plan / str(year)

    def notebook_folders(self, plan: str, year: int | None) -> list[Path]:
        """The year's comes first, then the plan's, then the shared one."""
        return [*([self.drafts(plan, year)] if year else []), self.notebooks / plan, self.notebooks]

    @property
    def templates(self) -> Path:
        return self.root / "templates"

    def reports(self, plan: str, year: int) -> Path:
        return self.root / "reports" / plan / str(year)

    @property
    def issued(self) -> Path:
        return self.root / "issued"

    def kept(self, plan: str, year: int, revision: int) -> Path:
        """An issued revision's outputs, with what made them under `sources/`."""
        return self.issued / plan / str(year) / f"revision-{revision}"

    def standard_folders(self, plan: str, year: int | None) -> list[Path]:
        """Each holds notebooks/ and templates/, for whatever the workspace has no copy of.

        An issued year looks first among those kept with it, so that a new release does not reword
        it. The package's are last.
        """
        found = (self.issued / plan / str(year)).glob("revision-[0-9]*/sources/standard")
        kept = sorted(found, key=lambda path: (len(path.parts[-3]), path.parts[-3]))
        return [*kept[-1:], STANDARD]

    def template_folders(self, plan: str, year: int) -> list[Path]:
        """The folders that may hold a template, the workspace's first."""
        standard = (folder / "templates" for folder in self.standard_folders(plan, year))
        return list(dict.fromkeys([self.templates, *standard]))

    def plans(self) -> list[str]:
        folders = (path for path in self.params.iterdir() if NAME.fullmatch(path.name))
        return sorted(path.name for path in folders if path.is_dir())

    def years(self, plan: str) -> list[int]:
        folders = self.plan_folder(plan).glob("[0-9][0-9][0-9][0-9]")
        return sorted(int(path.name) for path in folders if path.is_dir())

    def plan_folder(self, plan: str) -> Path:
        """A plan's params. Only a listed name is accepted, so none can leave `params/`."""
        if plan not in (plans := self.plans()):
            known = ", ".join(plans) or "none yet; start one with `prepaid new PLAN YEAR`"
            rule = "" if NAME.fullmatch(plan) else " A name has only a-z, 0-9, - and _."
            raise UserError.at("", f"There is no plan named {plan!r}. Plans: {known}.{rule}")
        return self.params / plan

    def year_folder(self, plan: str, year: int) -> Path:
        if year not in (years := self.years(plan)):
            known = ", ".join(map(str, years)) or "none yet"
            raise UserError.at("", f"{plan} has no valuation for {year}. Years: {known}.")
        return self.params / plan / str(year)

    def shown(self, path: Path) -> str:
        """A path as messages and manifests give it: relative to the workspace.

        A standard file is `standard/notebooks/letter.ipynb`, wherever it is installed or kept.
        """
        packaged = (STANDARD / "notebooks", STANDARD / "templates")
        if self.root != STANDARD and any(map(path.is_relative_to, packaged)):
            return f"standard/{path.relative_to(STANDARD).as_posix()}"
        name = (path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix()
        return _KEPT_STANDARD.sub("", name)


def named_valuation(name: str) -> tuple[str, int, int | None] | None:
    """The plan, year and any revision in a name such as our-plan/2030 or our-plan/2030@2."""
    if not (named := re.fullmatch(r"(?:params/)?([^/]+)/([0-9]{4})(?:@([0-9]+))?/?", name)):
        return None
    return named[1], int(named[2]), int(named[3]) if named[3] else None
