"""All the code that uses the network: linking to outside files, and triple stores."""
