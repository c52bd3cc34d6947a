"""Finding the places that need a person, and proposing changes to them."""
