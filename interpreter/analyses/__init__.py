"""Questions about schemes and witnesses. Each returns plain values and prints nothing."""
