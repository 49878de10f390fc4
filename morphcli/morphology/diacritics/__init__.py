"""Restores diacritics: finds a token's spellings, and chooses by its neighbours."""
