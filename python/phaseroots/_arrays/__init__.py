"""Arrays whose elements are computed when they are read."""
