from concurrent.futures import ThreadPoolExecutor

import httpx

from tests.support.server import Server


def test_tokens_work_from_a_fresh_folder_and_beside_a_running_server(tmp_path):
    server = Server(tmp_path, workers=1)
    with ThreadPoolExecutor(2) as pool:
        early = list(pool.map(lambda name: server.command("token", name), ["Script", "script"]))
    assert [(done.returncode, done.stderr) for done in early] == [(0, "")] * 2
    try:
        server.start(healthy=False)
        tokens = [*(done.stdout for done in early), server.command("token", "script").stdout]
        with httpx.Client(trust_env=False, timeout=60) as client:
            sessions = [
                client.get(
                    f"{server.url}/api/v1/session/", headers={"Authorization": f"Token {token.strip()}"}
                )
                for token in tokens
            ]
    finally:
        server.stop()
    assert len(set(tokens)) == 3
    assert {(each.json()["user"]["id"], each.json()["user"]["username"]) for each in sessions} == {
        (1, "script")
    }
    assert server.first_link
    refused = server.command("token", "two words")
    assert (refused.returncode, refused.stdout) == (2, "") and "user name" in refused.stderr
