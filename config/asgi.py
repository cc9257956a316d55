"""The web server's application: HTTP and the projects' sockets."""

import gc
import os

from channels.routing import ProtocolTypeRouter
from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ["HAZARDTREE_WEB_PROCESS"] = "1"
http = get_asgi_application()

from analysis.housekeeping import lifespan  # noqa: E402
from config.request_size import limit_size  # noqa: E402
from trees.routing import application as sockets  # noqa: E402

application = ProtocolTypeRouter({"http": limit_size(http), "websocket": sockets, "lifespan": lifespan})

# A large change or fetch allocates a million small objects, and would spend a third of its time collecting.
gc.freeze()
gc.set_threshold(50_000, 20, 20)
