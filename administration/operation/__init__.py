"""How the server is doing: its runs, workers and storage. Nothing here tells what is in a model."""
