"""Document to page, file or terminal. No renderer imports another."""
