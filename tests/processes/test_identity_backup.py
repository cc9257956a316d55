"""Identities and second factors outlive a backup, which holds no secret key."""

import os
import subprocess
import sys
from contextlib import ExitStack

from tests.support.postgresql import scratch_database
from tests.support.server import Server

START = """
import sys
from config.setup import migrate, set_up
set_up(None)
migrate()
from accounts import links, second_factor
from accounts.models import Policy, User
from accounts.sign_on import identities
from tests.support.identity import code_for
key, identity = "A" * 32, identities.Identity("1001", "admin", "", "", False)
"""
BEFORE = """
admin = User.objects.create_user("admin", is_admin=True)
identities.link(admin, identity, "")
second_factor.set_up(admin, key, code_for(key))
second_factor.require_of(admin, "everyone")
second_factor.check(admin, second_factor.recovery_codes(admin)[0])
print(*second_factor.recovery_codes(admin))
"""
AFTER = """
import time
admin = identities.account_of(identity)
assert Policy.current().second_factor == "everyone"
assert links.use_way_back(sys.argv[1].partition("#")[2]) == admin
assert second_factor.check(admin, code_for(key, time.time() + 30)) == "a code"
identities.create_account_for(identities.Identity("2002", "new", "", "", False))
print(*second_factor.recovery_codes(admin))
"""
SIGN_ON = {
    "HAZARDTREE_SSO_ISSUER": "http://127.0.0.1:1",
    "HAZARDTREE_SSO_CLIENT_ID": "hazardtree",
    "HAZARDTREE_SSO_CLIENT_SECRET": "never sent",
    "HAZARDTREE_URL": "https://hazardtree.test",
}


def run(server, script, *arguments):
    command = [sys.executable, "-c", START + script, *arguments]
    return subprocess.run(command, env=server.env, check=True, stdout=subprocess.PIPE, text=True).stdout


def test_they_come_back_under_another_key(tmp_path):
    """With `DATABASE_URL`, they move from SQLite to PostgreSQL."""
    with ExitStack() as stack:
        moved = (
            {"DATABASE_URL": stack.enter_context(scratch_database())} if "DATABASE_URL" in os.environ else {}
        )
        old, new = Server(tmp_path / "old", SIGN_ON).migrated(), Server(tmp_path / "new", SIGN_ON | moved)
        codes = run(old, BEFORE)
        assert len(codes.split()) == 9
        for server, command in ((old, "backup"), (new, "restore")):
            done = server.command(command, tmp_path / "backup.zip")
            assert done.returncode == 0, done.stderr
        link = new.command("sign-in", "admin").stdout.strip()
        assert link.startswith("https://hazardtree.test/enter#")
        assert run(new, AFTER, link) == codes
