"""An issued study: its figures, the record that freezes them, the download, and checking that download."""
