"""An authority file and the conventions as pages and linked data: in a folder, or served."""
