"""Serves the browser application's one page, and says what a page may load."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_safe

_POLICY = "; ".join(
    [
        "default-src 'self'",
        "script-src 'self'",
        # The component library writes its theme into style elements.
        "style-src 'self' 'unsafe-inline'",
        # Diagrams are exported by drawing them into an image.
        "img-src 'self' data: blob:",
        "font-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def content_security_policy(
    respond: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        response.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


@require_safe
@ensure_csrf_cookie
def application_page(request: HttpRequest) -> HttpResponse:
    """Every address of the application gets the same page, which then looks at the address."""
    try:
        page = (settings.FRONTEND_DIR / "index.html").read_bytes()
    except FileNotFoundError:
        message = (
            "The browser application has not been built. Run `make install`, then start the server again."
        )
        return HttpResponse(message, content_type="text/plain", status=503)
    return HttpResponse(page, headers={"Cache-Control": "no-cache"})
