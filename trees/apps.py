from django.apps import AppConfig


class TreesConfig(AppConfig):
    name = "trees"

    def ready(self) -> None:
        from accounts.users import access_withdrawn
        from trees.live.broadcast import announce_withdrawal

        access_withdrawn.connect(announce_withdrawal)
