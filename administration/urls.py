from django.urls import include, path

urlpatterns = [
    path("", include("administration.operation.urls")),
    path("", include("administration.people.urls")),
]
