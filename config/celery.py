"""The Celery application. Its messages only wake workers: what is to be done is in the database."""

import os

from celery import Celery, signals
from django.conf import settings
from kombu import Queue

from config.data_version import exit_unless_migrated

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
# The checks import every view, which a worker has no use for.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("hazardtree", include=["analysis.workers.celery_tasks"])
app.set_default()
app.conf.update(
    broker_url=settings.REDIS_URL.replace("unix://", "redis+socket://", 1),
    broker_transport_options={
        "global_keyprefix": f"{settings.REDIS_PREFIX}:",
        "socket_connect_timeout": 1,
        "socket_timeout": 5,
        # A request must not wait for a broker that is down. Workers have their own retries, below.
        "max_retries": 0,
    },
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_publish_retry=False,
    task_queues=[Queue(name, routing_key=name) for name in ("short", "long", "reports")],
    task_default_queue="short",
    task_ignore_result=True,
    # Together these keep a busy worker from reserving a message that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
    worker_proc_alive_timeout=60,
    # Kilobytes. A process that a large diagram has bloated is replaced after its run.
    worker_max_memory_per_child=1_000_000,
)


@signals.worker_init.connect
def check_data(**_: object) -> None:
    exit_unless_migrated(status=2)
