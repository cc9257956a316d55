from django.apps import AppConfig


class AdministrationConfig(AppConfig):
    name = "administration"

    def ready(self) -> None:
        from accounts.leavers import was_shut_out
        from administration.people.leavers import end_their_work

        was_shut_out.connect(end_their_work)
