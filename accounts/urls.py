from django.urls import path

from accounts.views import account, session, tokens, users
from api.views import methods

urlpatterns = [
    path("session/", methods(get=session.get_session, post=session.sign_in, delete=session.sign_out)),
    path("setup/", methods(post=session.create_first_account)),
    path("password-reset/", methods(post=session.reset_password)),
    path("account/", methods(patch=account.update_account)),
    path("account/password/", methods(post=account.change_password)),
    path("tokens/", methods(get=tokens.list_tokens, post=tokens.create_token)),
    path("tokens/<uuid:token_id>/", methods(delete=tokens.revoke_token)),
    path("users/", methods(get=users.list_users)),
    path("users/<int:user_id>/", methods(patch=users.update_user)),
    path("users/<int:user_id>/reset-link/", methods(post=users.create_reset_link)),
]
