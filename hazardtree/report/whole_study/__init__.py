"""The report on a whole study: all its verdicts first, a chapter for each top, and the input data once."""
