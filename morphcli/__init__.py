"""A fast morphological analyser. Whatever is not exported here is private."""

__version__ = "0.1.0"
