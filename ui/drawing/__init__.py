"""Chart to picture: interactive for the page, still for reports."""
