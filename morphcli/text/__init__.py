"""Decoding, tokenising, the streaming loop and its output writers."""
