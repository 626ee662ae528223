"""Publish an authority file and the conventions as pages and linked data, or serve them."""
