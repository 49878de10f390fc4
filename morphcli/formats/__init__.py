"""One module a foreign format, its reader and writer together."""
