from base64 import b64encode
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from msgspec import Struct
from msgspec.structs import asdict

from accounts.models import User
from api.errors import invalid
from api.views import endpoint
from hazardtree.report.logo import MOST_LOGO_BYTES, checked_logo
from reviews.control import set_control
from reviews.lookup import control_of
from reviews.models import DocumentControl
from reviews.payloads import Control, ControlUpdate
from trees.access import get_project


class NewLogo(Struct):
    file: UploadedFile


@endpoint()
def get_document_control(user: User, project_id: UUID) -> Control:
    """The company, document number, paper size and logo that the project's next issue will carry."""
    return _shown(control_of(get_project(user, project_id)))


@endpoint()
def update_document_control(user: User, project_id: UUID, body: ControlUpdate) -> Control:
    """Change them. Reports that were issued stay as they are."""
    given = {name: value for name, value in asdict(body).items() if value is not None}
    return _shown(set_control(user, project_id, **given))


@endpoint()
def set_logo(user: User, project_id: UUID, form: NewLogo) -> Control:
    """A PNG or JPEG picture of up to 1 MB. It is drawn anew at the size that the title page needs."""
    get_project(user, project_id, "editor")
    if (form.file.size or 0) > MOST_LOGO_BYTES:
        raise invalid("logo", f"The logo is past the limit of {MOST_LOGO_BYTES:,} bytes. Save it smaller.")
    return _shown(set_control(user, project_id, logo=checked_logo(form.file.read())))


@endpoint()
def remove_logo(user: User, project_id: UUID) -> Control:
    """Have the next issue carry no logo."""
    return _shown(set_control(user, project_id, logo=None))


def _shown(control: DocumentControl) -> Control:
    logo = f"data:image/png;base64,{b64encode(control.logo).decode()}" if control.logo else None
    return Control(control.company, control.number, control.paper, logo)
