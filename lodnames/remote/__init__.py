"""All that uses the network: links to outside files, and triple stores."""
