"""Formulas on arrays. A leading axis of replications is allowed, so simulations run the code that users run."""
