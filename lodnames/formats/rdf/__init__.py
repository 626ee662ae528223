"""Authority records in RDF."""
