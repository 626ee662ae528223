"""Lists of publications, from citation indexes and reference managers. Each author is a row."""
