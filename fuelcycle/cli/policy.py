"""The cost, profile and transition commands."""
