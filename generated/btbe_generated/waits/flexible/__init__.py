"""The curves of which the runtime makes flexible waits. `make generate` writes them."""
