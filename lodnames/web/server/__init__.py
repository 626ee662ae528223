"""A read-only server for the site. It adds a form for names, SPARQL and reconciliation."""
