"""The generated messages and stub of the gRPC API."""
