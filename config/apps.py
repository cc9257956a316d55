from django.apps import AppConfig

from config.data_version import watch_for_newer_data


class Config(AppConfig):
    """Installed so that every process that starts Django passes through here."""

    name = "config"

    def ready(self) -> None:
        watch_for_newer_data()
