"""Independent values for the tests, by methods that use no phase function. README.md has their limits."""
