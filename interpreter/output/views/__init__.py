"""Each result as a report."""
