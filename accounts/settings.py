"""The settings of sign-in, lock-out, tokens, single sign-on and the second factor."""

from datetime import timedelta

from accounts.sign_on.configuration import read_sign_on

AUTH_USER_MODEL = "accounts.User"
SESSION_ENGINE = "accounts.sessions"
SESSION_BACKEND = "accounts.sessions.Backend"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", SESSION_BACKEND]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# Name and address together: an office shares one address, and a stranger must not lock a user out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
AXES_LOCKOUT_CALLABLE = "accounts.sign_in.locked_out"

KNOX_TOKEN_MODEL = "accounts.Token"
REST_KNOX = {"TOKEN_TTL": None, "TOKEN_MODEL": KNOX_TOKEN_MODEL}
# Knox's migrations would create the table of the model that ours replaces.
MIGRATION_MODULES = {"knox": None}

SSO, SSO_ONLY = read_sign_on()

# allauth speaks the protocols and keeps the rows. Its pages and its own table of addresses are not used.
ACCOUNT_USER_MODEL_EMAIL_FIELD = None
SOCIALACCOUNT_REQUESTS_TIMEOUT = 5
MFA_TOTP_ISSUER = "Hazardtree"
MFA_RECOVERY_CODE_DIGITS = 12
