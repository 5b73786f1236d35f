"""What the declarations are made of: the registry, the kinds of argument, and the call from cells."""
