"""The waits from which flexible families are assembled. `make generate` writes them."""
