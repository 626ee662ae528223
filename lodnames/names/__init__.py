"""Read the text of a name into its elements. Start with pipeline.py, which lists the stages."""
