import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from audit.acts import Act
from audit.log import record
from audit.models import Entry

TAMPERING = {
    "sqlite": "INSERT OR REPLACE INTO audit_entry SELECT * FROM audit_entry",
    "postgresql": "TRUNCATE audit_entry CASCADE",
}


@pytest.mark.slow
def test_the_database_refuses_all_but_appending_also_after_a_flush(transactional_db):
    record(Act.SIGN_IN_FAILED, None)
    call_command("flush", interactive=False)
    record(Act.SIGN_IN_FAILED, None, detail="kept\0\ud800")
    for statement in (
        "UPDATE audit_entry SET detail = ''",
        "DELETE FROM audit_entry",
        TAMPERING[connection.vendor],
    ):
        with pytest.raises(IntegrityError, match="only be appended"), transaction.atomic():
            connection.cursor().execute(statement)
    assert Entry.objects.get().detail == "kept\ufffd\ufffd"
