from django.urls import path

from administration.operation import views
from api.views import methods

urlpatterns = [
    path("server/work/", methods(get=views.get_work)),
    path("server/runs/<uuid:run_id>/cancel/", methods(post=views.cancel_any_run)),
    path("server/storage/", methods(get=views.get_storage)),
]
