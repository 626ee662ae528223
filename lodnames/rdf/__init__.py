"""RDF as such: namespaces, parsing, and statements grouped by subject."""
