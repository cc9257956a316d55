"""Django's settings. All that differs between installations comes from the environment."""

import hashlib
import os

from django.http.request import split_domain_port

from accounts.settings import *  # noqa: F403
from api.settings import *  # noqa: F403
from config import environment, folders
from hazardtree.formats.limits import MAX_MEMBERS
from outbox.settings import mail_settings

DATA_DIR = folders.data_dir()
SECRET_KEY = os.environ.get("HAZARDTREE_SECRET_KEY") or folders.secret_key(DATA_DIR)
DEBUG = False

INSTALLED_APPS = [
    "config",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "knox",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.mfa",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "audit",
    "outbox",
    "accounts",
    "trees",
    "analysis",
    "libraries",
    "inbox",
    "reviews",
    "administration",
]
MIDDLEWARE = [
    "administration.operation.metrics.measure_requests",
    "config.logs.log_requests",
    "audit.origin.remember_origin",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "config.pages.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "config.outages.OutageMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}]
TIME_ZONE = "UTC"
USE_I18N = False
DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 2**20
DATA_UPLOAD_MAX_NUMBER_FILES = MAX_MEMBERS

# Each request has a thread of its own, so the web server needs a pool. A worker has one connection.
DATABASES = {"default": environment.database(DATA_DIR, pooled="HAZARDTREE_WEB_PROCESS" in os.environ)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = environment.redis_url() or f"unix://{folders.valkey_socket(DATA_DIR)}"
# Installations with different databases can share one Redis and never see each other's messages.
REDIS_PREFIX = f"hazardtree-{hashlib.sha256(DATABASES['default']['NAME'].encode()).hexdigest()[:12]}"
CHANNEL_LAYERS = {
    "default": {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [{"address": REDIS_URL, "socket_connect_timeout": 1}], "prefix": REDIS_PREFIX},
    }
}

RUNS_PER_USER = int(environment.number("HAZARDTREE_RUNS_PER_USER", 8))
RUN_MEMORY_LIMIT = int(environment.number("HAZARDTREE_RUN_MEMORY", 8000))
RUN_KEEP_DAYS = environment.number("HAZARDTREE_KEEP_DAYS", 30)
METRICS_TOKEN = os.environ.get("HAZARDTREE_METRICS_TOKEN", "")
HEARTBEAT_SECONDS = environment.number("HAZARDTREE_HEARTBEAT", 5)

FRONTEND_DIR = folders.frontend_dir()
STATIC_URL = "/static/"
# Files are served from where they are installed, so nothing has to be collected or written.
WHITENOISE_USE_FINDERS = True
WHITENOISE_ROOT = FRONTEND_DIR if FRONTEND_DIR.is_dir() else None
WHITENOISE_AUTOREFRESH = "HAZARDTREE_FRONTEND" in os.environ
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/assets/"
WHITENOISE_ALLOW_ALL_ORIGINS = False

_public = environment.public_url()
PUBLIC_URL = _public.geturl() if _public else None
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if _public:
    ALLOWED_HOSTS.append(split_domain_port(_public.netloc)[0])
    CSRF_TRUSTED_ORIGINS = [_public.geturl()]
if _public and _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^api/v1/health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

globals().update(mail_settings())

LOGGING_CONFIG = "config.logs.configure"
LOGGING = {"level": os.environ.get("HAZARDTREE_LOG_LEVEL", "info").upper()}
