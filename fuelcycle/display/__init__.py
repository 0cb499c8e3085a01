"""Results as documents, and their rendering for the terminal, text formats and Excel."""
