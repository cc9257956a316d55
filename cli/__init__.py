"""The `hazardtree` command."""
