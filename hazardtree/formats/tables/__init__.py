"""Models as spreadsheets, with one row for each event."""
