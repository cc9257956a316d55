import uuid

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from knox.models import AbstractAuthToken


class UserManager(BaseUserManager["User"]):
    def create_user(self, username: str, password: str | None = None, **fields: object) -> "User":
        user = self.model(username=self.model.normalize_username(username), **fields)
        user.set_password(password)
        user.save()
        return user

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=self.model.normalize_username(username or ""))


class User(AbstractBaseUser):  # type: ignore[django-manager-missing]
    """An administrator looks after accounts, and has no rights in other people's projects."""

    username = models.CharField(max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(max_length=150, blank=True)
    is_admin = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)
    created = models.DateTimeField(auto_now_add=True)
    # In lower case. Anyone can type in any address, so use `verified_email`.
    email = models.EmailField(blank=True, default="")
    email_verified = models.BooleanField(default=False)

    objects = UserManager()

    USERNAME_FIELD = "username"

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "email", condition=models.Q(email_verified=True), name="one_account_for_a_verified_address"
            ),
            models.CheckConstraint(
                condition=~models.Q(email="", email_verified=True), name="only_an_address_is_verified"
            ),
        ]

    @classmethod
    def normalize_username(cls, username: str) -> str:
        # Folded here, because SQLite ignores case in ASCII only.
        return super().normalize_username(username).strip().lower()

    @property
    def display_name(self) -> str:
        return self.name or self.username

    @property
    def verified_email(self) -> str:
        """Where mail for this user goes. Empty if there is no such place."""
        return self.email if self.email_verified else ""


class Token(AbstractAuthToken):
    """An API token. Only its hash is stored; `handle` names it in routes."""

    handle = models.UUIDField(default=uuid.uuid4, unique=True)
    name = models.CharField(max_length=100, blank=True)
