"""The built-in waits, the families of one time. `make generate` writes them."""
