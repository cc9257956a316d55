import uuid
from typing import Literal

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from knox.models import AbstractAuthToken

Requirement = Literal["nobody", "administrators", "everyone"]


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
    link_mailed = models.DateTimeField(null=True, blank=True)
    # How often all of this user's sessions have been ended.
    sign_outs = models.PositiveIntegerField(default=0)
    # An inactive account that is not shut out is only suspended: it keeps its sessions and tokens.
    is_shut_out = models.BooleanField(default=False)
    erased = models.BooleanField(default=False)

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
            models.CheckConstraint(
                condition=~models.Q(erased=True, is_active=True), name="an_erased_account_is_shut_out"
            ),
            models.CheckConstraint(
                condition=~models.Q(is_shut_out=True, is_active=True), name="a_shut_out_account_is_inactive"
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

    @property
    def uses_password(self) -> bool:
        return self.has_usable_password() and not settings.SSO_ONLY

    def get_session_auth_hash(self) -> str:
        """A session lasts while this stays the same. Without additions it is what earlier releases stored."""
        additions = [str(self.sign_outs)] * bool(self.sign_outs) + ["sso"] * settings.SSO_ONLY
        return ".".join([super().get_session_auth_hash(), *additions])


class Policy(models.Model):
    """What administrators have decided. There is one row at most."""

    second_factor: "models.CharField[Requirement, Requirement]" = models.CharField(
        max_length=20, default="nobody"
    )

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_policy")]

    def __str__(self) -> str:
        return f"a second factor for {self.second_factor}"

    @classmethod
    def current(cls) -> "Policy":
        return cls.objects.first() or cls(pk=1)

    @classmethod
    def locked(cls) -> "Policy":
        """Transactions that change the policy, or who is an administrator, take turns by this lock."""
        return cls.objects.select_for_update().get_or_create(pk=1)[0]


class Token(AbstractAuthToken):
    """An API token. Only its hash is stored; `handle` names it in routes."""

    handle = models.UUIDField(default=uuid.uuid4, unique=True)
    name = models.CharField(max_length=100, blank=True)
