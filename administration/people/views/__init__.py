"""The routes, all of them for administrators."""
