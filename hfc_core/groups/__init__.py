"""Table to groups: which rows and columns count, and why."""
