"""The designer: a page in the browser, over the same stages as the command line."""
