"""Human-friendly contrasts after a one-way ANOVA."""
