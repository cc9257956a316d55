from uuid import UUID

from accounts.models import User
from accounts.users import require_admin
from administration.operation import storage, work
from api.views import endpoint


@endpoint()
def get_work(user: User) -> work.Work:
    """What is running and waiting in all projects, and the workers. For administrators."""
    require_admin(user)
    return work.read()


@endpoint()
def cancel_any_run(user: User, run_id: UUID) -> None:
    """Stop a run in any project. One that has ended stays as it is. For administrators."""
    require_admin(user)
    work.cancel(user, run_id)


@endpoint()
def get_storage(user: User) -> storage.Storage:
    """The size of the database, and the projects that take most of it. For administrators."""
    require_admin(user)
    return storage.read()
