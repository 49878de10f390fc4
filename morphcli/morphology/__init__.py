"""What is done with words: analysing, generating, ranking, guessing, splitting."""
