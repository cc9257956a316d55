from tests.support.api import PASSWORD, Caller

NEW = "another long phrase"


def test_colleagues_see_the_name(me, owner):
    owner.patch("account/", {"name": "Safety office"})
    assert me.get("members/")[0]["user"]["name"] == "Safety office"


def test_a_new_password_ends_the_other_sessions(owner):
    elsewhere = Caller()
    elsewhere.sign_in("owner")
    wrong = owner.post("account/password/", {"current_password": "wrong", "password": NEW})
    assert wrong.json()["faults"][0]["field"] == "current_password"
    assert owner.post("account/password/", {"current_password": PASSWORD, "password": "x"}).status_code == 400
    assert owner.post("account/password/", {"current_password": PASSWORD, "password": NEW}).status_code == 204
    assert (owner.get("projects/").status_code, elsewhere.get("projects/").status_code) == (200, 401)
    assert (elsewhere.sign_in("owner").status_code, elsewhere.sign_in("owner", NEW).status_code) == (400, 200)
