"""Write a name's heading and variants under a convention, with keys to compare and file them."""
