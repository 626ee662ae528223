"""Opens input files: unpacks them, detects their format and encoding, and checks their XML."""
