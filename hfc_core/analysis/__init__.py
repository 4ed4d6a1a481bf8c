"""Groups to labelled, frozen results."""
