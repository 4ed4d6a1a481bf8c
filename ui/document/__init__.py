"""Analysis to document: every word, table and chart, in a form that knows no output format."""
