"""Readers and writers of lists and tables: CSV, workbooks, JSON, DSpace and the review sheet."""
