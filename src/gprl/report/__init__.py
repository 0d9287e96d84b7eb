"""Every page and sentence that a reader sees, made last from stored results."""
