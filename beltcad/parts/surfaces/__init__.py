"""What a belt runs on: one module for each kind."""
