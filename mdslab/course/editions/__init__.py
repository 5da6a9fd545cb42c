"""A chapter in another form: copies, handouts, routes, and an instructor's own course."""
