"""Entries, diff codes, the .morph file, and finding and installing dictionaries."""
