"""The site on a read-only server, with the services that files cannot give."""
