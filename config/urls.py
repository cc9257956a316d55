"""All addresses. Whatever is not the API's, or a file, is a page of the browser application."""

import sys

from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.urls import include, path, re_path
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from api.errors import Error, json_response, unknown_route
from config.outages import outage_response
from config.pages import application_page

urlpatterns = [
    path("api/v1/", include("accounts.urls")),
    path("api/v1/", include("trees.urls")),
    path("api/v1/", include("analysis.urls")),
    path("api/v1/", include("libraries.urls")),
    path("api/v1/", include("inbox.urls")),
    path("api/v1/", include("reviews.urls")),
    path("api/v1/", include("administration.urls")),
    path("api/v1/schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    # The split view keeps its script out of the page, as the content security policy demands.
    path("api/v1/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema")),
    re_path(r"^api/", csrf_exempt(unknown_route)),
    re_path(r"^(?!assets/|static/)", application_page),
]


def handler400(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = "The request cannot be read."
    if isinstance(exception, DisallowedHost):
        message = "The server does not know itself by this name. Set HAZARDTREE_URL to its address."
    return json_response(Error("invalid", message, []), 400)


def handler500(request: HttpRequest) -> HttpResponse:
    # An error in a middleware comes here without passing any other.
    if response := outage_response(request, sys.exception()):
        return response
    message = "The server has failed. Its log has the cause, under this answer's X-Request-ID."
    return json_response(Error("server-error", message, []), 500)
