"""The result of an analysis, as types whose fields are the keys of its JSON form."""
