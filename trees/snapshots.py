"""A project's model at one revision.

No lock is held. The tables are read as they are, and then each part that was edited after the
wanted revision is put back. That also mends a reading that an edit has overtaken.
"""

from msgspec.structs import replace

from hazardtree.methods.request import select_tree
from hazardtree.methods.settings import Settings
from hazardtree.model.project import Model
from hazardtree.model.reach import restrict
from trees.access import require_revision
from trees.models import Project
from trees.storage import log
from trees.storage.entries import PART_TYPES, assemble
from trees.storage.reading import read_all, read_below


def load_model(project: Project, revision: int | None = None) -> Model:
    """By default at `project.revision`, even if others have edited since that was read."""
    revision = project.revision if revision is None else revision
    require_revision(project, revision)
    entries = read_all(project)
    since = log.net_edits(log.read(log.edits_after(project, revision)))
    return assemble(entries | {address: edit.before for address, edit in since.items()})


def load_top(
    project: Project, top: str | None = None, revision: int | None = None, tree: str | None = None
) -> Model:
    """Only what one top event depends on. `top` and `tree` choose it as in the settings of an analysis."""
    settings = Settings(top=top, tree=tree)
    model = (revision in (None, project.revision) and _load_causes(project, settings)) or load_model(
        project, revision
    )
    chosen = select_tree(model, settings)
    model = restrict(model, chosen.top)
    if tree is None or any(each.id == tree for each in model.trees):
        return model
    # The tree's own top is above the one that is wanted. Its id must stay known, but not its target.
    return replace(model, trees=(replace(chosen, id=tree), *model.trees))


def _load_causes(project: Project, settings: Settings) -> Model | None:
    """All but the events that do not matter. None if the top is unknown, or an edit came in between."""
    entries = read_all(project, PART_TYPES.keys() - {"event"})
    outline = assemble(entries)
    top = settings.top
    if top is None:
        top = next((each.top for each in outline.trees if settings.tree in (None, each.id)), "")
    entries |= read_below(project, [top])
    groups = [group for group in outline.groups if any(("event", name) in entries for name in group.members)]
    entries |= read_below(project, {name for group in groups for name in group.members})
    overtaken = project.changes.filter(revision__gt=project.revision).exists()
    return None if overtaken or ("event", top) not in entries else assemble(entries)
