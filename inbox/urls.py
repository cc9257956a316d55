from django.urls import path

from api.views import methods
from inbox import views

urlpatterns = [
    path("inbox/", methods(get=views.list_notices)),
    path("inbox/count/", methods(get=views.count_notices)),
    path("inbox/read/", methods(post=views.read_notices)),
    path("inbox/mail/", methods(get=views.get_mail_state, patch=views.choose_mail)),
]
