"""The new-country and check commands."""
