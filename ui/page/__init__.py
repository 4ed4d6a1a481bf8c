"""The Shiny page: a module for each panel, linked only by arguments and returned reactives."""
