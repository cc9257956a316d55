"""A project's model at one revision.

No lock is held. The tables are read as they are, and then each part that was edited after the
wanted revision is put back. That also mends a reading that an edit has overtaken.
"""

from msgspec.structs import replace

from hazardtree.methods.request import aims_of, select_tree, sequences_model
from hazardtree.methods.settings import Settings
from hazardtree.model.event_trees import EVENT_TREE_KINDS
from hazardtree.model.project import Model
from hazardtree.model.reach import events_asked, restrict, restrict_to_event_trees
from trees.access import require_revision
from trees.models import Project
from trees.storage import log
from trees.storage.entries import PART_TYPES, Address, Entry, assemble
from trees.storage.reading import read_all, read_below


def load_model(project: Project, revision: int | None = None) -> Model:
    """By default at `project.revision`, even if others have edited since that was read."""
    revision = project.revision if revision is None else revision
    require_revision(project, revision)
    entries = read_all(project)
    since = log.net_edits(log.read(log.edits_after(project, revision)))
    if log.was_taken_back(project):
        return load_model(project, revision)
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


def load_for(project: Project, settings: Settings, revision: int | None = None) -> Model:
    """Only what an analysis with these settings needs."""
    aims = aims_of(None, settings)
    if not aims.event_trees:
        return load_top(project, settings.top, revision, settings.tree)
    if aims.tree:
        return load_model(project, revision)
    model = None
    if revision in (None, project.revision):
        entries = read_all(project, PART_TYPES.keys() - {"event"})
        # An edit that came in between may have left these parts at odds with each other.
        if not log.is_overtaken(project):
            model = _with_causes(project, entries, events_asked(sequences_model(assemble(entries), settings)))
    return restrict_to_event_trees(sequences_model(model or load_model(project, revision), settings))


def _load_causes(project: Project, settings: Settings) -> Model | None:
    entries = read_all(project, PART_TYPES.keys() - {"event", *EVENT_TREE_KINDS})
    top = settings.top
    if top is None:
        top = next((each.top for each in assemble(entries).trees if settings.tree in (None, each.id)), "")
    return _with_causes(project, entries, [top])


def _with_causes(project: Project, entries: dict[Address, Entry], tops: list[str]) -> Model | None:
    """Adds the events that matter. None if a top is unknown, or an edit came in between."""
    groups = assemble(entries).groups
    entries |= read_below(project, tops)
    touched = [group for group in groups if any(("event", name) in entries for name in group.members)]
    entries |= read_below(project, {name for group in touched for name in group.members})
    whole = all(("event", top) in entries for top in tops)
    return assemble(entries) if whole and not log.is_overtaken(project) else None
