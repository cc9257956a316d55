"""Mail, against a real SMTP server."""

import re
import ssl
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import trustme
from aiosmtpd.smtp import AuthResult
from django.db import connection
from django.utils import timezone

from accounts.models import User
from hazardtree.model.faults import InputError
from outbox.delivery import send_due_mail
from outbox.mail import queue_mail
from outbox.models import Mail
from outbox.settings import mail_settings
from tests.support.api import Caller, update
from tests.support.mail_server import MailServer
from trees import invitations


def use(settings, environment):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.PUBLIC_URL = environment["HAZARDTREE_URL"]
    for name, value in mail_settings(environment).items():
        setattr(settings, name, value)


@pytest.fixture
def smtp(settings, editor):
    User.objects.filter(username="editor").update(email="editor@example.org", email_verified=True)
    with MailServer() as server:
        use(settings, server.environment)
        yield server


def mention(me, text="@editor See this."):
    response = me.post("threads/", {"event": "A", "text": text})
    assert response.status_code == 201
    return response.json()


def invite(me, email="new@example.org"):
    return me.post("invitations/", {"role": "viewer", "email": email})


def send_later():
    Mail.objects.exclude(sealed="").update(due=timezone.now())
    send_due_mail()


def send_in_thread():
    try:
        send_due_mail()
    finally:
        connection.close()


def test_a_mention_goes_to_a_verified_address_with_a_link_of_the_servers_own(smtp, me, project, viewer):
    User.objects.filter(username="viewer").update(email="unverified@example.org")
    thread = mention(me, "@editor @viewer Пётр asks\nwhy.")
    send_due_mail()
    send_later()
    [message] = smtp.messages
    assert smtp.envelopes[0].rcpt_tos == ["editor@example.org"]
    assert message["Subject"] == "Pump station: owner mentioned you on the event A"
    assert message.get_content_type() == "text/plain"
    assert "> @editor @viewer Пётр asks\r\n> why." in message.get_content()
    assert re.findall(r"http\S+", message.get_content()) == [
        f"https://trees.example.org/projects/{project.pk}/comments?thread={thread['id']}",
        "https://trees.example.org/inbox",
    ]
    assert not Mail.objects.exists()


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Eve\r\nBcc: spy@example.org\r\n\r\nText", "Eve Bcc: spy@example.org Text"),
        ("=?utf-8?q?=0D=0ABcc:_spy@example.org?=", "=?utf-8?q?=0D=0ABcc:_spy@example.org?="),
        ("Ёж\u2028\x85\x0b\u202e<b>" + "я" * 100, "Ёж <b>" + "я" * 100),
    ],
)
def test_user_text_stays_text_in_headers(smtp, me, name, shown):
    User.objects.filter(username="owner").update(name=name)
    mention(me)
    send_due_mail()
    [message] = smtp.messages
    assert message["Subject"] == f"Pump station: {shown} mentioned you on the event A"
    assert "Bcc" not in message
    assert smtp.envelopes[0].rcpt_tos == ["editor@example.org"]


def test_a_mailed_invitation_lets_its_reader_in_and_is_stored_nowhere_in_clear(smtp, me, outsider):
    secret = invite(me, " New@Example.org").json()["path"].partition("#")[2]
    assert secret not in str(list(Mail.objects.values()))
    assert [each["email"] for each in me.get("invitations/")] == ["new@example.org"]
    send_due_mail()
    [token] = re.findall(r"https://trees.example.org/invitation#(\S+)", smtp.messages[0].get_content())
    assert outsider.post("invitation/accept/", {"token": token}).json()["role"] == "viewer"
    assert not Mail.objects.exists()


def test_invitations_that_cannot_be_mailed_are_not_made(smtp, me, settings, monkeypatch):
    for address in ("nobody", "a@example.org, b@example.org", '"a\x0b"@example.org', "a@example.org\nBcc: b"):
        assert invite(me, address).json()["faults"][0]["field"] == "email"
    monkeypatch.setattr(invitations, "MAILED_IN_A_DAY", 1)
    me.delete(f"invitations/{invite(me).json()['id']}/")
    assert invite(me).status_code == 429
    settings.EMAIL_HOST = ""
    assert "sends no mail" in invite(me).json()["message"]
    assert me.get("invitations/") == []


def test_turning_mail_off_keeps_the_inbox_and_what_is_asked_for(smtp, me, editor):
    editor.patch("inbox/mail/", {"wanted": False})
    state = {"is_set_up": True, "address": "editor@example.org", "wanted": False}
    assert editor.get("inbox/mail/").json() == state
    mention(me)
    assert invite(me, "editor@example.org").status_code == 201
    queue_mail("editor@example.org", "Reset", "A link", user=editor.user, asked_for=True)
    send_due_mail()
    assert [each["Subject"] for each in smtp.messages] == ["Reset"]
    assert editor.get("inbox/count/").json()["unread"] == 1
    editor.patch("inbox/mail/", {"wanted": True})
    mention(me)
    send_due_mail()
    assert len(smtp.messages) == 2


