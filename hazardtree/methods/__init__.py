"""The analyses, in the safety engineer's terms."""
