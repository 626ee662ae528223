"""SPARQL over the conventions and records: the named queries, a store, and results as text."""
