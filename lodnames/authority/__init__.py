"""Authority records: made from rows, identified, merged, and compared with each other."""
