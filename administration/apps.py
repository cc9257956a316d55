from django.apps import AppConfig


class AdministrationConfig(AppConfig):
    name = "administration"

    def ready(self) -> None:
        from accounts.leavers import was_shut_out, was_suspended
        from administration.people.leavers import end_their_work, show_to_colleagues, void_their_links

        was_suspended.connect(show_to_colleagues)
        for follow in (end_their_work, void_their_links, show_to_colleagues):
            was_shut_out.connect(follow)
