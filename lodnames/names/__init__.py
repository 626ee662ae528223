"""Text to Name: words, titles, dates, case, and the boundary between forenames and surnames."""
