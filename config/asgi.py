"""The web server's application: HTTP and the projects' sockets."""

import gc
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import django
from channels.routing import ProtocolTypeRouter

from config.affinity import take_a_core
from config.data_version import exit_unless_migrated

# On any other status, Uvicorn starts the process again for ever.
_FAILED_TO_START = 3

take_a_core()
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ["HAZARDTREE_WEB_PROCESS"] = "1"
django.setup(set_prefix=False)
# Uvicorn imports this inside its event loop, where Django allows no query.
with ThreadPoolExecutor(1) as _aside:
    _aside.submit(exit_unless_migrated, status=_FAILED_TO_START).result()

from analysis.workers.chores import add_chore  # noqa: E402
from analysis.workers.housekeeping import lifespan  # noqa: E402
from config.handler import OneThreadHandler  # noqa: E402
from config.request_size import limit_size  # noqa: E402
from trees.changes.committing import take_back_all  # noqa: E402
from trees.routing import application as sockets  # noqa: E402

add_chore(take_back_all, seconds=60)
http = limit_size(OneThreadHandler())
application = ProtocolTypeRouter({"http": http, "websocket": sockets, "lifespan": lifespan})

# A large change or fetch allocates a million small objects, and would spend a third of its time collecting.
# Each collection stops all other requests, so the frequent ones must also be short.
gc.freeze()
gc.set_threshold(25_000, 3, 200)
# A small edit asks for the interpreter a hundred times, and each time waits this long for a large one.
sys.setswitchinterval(0.001)
