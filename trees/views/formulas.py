"""Previews of the physics behind limit states. They store nothing."""

from typing import Annotated
from uuid import UUID

from msgspec import Meta

from accounts.models import User
from api.decoding import Body
from api.views import endpoint
from hazardtree.methods.limit_states import preview
from hazardtree.model.ids import MAX_ID_LENGTH
from trees.access import get_project
from trees.snapshots import load_model
from trees.storage.entries import assemble
from trees.storage.reading import read_all
from trees.views.projects import AtRevision


class TypedFormula(Body):
    """`definition` is the id of the intermediate value that the formula is for, to find a circular one."""

    formula: str
    definition: Annotated[str, Meta(max_length=MAX_ID_LENGTH)] | None = None


@endpoint()
def preview_physics(user: User, project_id: UUID, query: AtRevision) -> preview.PhysicsPreview:
    """Each variable's density, the nominal values, and the safety factors of each load combination."""
    return preview.preview_physics(load_model(get_project(user, project_id), query.revision))


@endpoint()
def check_formula(user: User, project_id: UUID, body: TypedFormula) -> preview.FormulaCheck:
    """A formula's faults with their places, or its value at nominal values."""
    project = get_project(user, project_id, "editor")
    model = assemble(read_all(project, ("project", "variable", "definition")))
    return preview.check_formula(model, body.formula, body.definition)
