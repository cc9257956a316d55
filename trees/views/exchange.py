"""Models in and out, as files."""

from typing import Annotated, Literal
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from msgspec import Meta, Struct, field

from accounts.models import User
from api.downloads import attachment
from api.views import endpoint
from audit.acts import Act
from audit.log import record
from hazardtree.formats.files import MEDIA_TYPES, Format, export_warnings, table_bytes, write_bytes
from hazardtree.formats.importing import ReadOptions
from hazardtree.formats.tables.template import TEMPLATE
from hazardtree.model.faults import Fault
from trees import imports
from trees.access import get_project
from trees.imports import ImportMode, ImportPreview
from trees.snapshots import load_model


class NewImport(Struct):
    """Several files make one model. `name` replaces the one that they give the project."""

    file: list[UploadedFile]
    options: ReadOptions = ReadOptions()
    name: Annotated[str, Meta(max_length=1000)] = ""


class ProjectImport(Struct):
    """`merge` adds parts and changes those with the same id; `replace` keeps only what the files hold."""

    file: list[UploadedFile]
    options: ReadOptions = ReadOptions()
    mode: ImportMode = "merge"
    base_revision: int | None = None


class Imported(Struct):
    id: UUID
    revision: int
    warnings: list[Fault]


class ExportChoice(Struct):
    format: Format = field(default="json", name="as")
    revision: int | None = None


class TemplateChoice(Struct):
    format: Literal["csv", "xlsx"] = field(default="xlsx", name="as")


@endpoint(status=201)
def import_project(user: User, form: NewImport) -> Imported:
    """Create a project from JSON, Open-PSA XML, CSV, TSV, XLSX, XLS or ODS. You become its owner."""
    project, warnings = imports.import_project(user, form.file, form.options, form.name)
    return Imported(project.pk, project.revision, warnings)


@endpoint()
def preview_import(form: NewImport) -> ImportPreview:
    """How the files would be read as a new project. Nothing is stored."""
    return imports.preview(form.file, form.options)


@endpoint(status=201)
def import_into_project(user: User, project_id: UUID, form: ProjectImport) -> Imported:
    """Import files as one change, which can be undone. A table of ids and values updates those values."""
    project = get_project(user, project_id, "editor")
    return Imported(
        project.pk,
        *imports.import_into(user, project, form.file, form.options, form.mode, form.base_revision),
    )


@endpoint()
def preview_project_import(user: User, project_id: UUID, form: ProjectImport) -> ImportPreview:
    """What the files would change in the project. Nothing is stored."""
    return imports.preview(form.file, form.options, get_project(user, project_id, "editor"), form.mode)


@endpoint(produces=list(MEDIA_TYPES.values()))
def export_project(user: User, project_id: UUID, query: ExportChoice) -> HttpResponse:
    """The model as a file, as it is or as it was at `revision`. Only JSON holds all of it."""
    project = get_project(user, project_id)
    model = load_model(project, query.revision)
    data = write_bytes(model, query.format).data
    detail = f"Revision {query.revision or project.revision}, as {query.format}"
    record(Act.MODEL_EXPORTED, user, project=project, detail=detail)
    return attachment(data, MEDIA_TYPES[query.format], model.name, query.format)


@endpoint()
def list_export_warnings(user: User, project_id: UUID, query: ExportChoice) -> list[Fault]:
    """What an export in this format would leave out or change."""
    return export_warnings(load_model(get_project(user, project_id), query.revision), query.format)


@endpoint(produces=[MEDIA_TYPES["csv"], MEDIA_TYPES["xlsx"]])
def download_template(query: TemplateChoice) -> HttpResponse:
    """A small table to fill in and import."""
    data = table_bytes(TEMPLATE, query.format)
    return attachment(data, MEDIA_TYPES[query.format], "hazardtree template", query.format)
