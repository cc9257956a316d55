from django.apps import AppConfig

_HOUR = 3600


class InboxConfig(AppConfig):
    name = "inbox"

    def ready(self) -> None:
        from analysis.workers.chores import add_chore
        from inbox import comments, notices, telling
        from outbox import delivery
        from outbox.mail import mail_is_set_up
        from trees import invitations
        from trees.comments import comment_deleted, comment_saved

        comment_saved.connect(comments.tell_of_comment)
        comment_deleted.connect(comments.retract_comment)
        delivery.send_only_while(telling.MAIL_TOPIC, notices.is_news)
        delivery.send_only_while(invitations.MAIL_TOPIC, invitations.is_open)
        # The apps before `analysis` cannot add their own.
        add_chore(delivery.send_due_mail, delivery.ROUND_SECONDS if mail_is_set_up() else _HOUR)
        add_chore(invitations.delete_expired, _HOUR)
        add_chore(notices.delete_old, _HOUR)
