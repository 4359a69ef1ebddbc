"""tersitu: exact arithmetical astronomy."""
