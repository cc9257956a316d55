"""Boolean logic as flat integer arrays: graphs, decision diagrams and sweeps over them."""
