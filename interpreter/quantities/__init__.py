"""Numbers, longitudes and dates, and how they are written."""
