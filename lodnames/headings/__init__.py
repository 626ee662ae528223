"""Name and Convention to Heading, with its variants and its keys for comparing and filing."""
