"""The ASGI application for all WebSocket connections."""

from channels.generic.websocket import AsyncWebsocketConsumer
from channels.routing import URLRouter
from django.urls import path, re_path

from trees.live.consumer import ProjectConsumer


class _UnknownPath(AsyncWebsocketConsumer):
    channel_layer_alias = "none"

    async def connect(self) -> None:
        await self.close()


application = URLRouter(
    [path("ws/projects/<uuid:project_id>/", ProjectConsumer.as_asgi()), re_path("", _UnknownPath.as_asgi())]
)
