"""The combustion core: pure arithmetic that the LCA and every calculator share."""