def test_mail_waits_for_a_server_that_is_down(smtp, me):
    smtp.stop()
    mention(me)
    invite(me)
    send_due_mail()
    state = Caller("admin", is_admin=True).get("outbox/").json()
    assert state["waiting"] == 2
    assert "ConnectionRefusedError" in state["problems"][0]
    smtp.start()
    send_later()
    assert sorted(each["To"] for each in smtp.messages) == ["editor@example.org", "new@example.org"]


@pytest.mark.parametrize("meanwhile", ["removed", "shut out", "read", "turned off", "deleted", "expired"])
def test_waiting_mail_is_dropped_when_its_reason_has_gone(smtp, me, editor, meanwhile):
    comment = mention(me)["comments"][0]["id"]
    me.delete(f"invitations/{invite(me).json()['id']}/")
    {
        "removed": lambda: me.delete(f"members/{editor.user.pk}/"),
        "shut out": lambda: User.objects.filter(username="editor").update(is_active=False),
        "read": lambda: editor.post("inbox/read/", {"up_to": 10**9}),
        "turned off": lambda: editor.patch("inbox/mail/", {"wanted": False}),
        "deleted": lambda: me.delete(f"comments/{comment}/"),
        "expired": lambda: Mail.objects.update(expires=timezone.now() - timedelta(seconds=1)),
    }[meanwhile]()
    send_due_mail()
    assert smtp.messages == []
    assert not Mail.objects.exists()


def test_a_refused_address_holds_up_no_other(smtp):
    smtp.refusals = {"gone@example.org": "550 No gone@example.org here", "full@example.org": "452 Full"}
    for name in ("gone", "full", "fine"):
        queue_mail(f"{name}@example.org", name, "Text")
    send_due_mail()
    smtp.refusals = {}
    send_later()
    assert [each["Subject"] for each in smtp.messages] == ["fine", "full"]
    state = Caller("admin", is_admin=True).get("outbox/").json()
    assert (state["waiting"], state["refused"]) == (0, 1)
    assert "550" in state["problems"][0] and "gone@" not in state["problems"][0]


def test_an_administrator_sends_a_test_mail(smtp):
    assert Caller("first", is_admin=True).post("outbox/test/").status_code == 409
    assert Caller("second", is_admin=True, email="it@example.org").post("outbox/test/").status_code == 204
    send_due_mail()
    assert [each["To"] for each in smtp.messages] == ["it@example.org"]


@pytest.mark.slow
def test_a_hanging_server_holds_up_no_edit_and_each_mail_goes_once(transactional_db, smtp, me):
    smtp.answers.clear()
    for number in range(12):
        mention(me, f"@editor {number}")
    with ThreadPoolExecutor(4) as senders:
        rounds = [senders.submit(send_in_thread) for _ in range(4)]
        assert smtp.is_asked.wait(60)
        me.edit(update("A", label="Edited meanwhile"))
        assert smtp.messages == [] and not any(each.done() for each in rounds)
        smtp.answers.set()
    numbers = [int(re.search(r"@editor (\d+)", each.get_content())[1]) for each in smtp.messages]
    assert sorted(numbers) == list(range(12))


@pytest.mark.slow
def test_a_password_goes_only_to_a_server_with_a_trusted_certificate(db, settings, monkeypatch, tmp_path):
    authority, context, logins = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")

    def admit(server, session, envelope, mechanism, login):
        logins.append(tuple(login))
        return AuthResult(success=True)

    with MailServer(tls_context=context, authenticator=admit) as smtp:
        url = f"smtp+starttls://me%40it:p%2Fw@127.0.0.1:{smtp.port}"
        use(settings, {**smtp.environment, "HAZARDTREE_MAIL_URL": url})
        queue_mail("a@example.org", "Subject", "Text")
        send_due_mail()
        assert "CERTIFICATE_VERIFY_FAILED" in Mail.objects.get().problem and not logins
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
        send_later()
    assert (logins, len(smtp.messages)) == ([(b"me@it", b"p/w")], 1)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("HAZARDTREE_MAIL_URL", "mail.example.org"),
        ("HAZARDTREE_MAIL_URL", "http://mail.example.org:25"),
        ("HAZARDTREE_MAIL_URL", "smtps://me:secret@mail.example.org:port"),
        ("HAZARDTREE_MAIL_URL", "smtp://me:secret@mail.example.org"),
        ("HAZARDTREE_MAIL_FROM", ""),
        ("HAZARDTREE_URL", ""),
    ],
)
def test_a_wrong_setting_is_named_without_its_password(name, value):
    with pytest.raises(InputError, match=name) as refusal:
        mail_settings({**MailServer().environment, name: value})
    assert "secret" not in str(refusal.value)
