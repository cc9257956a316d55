"""How the parts of a model are kept in tables, and read from them."""
