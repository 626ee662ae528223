- id: lodnames-validate
  name: lodnames validate
  description: Check name authority records against the SHACL shapes and IFLA's conventions.
  entry: lodnames validate
  language: python
  files: \.(ttl|nt|jsonld|rdf)$
  # One run for all the files, so that clashes between them are found.
  require_serial: true
