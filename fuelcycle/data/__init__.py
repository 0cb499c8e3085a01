"""Reading, validating and layering data: the shipped folders and the files that users bring."""
