"""Lists and tables: CSV, workbooks, JSON, DSpace exports and the review sheet."""
