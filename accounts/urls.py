from django.urls import path

from accounts.views import account, second_factor, session, sign_on, tokens, users
from api.views import methods

urlpatterns = [
    path("session/", methods(get=session.get_session, post=session.sign_in, delete=session.sign_out)),
    path("session/code/", methods(post=second_factor.sign_in_with_code)),
    path("session/link/", methods(post=session.sign_in_by_link)),
    path("session/waiting/", methods(delete=session.abandon_sign_in)),
    path("setup/", methods(post=session.create_first_account)),
    path("password-reset/", methods(post=session.reset_password)),
    path("password-reset/mail/", methods(post=session.mail_reset_link)),
    path("sign-on/", methods(post=sign_on.begin_sign_on)),
    path("sign-on/answer/", methods(post=sign_on.finish_sign_on)),
    path("sign-on/account/", methods(post=sign_on.create_signed_on_account)),
    path("second-factor/", methods(post=second_factor.set_up_second_factor)),
    path("second-factor/key/", methods(post=second_factor.offer_key)),
    path("second-factor/recovery-codes/", methods(post=second_factor.renew_recovery_codes)),
    path("second-factor/removal/", methods(post=second_factor.remove_second_factor)),
    path("account/", methods(get=account.get_own_ways_in, patch=account.update_account)),
    path("account/password/", methods(post=account.change_password)),
    path("account/email/", methods(post=account.change_address)),
    path("account/email/verification/", methods(post=account.verify_address)),
    path("account/identity/", methods(post=sign_on.begin_linking)),
    path("account/identity/removal/", methods(post=sign_on.unlink_identity)),
    path("tokens/", methods(get=tokens.list_tokens, post=tokens.create_token)),
    path("tokens/<uuid:token_id>/", methods(delete=tokens.revoke_token)),
    path("users/", methods(get=users.list_users)),
    path("users/<int:user_id>/", methods(patch=users.update_user)),
    path("users/<int:user_id>/reset-link/", methods(post=users.create_reset_link)),
    path("users/<int:user_id>/second-factor/", methods(delete=users.reset_second_factor)),
    path("sign-in-rules/", methods(get=users.get_sign_in_rules, patch=users.update_sign_in_rules)),
]
