"""Papyri as their editors typed them."""
