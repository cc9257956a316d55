"""The server's settings for tests that run Django in their own process."""

import atexit
import os
import shutil
import tempfile
from unittest import mock

_folder = tempfile.mkdtemp(prefix="hazardtree-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

with mock.patch.dict(os.environ, HAZARDTREE_DATA_DIR=_folder):
    from config.settings import *  # noqa: F403
    from config.settings import CHANNEL_LAYERS, DATABASES

# Names of their own let several test runs share one PostgreSQL and one Redis.
REDIS_PREFIX = CHANNEL_LAYERS["default"]["CONFIG"]["prefix"] = f"hazardtree-tests-{os.getpid()}"
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that threads lock each other out as they do in a real server.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/tests.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"hazardtree_tests_{os.getpid()}"}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
LOGGING_CONFIG = None
WHITENOISE_AUTOREFRESH = True
