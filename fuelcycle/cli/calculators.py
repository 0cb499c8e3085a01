"""The fnrb, savings and example commands."""
