"""What faces a person: the document, its renderers, the page and the command."""
